from tests.fmeca.meetings.racing import at_once
from tests.support import sod


def test_the_reveal_counts_the_votes(room, expert):
    room.vote(expert, (2, 5, 3))
    room.vote(room.guest("Second"), (9, 6, None))
    room.vote(room.guest("Third"), (7, 7, 4), comment="Seen twice")
    result = room.press("reveal")
    assert result["proposal"].items() >= sod(7, 6, 4).items()
    assert [(c["disputed"], c["abstained"]) for c in result["criteria"]] == [(True, 0), (False, 0), (False, 1)]
    assert result["criteria"][0]["counts"] == [[2, 1], [7, 1], [9, 1]]
    assert (result["rpn"], result["rpn_range"]) == (168, [2 * 5 * 3, 6 * 6 * 3.5, 9 * 7 * 4])
    assert room.press("reveal") == result


def test_the_automatic_reveal_waits_for_everyone_who_may_vote(open_room):
    room = open_room(auto_reveal=True)
    room.vote(room.guest("First"), (1, 1, 1))
    second, third, _ = (room.guest(name) for name in ("Second", "Third", "Watcher"))
    room.vote(second, (2, 2, 2))
    third.put(f"{room.path}vote/", room.at() | {"severity": 3})
    room.facilitator.patch(room.person("Watcher"), {"spectator": True})
    assert room.now() == ("F1", 1, False)
    room.vote(third, (3, 3, None))
    assert room.now() == ("F1", 1, True)


def test_a_vote_racing_the_reveal_is_either_counted_or_refused(room):
    guests = [room.guest(f"Phone {n}") for n in range(8)]
    votes = [lambda g=guest: g.api.put(f"/api/v1/{room.path}vote/", room.at() | sod(5, 5, 5)) for guest in guests]
    statuses = at_once(*votes, lambda: room.facilitator.api.post(f"/api/v1/{room.path}reveal/", room.at()))
    assert set(statuses) <= {200, 409}
    counted = {vote["name"] for vote in room.press("reveal")["votes"]}
    assert counted == {f"Phone {n}" for n in range(8) if statuses[n] == 200}


def test_votes_cast_beforehand_count_towards_the_automatic_reveal(open_room, expert):
    room = open_room(starts_at="2099-01-01T09:00Z", auto_reveal=True)
    room.vote(expert, (1, 1, 1))
    room.facilitator.post(f"{room.path}start/")
    room.vote(room.guest("Visitor"), (2, 2, 2))
    assert room.now() == ("F1", 1, True)
