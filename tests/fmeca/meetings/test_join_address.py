import pytest

from fmeca.web.meetings import join_address
from tests.support import text_of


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
