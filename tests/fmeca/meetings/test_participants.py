from django.test import Client

from fmeca.core import limits
from fmeca.models import Participant
from tests.fmeca.meetings.joining import join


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


def test_a_locked_room_keeps_those_inside(room, expert):
    inside = room.guest("Inside")
    room.facilitator.edit(room.path, locked=True)
    assert "locked" in join(room.data["join_code"], 403)["detail"]
    room.vote(expert, (1, 1, 1), status=403)
    assert room.vote(inside, (1, 1, 1))["severity"] == 1


def test_someone_removed_is_out_and_their_vote_does_not_count(room, expert):
    guest = room.guest("Visitor")
    for name, person, status in (("Visitor", guest, 401), ("expert", expert, 403)):
        room.vote(person, (1, 1, 1))
        room.facilitator.patch(room.person(name), {"removed": True})
        room.vote(person, (2, 2, 2), status=status)
    assert guest.browser.get(f"/{room.path}vote/").status_code == 404
    assert room.press("reveal")["votes"] == []
