import pytest
from django.db import connection
from django.test.utils import CaptureQueriesContext

from fmeca.models import Decision, Meeting, Round, Vote
from tests.fmeca.meetings.racing import at_once
from tests.support import Guest, sod


def test_a_decision_becomes_the_agreed_rating_and_moves_on(room, crusher, expert):
    room.vote(expert, (9, 8, 3))
    assert room.press("reveal")["frpn"] == pytest.approx(531.2, abs=0.05)
    assert room.facilitator.ranking(crusher)["F1"]["rpn"] == 108
    room.press("decide")
    row = room.facilitator.get(f"failure-modes/{room.modes[0]}/")
    assert (row["rpn"], row["agreed"]["severity"]["origin"], room.now()) == (216, "decided", ("F2", 1, False))


def test_other_values_need_a_reason(room, expert):
    room.vote(expert, (9, 8, None))
    room.press("reveal")
    assert list(room.press("decide", status=400)) == ["detection"]
    assert list(room.press("decide", status=400, detection=11, reason="Typo")) == ["detection"]
    assert list(room.press("decide", status=400, detection=2)) == ["reason"]
    room.press("decide", detection=2, reason="There is a sensor", settled_by="expert")
    history = room.facilitator.reads(f"/failure-modes/{room.modes[0]}/history/")
    assert "Detection: 3 → 2 There is a sensor" in history


def test_a_vote_sent_twice_counts_once_and_the_last_one_stands(room, expert):
    for ratings in [(1, 1, 1), (5, 5, 5), (5, 5, 5)]:
        room.vote(expert, ratings)
    assert [vote["severity"] for vote in room.press("reveal")["votes"]] == [5]


@pytest.mark.parametrize("button", ["reveal", "decide", "skip", "park", "end"])
def test_a_late_vote_is_refused_and_lands_nowhere(button, room, expert):
    guest = room.guest("Visitor")
    room.press(button, **sod(1, 1, 1) | {"reason": "Obvious"} if button == "decide" else {})
    for person in (guest, expert):
        room.vote(person, (5, 5, 5), status=409)
    assert not Vote.objects.exists()


def test_a_vote_for_the_last_round_does_not_land_on_the_next(room, expert):
    room.vote(expert, (1, 1, 1))
    room.press("new-round", status=409)
    room.press("reveal")
    room.press("new-round")
    room.vote(expert, (5, 5, 5), status=409)
    room.vote(expert, (5, 5, 5), round=3, status=409)
    room.press("reveal", status=409)
    assert room.press("reveal", round=2)["votes"] == []


@pytest.mark.parametrize(
    ("change", "field"), [({"severity": 11}, "severity"), ({"failure_mode": 99999}, "failure_mode")]
)
def test_a_bad_vote_names_its_field_and_leaves_the_earlier_one(change, field, room, expert):
    room.vote(expert, (1, 2, 3))
    assert list(room.vote(expert, (5, 5, 5), status=400, **change)) == [field]
    assert expert.get(room.path)["my_vote"]["detection"] == 3


def test_members_vote_beforehand_and_it_counts_in_their_absence(open_room, expert):
    room = open_room(starts_at="2099-01-01T09:00Z", auto_reveal=True)
    room.vote(expert, (4, 4, 4), item=1)
    room.vote(room.guest("Early"), (4, 4, 4), item=1, status=409)
    assert "Worn or broken teeth" in expert.reads(f"/{room.path}beforehand/")
    assert room.facilitator.get(room.path)["status"] == "scheduled"
    room.press("skip")
    assert [vote["name"] for vote in room.press("reveal", item=1)["votes"]] == ["expert"]
    assert "Voted beforehand, not present" in expert.reads(f"/{room.path}minutes/")


def test_each_person_counts_once_and_open_ratings_stay_visible(room, member):
    absent, present = member("absent"), member("present")
    path = f"failure-modes/{room.modes[0]}/"
    absent.put(f"{path}my-rating/", {"severity": 3})
    present.put(f"{path}my-rating/", {"severity": 10, "comment": "Said openly"})
    guest = room.guest("Visitor")
    for number, severity in ((1, 8), (2, 5)):
        room.vote(present, (severity, 1, 1), round=number)
        room.vote(guest, (severity + 1, 1, 1), round=number)
        assert len(room.press("reveal", round=number)["votes"]) == 2
        room.press("new-round", round=number)
    ratings = [r for r in present.get(f"{path}ratings/")["results"] if r["criterion"] == "severity"]
    assert {r["expert"]: r["value"] for r in ratings if r["is_current"]} == {"absent": 3, "present": 5, "Visitor": 6}
    assert sorted(r["value"] for r in ratings if not r["is_current"]) == [8, 9, 10]
    assert "Said openly" in present.reads(f"/{path}").partition("Earlier rounds")[2].partition("Why these")[0]


