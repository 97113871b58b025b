"""Against a real OpenID Connect provider on loopback."""

from urllib.parse import parse_qs, urlsplit

import pytest
import requests
from django.test import Client
from oidc_provider_mock import run_server_in_thread

from benchmarks.installation import free_port
from fmeca.domain.teams import invitations
from fmeca.models import User
from tests.support import text_of


@pytest.fixture(scope="module")
def issuer():
    with pytest.MonkeyPatch.context() as patch, run_server_in_thread(require_nonce=True) as server:
        patch.setenv("AUTHLIB_INSECURE_TRANSPORT", "1")
        address = f"http://127.0.0.1:{server.server_port}"
        claims = {"preferred_username": "Facilitator", "name": "From the directory", "email": "same@example.org"}
        requests.put(f"{address}/users/u-17", json=claims, timeout=10).raise_for_status()
        yield address


@pytest.fixture(autouse=True)
def set_up(issuer, settings, transactional_db):
    settings.BASE_URL = "http://localhost"
    settings.OIDC = {
        "issuer": issuer,
        "client_id": "fmeca",
        "client_secret": "s",
        "name": "Plant ID",
        "new_accounts": False,
    }


def way_back(browser, query="", alter=lambda address: address, **answer):
    """Goes to the provider, answers its form, and gives the address that it sends the browser back to."""
    there = browser.get(f"/sign-in/sso/?{query}").url
    assert parse_qs(urlsplit(there).query)["code_challenge_method"] == ["S256"]
    return requests.post(alter(there), answer or {"sub": "u-17"}, allow_redirects=False, timeout=10).headers["Location"]


def who(browser):
    return browser.get("/api/v1/me/").json().get("username")


def test_a_stranger_gets_no_account_and_not_a_namesakes(facilitator, settings):
    facilitator.patch("me/", {"email": "same@example.org"})
    browser = Client()
    assert "Continue with Plant ID" in browser.get("/sign-in/").text
    refusal = browser.get(way_back(browser))
    assert (refusal.status_code, "Ask for an invitation" in refusal.text, who(browser)) == (403, True, None)

    settings.OIDC = settings.OIDC | {"new_accounts": True}
    assert browser.get(way_back(browser, "next=//elsewhere.example/")).url == "/"
    user = User.objects.get(username=who(browser))
    assert (user.username, user.full_name, user.is_administrator, user.has_usable_password()) == (
        "Facilitator-2",
        "From the directory",
        False,
        False,
    )


def test_an_invitation_makes_the_account_and_is_used_up(facilitator, system):
    browser, link = Client(), invitations.invite_to_team(actor=facilitator.user, system=system)[1]
    query = button_on(browser.get(link).text)
    assert "Mill" in browser.get(way_back(browser, query), follow=True).text
    assert system.memberships.get(user__username=who(browser)).role == "expert"
    other = Client()
    assert other.get(way_back(other, query, sub="u-18")).status_code == 403


def button_on(html):
    return html.partition("/sign-in/sso/?")[2].partition('"')[0].replace("&amp;", "&")


def test_only_the_account_page_links_and_a_link_can_be_undone(facilitator, admin):
    browser, button = facilitator.browser, button_on(facilitator.html("/account/"))
    assert browser.get(way_back(browser, sub="eve")).status_code == 403
    assert admin.browser.get(way_back(admin.browser, button, sub="eve")).status_code == 403
    browser.get(way_back(browser, button))
    assert browser.get(way_back(browser, button, sub="eve")).status_code == 403
    assert list(User.objects.exclude(identity="").values_list("username", flat=True)) == ["facilitator"]

    facilitator.submit("/account/", full_name="Still linked")
    assert facilitator.get("me/")["single_sign_on"] is True
    admin.submit(f"/users/{facilitator.user.pk}/", single_sign_on="")
    other = Client()
    assert other.get(way_back(other)).status_code == 403
    facilitator.patch("me/", {"single_sign_on": True}, 400)


def test_an_account_is_linked_once_and_can_be_shut_out(facilitator, admin):
    linked = facilitator.browser.get(
        way_back(facilitator.browser, button_on(facilitator.html("/account/"))), follow=True
    )
    assert text_of(linked.text).count("You can now sign in with Plant ID") == 1
    assert admin.browser.get(way_back(admin.browser, button_on(admin.html("/account/")))).status_code == 403
    browser = Client()
    browser.get(way_back(browser))
    assert (who(browser), who(admin.browser)) == ("facilitator", "admin")
    admin.patch(f"users/{facilitator.user.pk}/", {"is_active": False})
    browser = Client()
    assert (browser.get(way_back(browser)).status_code, who(browser)) == (403, None)


def test_an_answer_that_is_not_for_this_browser_is_refused(settings):
    settings.OIDC = settings.OIDC | {"new_accounts": True}
    browser = Client()
    assert Client().get(way_back(browser)).status_code == 400
    assert browser.get(way_back(browser, alter=lambda address: address.replace("nonce=", "nonce=x"))).status_code == 400
    assert browser.get(way_back(browser, action="deny")).status_code == 400
    assert not User.objects.exists()


def test_a_provider_that_is_down_is_said_to_be(settings):
    settings.OIDC = settings.OIDC | {"issuer": f"http://127.0.0.1:{free_port()}"}
    response = Client().get("/sign-in/sso/")
    assert (response.status_code, "sign in with a password" in response.text) == (502, True)
