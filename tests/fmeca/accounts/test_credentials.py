import re

from django.test import Client

from tests.fmeca.accounts.passwords import NEW_PASSWORD, set_password
from tests.support import PASSWORD


def sign_in(name, password=PASSWORD, address="127.0.0.1"):
    return Client().post("/sign-in/", {"username": name, "password": password}, REMOTE_ADDR=address).status_code


def test_wrong_passwords_lock_one_name_at_one_address(facilitator, outsider):
    spellings = ["outsider", "Outsider", "OUTSIDER", "outSider", "outsideR"]
    assert [sign_in(name, "wrong") for name in spellings] == [200, 200, 200, 200, 429]
    assert sign_in("outsider") == 429
    assert sign_in("Facilitator") == 302
    assert sign_in("outsider", address="127.0.0.2") == 302


def test_a_password_link_works_once_and_ends_a_lockout(admin, outsider):
    for _ in range(5):
        sign_in("outsider", "wrong")
    page = admin.browser.post(f"/users/{outsider.user.pk}/password-link/").text
    link = re.search(r'value="http://testserver(/password/[^"]+)"', page)[1]
    assert [set_password(link), set_password(link)] == [302, 200]
    assert [sign_in("outsider"), sign_in("outsider", NEW_PASSWORD)] == [200, 302]


def test_changing_ones_password(outsider):
    new = {"new_password1": NEW_PASSWORD, "new_password2": NEW_PASSWORD}
    outsider.submit("/password/", 200, old_password="wrong", **new)
    outsider.submit("/password/", old_password=PASSWORD, **new)
    assert sign_in("outsider", NEW_PASSWORD) == 302


def test_mailed_links_use_the_configured_address(outsider, settings, mailoutbox):
    outsider.patch("me/", {"email": "outsider@plant.example"})
    ask = {"email": "outsider@plant.example"}
    assert "Ask an administrator" in Client().post("/password/forgotten/", ask).text
    settings.MAIL_ENABLED, settings.BASE_URL = True, "https://fmeca.plant.example"
    Client().post("/password/forgotten/", ask, headers={"Host": "elsewhere.example"})
    [mail] = mailoutbox
    assert set_password(re.search(r"https://fmeca\.plant\.example(\S+)", mail.body)[1]) == 302


def test_a_session_needs_the_csrf_token_to_write(outsider):
    client = Client(enforce_csrf_checks=True)
    client.cookies = outsider.browser.cookies
    assert client.post("/api/v1/systems/", {"name": "Kiln"}, content_type="application/json").status_code == 403
