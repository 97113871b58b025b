from datetime import timedelta

import pytest
from django.test import Client
from django.utils import timezone

from fmeca.domain.teams.invitations import first_start_link
from fmeca.models import Invitation, User
from tests.support import PASSWORD


def sign_up(link, name, password=PASSWORD):
    return Client().post(link, {"username": name, "password": password, "password_again": password})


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


@pytest.mark.parametrize("end", ["withdrawn", "expired", "its maker left"])
def test_an_invitation_ends(end, invitation, facilitator, admin, system):
    if end == "withdrawn":
        facilitator.delete(f"invitations/{invitation['id']}/")
    elif end == "expired":
        Invitation.objects.update(expires_at=timezone.now() - timedelta(seconds=1))
    else:
        admin.delete(f"members/{system.memberships.get().pk}/")
    assert sign_up(invitation["link"], "newcomer").status_code == 404


def test_an_existing_account_can_accept(invitation, facilitator, outsider, system):
    facilitator.browser.post(invitation["link"])  # trying one's own link does not use it up
    outsider.browser.post(invitation["link"])
    assert outsider.get(f"systems/{system.pk}/")["name"] == "Mill"
