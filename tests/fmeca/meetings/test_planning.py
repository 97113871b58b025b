from datetime import UTC, datetime

import pytest
from icalendar import Calendar

from tests.support import sod


def agenda(person, path):
    return " ".join(item["ref"] for item in person.get(path)["items"])


@pytest.mark.parametrize(
    ("choice", "expected"),
    [
        ({"show": "unrated"}, "F16"),
        ({"show": "disputed"}, "F8"),
        ({"show": "critical", "subset": "Pinion shaft", "ordering": "rpn"}, "F9 F10 F11"),
        ({"subset": "Gearbox", "ordering": "frpn"}, "F4 F3 F2 F5"),
        ({"show": "none"}, ""),
    ],
)
def test_the_form_picks_and_orders_the_agenda(choice, expected, facilitator, crusher, mode, expert):
    for person, severity in ((facilitator, 1), (expert, 9)):
        person.put(f"failure-modes/{crusher.failure_modes.get(ref='F8').pk}/my-rating/", {"severity": severity})
    if "subset" in choice:
        choice = choice | {"subset": crusher.subsets.get(name=choice["subset"]).pk}
    created = facilitator.submit(f"/systems/{crusher.pk}/meetings/new/", **choice)
    assert agenda(facilitator, created.url[1:]) == expected


def test_the_agenda_buttons(open_room, crusher):
    room = open_room(starts_at="2099-01-01T09:00Z")
    extra = crusher.failure_modes.get(ref="F9").pk
    for change in ({"add": extra}, {"up": room.modes[1]}, {"down": room.modes[2]}, {"remove": room.modes[0]}):
        room.facilitator.browser.post(f"/{room.path}agenda/", change)
    assert (agenda(room.facilitator, room.path), room.now()) == ("F2 F9 F3", ("F2", 1, False))


def test_an_item_with_votes_stays_on_the_agenda(room, expert):
    room.vote(expert, (1, 1, 1), item=2)
    assert "F3" in room.facilitator.edit(room.path, 409, agenda=room.modes[:2])["detail"]
    room.facilitator.edit(room.path, agenda=room.modes[1:])
    assert room.now() == ("F2", 1, False)


@pytest.mark.parametrize("extra", [lambda modes: modes[0], lambda modes: 99999], ids=["twice", "unknown"])
def test_a_bad_agenda_creates_nothing(extra, room, crusher):
    body = {"title": "Second", "agenda": [*room.modes, extra(room.modes)]}
    assert list(room.facilitator.post(f"systems/{crusher.pk}/meetings/", body, 400)) == ["agenda"]
    assert crusher.meetings.count() == 1


def test_a_failure_mode_added_on_the_spot_comes_next(room):
    room.facilitator.submit(f"/{room.path}add/", failure_mode="Loose guard")
    assert agenda(room.facilitator, room.path) == "F1 F16 F2 F3"


def test_the_calendar_file(open_room):
    room = open_room(title="Drive\r\nATTENDEE:x; y", starts_at="2099-03-01T09:00+01:00", minutes=90, location="Room 2")
    [event] = Calendar.from_ical(room.facilitator.browser.get(f"/{room.path}calendar/").content).walk("VEVENT")
    assert (event.start, event.end) == (datetime(2099, 3, 1, 8, tzinfo=UTC), datetime(2099, 3, 1, 9, 30, tzinfo=UTC))
    assert (event["summary"], event["location"], "attendee" in event) == (
        "Drive\nATTENDEE:x; y · Mill",
        "Room 2",
        False,
    )


def test_the_minutes_tell_the_meeting_and_do_not_change_afterwards(room, expert):
    room.vote(room.guest("Visitor", department="Quality"), (2, 2, 2), comment="Never seen")
    room.press("reveal")
    room.press("new-round")
    room.vote(expert, (9, 9, 9), round=2)
    room.press("reveal", round=2)
    room.press("decide", round=2, **sod(10, 10, 10), reason="No guard", settled_by="expert")
    room.press("park", item=1, note="Ask the maker")
    room.facilitator.post(f"{room.path}end/")
    page = expert.reads(f"/{room.path}minutes/")
    for expected in (
        "facilitator Facilitator",
        "Visitor Quality Guest",
        "F1 Worn buffers S 6 · O 6 · D 3 108 248.5 11 S 10 · O 10 · D 10 1000 891.7 1 ▲ 10",
        "Visitor 2 2 2 Never seen",
        "Round 2.",
        "Decided: S 10 · O 10 · D 10. No guard (Settled by expert.)",
        "Parked Ask the maker",
        "F3 Steady wear Not decided",
    ):
        assert expected in page
    first = expert.get(f"{room.path}minutes/")["items"][0]
    assert (len(first["rounds"]), first["decisions"][0]["reason"], first["after"]["rank"]) == (2, "No guard", 1)
    room.facilitator.edit(f"failure-modes/{room.modes[0]}/", severity=1, failure_mode="Reworded")
    assert expert.reads(f"/{room.path}minutes/") == page


def test_a_date_at_the_end_of_time_is_refused(room):
    assert list(room.facilitator.edit(room.path, 400, starts_at="9999-12-31T23:59:00Z")) == ["starts_at"]
