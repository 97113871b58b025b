"""Before the reveal a vote is its author's alone. In an anonymous meeting it has no author afterwards."""

import io
import re
from zipfile import ZipFile

import pytest
from django.core.cache import cache
from django.urls import reverse

from fmeca.models import ExpertRating, Vote
from tests import routes
from tests.support import sod


def everything_seen_by(person, system, room):
    """Every page and API answer about the system, the row and the meeting, less what changes by itself."""
    cache.clear()
    places = {"system": system.pk, "failure-mode": room.modes[0], "meeting": room.data["id"]}
    seen = {}
    for name, (subject, methods) in routes.ROUTES.items():
        if subject in places and "GET" in methods:
            client = person.api if name.startswith("api:") else person.browser
            content = client.get(reverse(name, args=[places[subject]])).getvalue()
            if content.startswith(b"PK"):
                with ZipFile(io.BytesIO(content)) as book:
                    content = b"".join(book.read(part) for part in book.namelist() if part.startswith("xl/"))
            text = re.sub(r"\b\d\d:\d\d\b", "", content.decode(errors="replace"))
            seen[name] = re.sub(
                r'(data-csrf|data-now|data-state|csrfmiddlewaretoken" value)="[^"]*"|DTSTAMP:\w+', "", text
            )
    return seen


@pytest.mark.parametrize(
    "role", ["guest", *(pytest.param(role, marks=pytest.mark.sweep) for role in ("facilitator", "admin", "viewer"))]
)
def test_nothing_anyone_sees_depends_on_a_hidden_vote(role, request, room, crusher, expert):
    onlooker = room.guest("Onlooker") if role == "guest" else request.getfixturevalue(role)
    room.vote(expert, (2, 2, 2), comment="Harmless")
    everything_seen_by(onlooker, crusher, room)  # opening the voting screen puts a member in the room
    before = everything_seen_by(onlooker, crusher, room)
    room.vote(expert, (10, None, 9), comment="Deadly")
    assert everything_seen_by(onlooker, crusher, room) == before

    room.press("reveal")
    assert "Deadly" in everything_seen_by(onlooker, crusher, room)["phone"]


def test_the_author_sees_their_own_vote_and_the_next_phone_does_not(room, expert):
    guest = room.guest("Visitor")
    room.vote(expert, (7, 8, 9), comment="Mine alone")
    assert expert.get(room.path)["my_vote"].items() >= (sod(7, 8, 9) | {"comment": "Mine alone"}).items()
    assert "Mine alone" in expert.html(f"/{room.path}vote/")
    assert "Mine alone" not in guest.browser.get(f"/{room.path}vote/").text


def test_the_facilitator_sees_who_has_voted(room, expert):
    room.guest("Idle")
    room.guest("Slow").put(f"{room.path}vote/", room.at() | {"severity": 3})
    room.vote(expert, (7, None, 9))
    people = room.facilitator.get(room.path)["participants"]
    assert {p["name"]: p["progress"] for p in people} == {"Idle": "waiting", "Slow": "voting", "expert": "voted"}


def test_a_refused_decision_says_nothing_about_hidden_votes(room, expert):
    room.vote(expert, (7, 8, 9))
    assert room.press("decide", status=400, **sod(7, 8, 9)) == room.press("decide", status=400, **sod(1, 1, 1))
    assert room.now() == ("F1", 1, False)


@pytest.mark.parametrize("ending", ["skip", "end", "spectator"])
def test_a_vote_that_is_never_revealed_stays_hidden(ending, room, crusher, expert):
    room.vote(expert, (7, 8, 9), comment="Unsaid")
    if ending == "spectator":
        room.facilitator.patch(room.person("expert"), {"spectator": True})
        assert room.press("reveal")["votes"] == []
    else:
        room.press(ending)
    assert "Unsaid" not in str(everything_seen_by(room.facilitator, crusher, room))


def test_an_anonymous_meeting_keeps_no_link_from_a_vote_to_a_name(open_room, crusher, member):
    room = open_room(anonymous=True)
    room.facilitator.edit(f"systems/{crusher.pk}/", aggregation="mean")
    room.vote(member("heavyweight", weight=9, department="Methods"), (2, 2, 2), comment="Harmless")
    room.vote(room.guest("Visitor"), (10, 10, 10))
    result = room.press("reveal")
    assert {(vote["name"], vote["department"]) for vote in result["votes"]} == {(None, None)}
    # A weighted mean would show which vote was the heavy one.
    assert result["proposal"]["severity"] == 6
    assert set(Vote.objects.values_list("participant")) == set(ExpertRating.objects.values_list("expert")) == {(None,)}
    seen = everything_seen_by(room.facilitator, crusher, room)
    for name in ("failure-mode", "row-history", "api:expert-ratings", "api:row-history", "projector"):
        assert not re.search("heavyweight|Visitor|Methods", seen[name]), name
    assert list(room.facilitator.edit(room.path, 400, anonymous=False)) == ["anonymous"]
