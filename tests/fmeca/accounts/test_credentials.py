import re
from datetime import timedelta

import pytest
from django.core.management import CommandError
from django.test import Client
from django.utils import timezone

from fmeca.domain.teams.invitations import first_start_link
from fmeca.models import ApiToken, Invitation, User
from tests.support import PASSWORD, Caller

NEW_PASSWORD = "another-secret-7"


def sign_in(name, password=PASSWORD, address="127.0.0.1"):
    return Client().post("/sign-in/", {"username": name, "password": password}, REMOTE_ADDR=address).status_code


def sign_up(link, name, password=PASSWORD):
    return Client().post(link, {"username": name, "password": password, "password_again": password})


def set_password(link):
    client = Client()
    address = client.get(link).headers.get("Location", link)
    return client.post(address, {"new_password1": NEW_PASSWORD, "new_password2": NEW_PASSWORD}).status_code


def test_the_first_start_link_makes_one_administrator(transactional_db):
    older, link = first_start_link(), first_start_link()
    assert sign_up(older, "late").status_code == 404
    assert "too common" in sign_up(link, "chief", "password").text
    assert sign_up(link, "chief").status_code == 302
    assert sign_up(link, "second").status_code == 404
    assert list(User.objects.values_list("username", "is_administrator")) == [("chief", True)]
    assert first_start_link() is None


def test_the_first_start_link_ends_when_there_is_an_administrator(transactional_db, command, monkeypatch):
    link = first_start_link()
    monkeypatch.setenv("FMECA_PASSWORD", PASSWORD)
    command("adduser", "chief", "--admin")
    assert sign_up(link, "late").status_code == 404


@pytest.fixture
def invitation(facilitator, system):
    return facilitator.post(f"systems/{system.pk}/invitations/", {"role": "viewer", "department": "Quality"}, 201)


def test_an_invitation_makes_an_account_and_a_member(invitation, facilitator, system):
    assert "is taken" in sign_up(invitation["link"], "FACILITATOR").text
    assert sign_up(invitation["link"], "newcomer").url == system.get_absolute_url()
    member = facilitator.get(f"systems/{system.pk}/members/")["results"][-1]
    assert (member["username"], member["role"], member["department"]) == ("newcomer", "viewer", "Quality")
    assert sign_up(invitation["link"], "another").status_code == 404


def test_an_existing_account_can_accept(invitation, facilitator, outsider, system):
    facilitator.browser.post(invitation["link"])  # trying one's own link does not use it up
    outsider.browser.post(invitation["link"])
    assert outsider.get(f"systems/{system.pk}/")["name"] == "Mill"


@pytest.mark.parametrize("end", ["withdrawn", "expired", "its maker left"])
def test_an_invitation_ends(end, invitation, facilitator, admin, system):
    if end == "withdrawn":
        facilitator.delete(f"invitations/{invitation['id']}/")
    elif end == "expired":
        Invitation.objects.update(expires_at=timezone.now() - timedelta(seconds=1))
    else:
        admin.delete(f"members/{system.memberships.get().pk}/")
    assert sign_up(invitation["link"], "newcomer").status_code == 404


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


def test_a_token_is_stored_hashed_and_can_be_revoked(outsider):
    token = outsider.post("tokens/", {"name": "CMMS"}, 201)
    assert token["token"][6:] not in str(list(ApiToken.objects.values())) + str(outsider.get("tokens/"))
    assert Caller(token["token"]).get("me/")["username"] == "outsider"
    Caller(token["token"]).post("systems/", {"name": "Kiln"}, 403)
    outsider.delete(f"tokens/{token['id']}/")
    Caller(token["token"]).get("me/", 401)


def test_a_closed_account_loses_its_sessions_and_tokens(admin, outsider):
    assert outsider.browser.get("/").status_code == 200
    admin.patch(f"users/{outsider.user.pk}/", {"is_active": False})
    outsider.get("me/", 401)
    assert outsider.browser.get("/").status_code == 302


def test_nobody_promotes_themselves(outsider):
    assert outsider.patch("me/", {"is_administrator": True})["is_administrator"] is False


def test_a_session_needs_the_csrf_token_to_write(outsider):
    client = Client(enforce_csrf_checks=True)
    client.cookies = outsider.browser.cookies
    assert client.post("/api/v1/systems/", {"name": "Kiln"}, content_type="application/json").status_code == 403


def test_the_last_administrator_and_the_last_facilitator_stay(admin, facilitator, system):
    assert list(admin.patch(f"users/{admin.user.pk}/", {"is_administrator": False}, 400)) == ["is_administrator"]
    path = f"members/{system.memberships.get().pk}/"
    assert list(facilitator.patch(path, {"role": "viewer"}, 400)) == list(facilitator.delete(path, 400)) == ["role"]


def test_the_account_commands(transactional_db, command, monkeypatch):
    monkeypatch.setenv("FMECA_PASSWORD", PASSWORD)
    command("adduser", "script")
    assert Caller(command("token", "script").strip()).post("systems/", {"name": "Kiln"}, 201)["name"] == "Kiln"
    assert set_password(command("resetlink", "script").strip()) == 302
    for words, message in [(("adduser", "Script"), "is taken"), (("token", "nobody"), "no active user")]:
        with pytest.raises(CommandError, match=message) as error:
            command(*words)
        assert error.value.returncode == 2
