from http.client import HTTPConnection

import pytest

from benchmarks.installation import Installation

pytestmark = pytest.mark.worker


def test_behind_an_https_proxy(tmp_path):
    with Installation(tmp_path, FMECA_BASE_URL="https://fmeca.example.org", FMECA_TRUSTED_PROXY="127.0.0.1") as site:

        def get(path, **headers):
            connection = HTTPConnection("127.0.0.1", site.port, timeout=30)
            connection.request("GET", path, headers={name.replace("_", "-"): v for name, v in headers.items()})
            return connection.getresponse()

        assert "no issues (0 silenced)" in site.fmeca("check", "--deploy", "--fail-level", "WARNING")
        site.serve()
        for secure in (get("/sign-in/", X_Forwarded_Proto="https"), get("/sign-in/")):
            assert (secure.status, "Secure" in secure.headers["Set-Cookie"]) == (200, True)
            assert "max-age=31536000" in secure.headers["Strict-Transport-Security"]
        assert get("/sign-in/", X_Forwarded_Proto="http").headers["Location"] == "https://fmeca.example.org/sign-in/"
        assert get("/healthz", X_Forwarded_Proto="http").status == 200


def test_plain_http_on_a_plant_network(tmp_path):
    with Installation(tmp_path, FMECA_BASE_URL="http://workshop-pc:8000") as site:
        site.fmeca("adduser", "chief")
        cookie = site.serve().session_cookie("chief")
        assert site.fetch("/api/v1/me/", Cookie=cookie, Host="workshop-pc:8000")[0] == 200


@pytest.mark.parametrize(
    ("name", "value"),
    [
        ("FMECA_TIME_ZONE", "Paris"),
        ("FMECA_LANGUAGE", "de"),
        ("DATABASE_URL", "postgres://me:SEC/RET@127.0.0.1/fmeca"),
        ("DATABASE_URL", "postgres://me:SECRET@127.0.0.1"),
        ("REDIS_URL", "127.0.0.1:6379"),
        ("EMAIL_URL", "smpt://me:SECRET@127.0.0.1"),
        ("FMECA_BASE_URL", "fmeca.example.org"),
        ("FMECA_OIDC_ISSUER", "https://id.example.org"),
    ],
)
def test_a_wrong_setting_is_named(name, value, tmp_path):
    result = Installation(tmp_path, **{name: value}).run("fmeca", "serve")
    assert (result.returncode, name in result.stderr, "Traceback" in result.stderr) == (2, True, False)
    assert "SEC" not in result.stderr


def test_settings_are_taken_as_people_type_them(tmp_path):
    site = Installation(tmp_path, FMECA_SECRET_KEY="$abc", FMECA_ALLOWED_HOSTS="one.example, two.example")
    code = "from django.conf import settings; print(settings.SECRET_KEY, settings.ALLOWED_HOSTS)"
    assert site.fmeca("shell", "-v", "0", "-c", code) == "$abc ['one.example', 'two.example']"
