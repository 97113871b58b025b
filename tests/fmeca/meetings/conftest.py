import pytest

from tests.support import Guest, sod


class Room:
    """A meeting on the crusher's F1, F2 and F3."""

    def __init__(self, facilitator, system, **settings):
        self.facilitator = facilitator
        self.modes = [system.failure_modes.get(ref=ref).pk for ref in ("F1", "F2", "F3")]
        self.data = facilitator.post(
            f"systems/{system.pk}/meetings/", {"title": "Drive", "agenda": self.modes, **settings}, 201
        )
        self.path = f"meetings/{self.data['id']}/"

    def guest(self, name, **values):
        return Guest(self.data, name, **values)

    def at(self, item=0, round=1):
        return {"failure_mode": self.modes[item], "round": round}

    def vote(self, person, ratings, item=0, round=1, status=200, **extra):
        return person.put(f"{self.path}vote/", self.at(item, round) | sod(*ratings) | extra, status)

    def press(self, button, item=0, round=1, status=200, **extra):
        return self.facilitator.post(f"{self.path}{button}/", self.at(item, round) | extra, status)

    def now(self):
        current = self.facilitator.get(self.path)["current"]
        return current and (current["texts"]["ref"], current["round"], current["revealed"])

    def person(self, name):
        [found] = [p for p in self.facilitator.get(self.path)["participants"] if p["name"] == name]
        return f"{self.path}participants/{found['id']}/"


@pytest.fixture
def open_room(facilitator, crusher):
    return lambda **settings: Room(facilitator, crusher, **settings)


@pytest.fixture
def room(open_room):
    return open_room()