@pytest.mark.parametrize(
    ("button", "after"), [("decide", ("F2", 1)), ("skip", ("F2", 1)), ("park", ("F2", 1)), ("new-round", ("F1", 2))]
)
def test_two_facilitators_advance_the_meeting_once(button, after, room, member, expert):
    colleague = member("colleague", "facilitator")
    room.vote(expert, (5, 5, 5))
    room.press("reveal")
    address = f"/api/v1/{room.path}{button}/"
    statuses = at_once(*(lambda p=person: p.api.post(address, room.at()) for person in (room.facilitator, colleague)))
    assert (sorted(statuses), room.now()[:2]) == ([200, 409], after)
    assert (Decision.objects.count(), Round.objects.count()) == (button == "decide", 3 + (button == "new-round"))


def test_going_back_finds_the_item_as_it_was_left(room, expert):
    room.vote(expert, (5, 5, 5))
    room.press("skip")
    for _ in range(2):
        room.facilitator.post(f"{room.path}go-to/", {"failure_mode": room.modes[0]})
    assert len(room.press("reveal")["votes"]) == 1


def test_a_scale_cannot_change_under_votes(room, crusher, expert):
    room.vote(expert, (9, 9, 9))
    path = f"criteria/{crusher.criteria.first().pk}/"
    assert "End that meeting" in room.facilitator.edit(path, 409, preset="1-4", existing_ratings="convert")["detail"]


@pytest.mark.parametrize(
    ("who", "screen"),
    [("guest", "vote"), ("expert", "vote"), ("facilitator", "facilitate"), ("facilitator", "projector")],
)
def test_an_unchanged_poll_takes_at_most_three_queries(who, screen, request, room):
    browser = (room.guest("Visitor") if who == "guest" else request.getfixturevalue(who)).browser
    address = f"/{room.path}{screen}/"
    state = browser.get(address).text.partition('data-state="')[2].partition('"')[0]
    with CaptureQueriesContext(connection) as queries:
        assert browser.get(address, headers={"X-Live-State": state}).status_code == 204
    assert len(queries) <= 3
    room.press("reveal")
    assert browser.get(address, headers={"X-Live-State": state}).status_code == 200


def test_a_vote_does_not_redraw_other_phones(room, expert):
    stage = Meeting.objects.get().stage
    room.vote(expert, (5, 5, 5))
    assert Meeting.objects.get().stage == stage


def test_a_second_device_erases_nothing(room, expert):
    room.vote(expert, (8, 7, 6), comment="From the laptop")
    expert.put(f"{room.path}vote/", room.at() | {"severity": 9})
    assert expert.get(room.path)["my_vote"].items() >= (sod(9, 7, 6) | {"comment": "From the laptop"}).items()


def test_a_partial_vote_replaces_only_what_it_answers(room, expert):
    path = f"failure-modes/{room.modes[0]}/"
    expert.put(f"{path}my-rating/", sod(1, 2, 3))
    expert.put(f"{room.path}vote/", room.at() | {"severity": 9})
    room.press("reveal")
    assert {key: rating["aggregate"] for key, rating in expert.get(path)["agreed"].items()} == sod(9, 2, 3)


def test_a_meeting_votes_on_the_methods_criteria(facilitator, system, mode):
    facilitator.edit(f"systems/{system.pk}/", methods=["criticality-number", "mil-std-1629a"])
    meeting = facilitator.post(f"systems/{system.pk}/meetings/", {"title": "Drive", "agenda": [mode.pk]}, 201)
    path, at = f"meetings/{meeting['id']}/", {"failure_mode": mode.pk, "round": 1}
    votes = {"severity_number": 4, "probability_number": 2, "severity_class": "II", "probability_level": "B"}
    Guest(meeting).put(f"{path}vote/", at | {"other_ratings": votes})
    facilitator.post(f"{path}reveal/", at)
    facilitator.post(f"{path}decide/", at)
    row = facilitator.ranking(system)["F1"]
    assert (row["other_ratings"], row["criticality_number"], row["critical"]) == (votes, 8, True)
