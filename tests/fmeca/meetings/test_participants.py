from datetime import timedelta

import pytest
from django.test import Client
from django.utils import timezone

from fmeca.core import limits
from fmeca.domain.meetings.join_codes import scan_key
from fmeca.models import Participant, WrongCode
from fmeca.web.meetings import join_address
from tests.support import Caller, text_of


def join(code, status, name="Visitor"):
    return Caller().post("meetings/join/", {"code": code, "name": name}, status)


def test_a_code_may_be_typed_loosely_and_namesakes_are_told_apart(room):
    code = room.data["join_code"]
    assert join(f" {code[:3]}-{code[3:]} ".lower(), 201)["name"] == "Visitor"
    assert join(code, 201)["name"] == "Visitor (2)"


def test_a_guest_joins_on_the_page_once(room):
    phone, form = Client(), {"code": room.data["join_code"], "name": "Visitor", "department": "Quality"}
    assert "Worn buffers" in phone.post("/join/", form, follow=True).text
    phone.post("/join/", form)
    assert [(p.name, p.department) for p in Participant.objects.all()] == [("Visitor", "Quality")]
    assert phone.put(f"/api/v1/{room.path}vote/", room.at() | {"severity": 3}, "application/json").status_code == 200


def test_a_member_who_scans_the_code_is_not_a_guest(room, expert):
    expert.browser.get(f"/join/?code={room.data['join_code']}", follow=True)
    assert Participant.objects.get().user == expert.user


def test_a_guest_is_not_given_the_code_or_the_list_of_people(room):
    seen = room.guest("Visitor").get(room.path)
    assert (seen["join_code"], seen["participants"], seen["current"]["texts"]["ref"]) == (None, [], "F1")


def test_a_whole_room_joins_from_one_address_up_to_the_limit(room):
    for number in range(limits.PARTICIPANTS):
        join(room.data["join_code"], 201, f"Phone {number}")
    assert "200 people" in join(room.data["join_code"], 403)["detail"]


def test_wrong_codes_are_throttled_but_scanning_still_works(room):
    code = room.data["join_code"]
    for _ in range(20):
        assert list(join("WRONG1", 400)) == ["code"]
    join("WRONG1", 429)
    join(code, 429)
    form = {"code": code, "name": "Visitor"}
    assert "Too many wrong codes" in Client().post("/join/", form | {"key": "guess"}).text
    assert Client().post("/join/", form | {"key": scan_key(code)}).status_code == 302
    assert Client().post("/join/", form, REMOTE_ADDR="127.0.0.2").status_code == 302
    WrongCode.objects.update(at=timezone.now() - timedelta(seconds=61))
    join(code, 201)


def test_a_locked_room_keeps_those_inside(room, expert):
    inside = room.guest("Inside")
    room.facilitator.edit(room.path, locked=True)
    assert "locked" in join(room.data["join_code"], 403)["detail"]
    room.vote(expert, (1, 1, 1), status=403)
    assert room.vote(inside, (1, 1, 1))["severity"] == 1


def test_a_code_ends_when_it_is_changed_or_the_meeting_ends(room):
    inside = room.guest("Inside")
    new = room.facilitator.post(f"{room.path}new-code/")["join_code"]
    join(room.data["join_code"], 400)
    room.vote(inside, (1, 1, 1))
    join(new, 201)
    room.facilitator.post(f"{room.path}end/")
    join(new, 400)
    assert list(join("-", 400)) == ["code"]


def test_someone_removed_is_out_and_their_vote_does_not_count(room, expert):
    guest = room.guest("Visitor")
    for name, person, status in (("Visitor", guest, 401), ("expert", expert, 403)):
        room.vote(person, (1, 1, 1))
        room.facilitator.patch(room.person(name), {"removed": True})
        room.vote(person, (2, 2, 2), status=status)
    assert guest.browser.get(f"/{room.path}vote/").status_code == 404
    assert room.press("reveal")["votes"] == []


@pytest.mark.parametrize(
    ("listening", "browsing", "shown"),
    [
        ("127.0.0.1", "127.0.0.1:8000", "--host 0.0.0.0"),
        ("0.0.0.0", "127.0.0.1:8000", "http://192.0.2.7:8000/join/"),
        ("0.0.0.0", "plant.example:8000", "http://plant.example:8000/join/"),
    ],
)
def test_the_desk_shows_an_address_that_phones_can_reach(listening, browsing, shown, room, settings, monkeypatch):
    settings.LISTEN_HOST = listening
    monkeypatch.setattr(join_address, "network_addresses", lambda: ["192.0.2.7"])
    desk = text_of(room.facilitator.browser.get(f"/{room.path}facilitate/", headers={"Host": browsing}).text)
    assert shown in desk
    assert ("cannot reach" in desk) == (listening == "127.0.0.1")
