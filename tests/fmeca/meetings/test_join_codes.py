from datetime import timedelta

from django.test import Client
from django.utils import timezone

from fmeca.domain.meetings.join_codes import scan_key
from fmeca.models import WrongCode
from tests.fmeca.meetings.joining import join


def test_a_code_may_be_typed_loosely_and_namesakes_are_told_apart(room):
    code = room.data["join_code"]
    assert join(f" {code[:3]}-{code[3:]} ".lower(), 201)["name"] == "Visitor"
    assert join(code, 201)["name"] == "Visitor (2)"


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


def test_a_code_ends_when_it_is_changed_or_the_meeting_ends(room):
    inside = room.guest("Inside")
    new = room.facilitator.post(f"{room.path}new-code/")["join_code"]
    join(room.data["join_code"], 400)
    room.vote(inside, (1, 1, 1))
    join(new, 201)
    room.facilitator.post(f"{room.path}end/")
    join(new, 400)
    assert list(join("-", 400)) == ["code"]
