import logging
import re
from datetime import timedelta

import pytest
from django.db import OperationalError
from django.test import Client
from django.utils import timezone

from benchmarks.installation import free_port
from fmeca.core import background, logs
from fmeca.domain.scoring.tasks import score_system
from fmeca.models import System
from fmeca.web.systems import overview_views
from tests.support import ROOT, sod, text_of


def probes():
    health, readiness = Client().get("/healthz"), Client().get("/readyz")
    assert health.json()["status"] == readiness.json()["status"]
    return health.status_code, readiness.status_code, health.json()


def test_the_probes_follow_the_oldest_stale_score(facilitator, system, mode, monkeypatch):
    well = {"status": "ok", "database": "ok", "broker": "not used", "oldest_stale_score_seconds": None}
    assert probes() == (200, 200, well)
    monkeypatch.setattr(background, "start", lambda *args, **options: None)
    facilitator.edit(f"failure-modes/{mode.pk}/", **sod(2, 2, 2))
    assert probes()[:2] == (200, 200)
    System.objects.update(stale_since=timezone.now() - timedelta(seconds=400))
    facilitator.edit(f"failure-modes/{mode.pk}/", **sod(3, 3, 3))
    health, readiness, report = probes()
    assert (health, readiness, report["status"]) == (200, 503, "scores late")
    assert report["oldest_stale_score_seconds"] >= 400
    score_system(system.pk)
    assert probes() == (200, 200, well)


def test_a_missing_broker_is_not_ready_but_alive(transactional_db, settings):
    settings.REDIS_URL = f"redis://127.0.0.1:{free_port()}/0"
    health, readiness, report = probes()
    assert (health, readiness, report["broker"]) == (200, 503, "unavailable")


@pytest.mark.parametrize(
    ("error", "status", "words"),
    [
        (ZeroDivisionError("inner detail"), 500, "Une erreur s’est produite"),
        (OperationalError("inner detail"), 503, "base de données"),
    ],
)
def test_a_failure_gets_a_page_with_the_id_that_is_in_the_log(
    error, status, words, facilitator, system, monkeypatch, caplog
):
    def fail(*args):
        raise error

    monkeypatch.setattr(overview_views, "summarise", fail)
    caplog.handler.setFormatter(logs.Formatter("[{request_id}] {message}", style="{"))
    facilitator.patch("me/", {"language": "fr"})
    facilitator.browser.raise_request_exception = False
    response = facilitator.browser.get("/")
    shown = text_of(response.text)
    assert (response.status_code, "inner detail" in shown) == (status, False)
    assert words in shown
    assert response["X-Request-ID"] in shown
    assert re.search(rf"\[{response['X-Request-ID']}\].*inner detail", caplog.text, re.S)


def test_a_proxys_request_id_is_kept_if_it_is_only_an_id(transactional_db):
    assert Client().get("/healthz", headers={"X-Request-ID": "proxy-0042"})["X-Request-ID"] == "proxy-0042"
    assert re.fullmatch(
        "[0-9a-f]{12}", Client().get("/healthz", headers={"X-Request-ID": "a] ERROR forged"})["X-Request-ID"]
    )


def test_an_unknown_host_name_gets_a_page_that_says_so(transactional_db, settings):
    settings.ALLOWED_HOSTS = ["fmeca.example.org"]
    response = Client().get("/sign-in/")
    assert (response.status_code, "does not answer to that name" in response.text) == (400, True)


@pytest.mark.parametrize(
    ("line", "logged"),
    [
        ("GET /welcome/0123abcd/ 200", "GET /welcome/***/ 200"),
        ("GET /password/Mg/cx1-0123abcd/ 302", "GET /password/Mg/***/ 302"),
        ("Bearer fmeca_0123456789ab, guest_0123456789ab", "Bearer fmeca_***, guest_***"),
        ("/join/?code=ABC234&key=0123", "/join/?code=***&key=***"),
        ("redis://:s3@cret@host/0 smtp+tls://me:pw@mail:587", "redis://:***@host/0 smtp+tls://me:***@mail:587"),
        ("fmeca_failuremode at http://host:8000/password/", "fmeca_failuremode at http://host:8000/password/"),
    ],
)
def test_secrets_are_taken_out_of_log_lines(line, logged):
    assert logs.Formatter().format(logging.makeLogRecord({"name": "fmeca", "msg": line})) == logged


def test_the_manual_lists_every_setting_and_no_other():
    read = set(re.findall(r'environment\.\w+\("([A-Z_]+)"', (ROOT / "config/settings.py").read_text()))
    listed = set(re.findall(r"^\| `([A-Z_]+)` \|", (ROOT / "docs/settings.md").read_text(), re.M))
    assert listed == read - {"FMECA_NO_DATA"} | {"FMECA_PASSWORD"}
