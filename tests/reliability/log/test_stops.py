"""Positions, renewals, and stops that are open or of unknown length."""

import pytest

from tests.support import day

START, END = "2025-01-10T08:00:00Z", "2025-01-10T12:00:00Z"


@pytest.fixture
def log_stop(facilitator, system, mode):
    def post(status=201, **values):
        body = {"element": mode.element_id, "start": START, **values}
        return facilitator.post(f"systems/{system.pk}/events/", body, status)

    return post


def ending(event):
    return event["end"], event["length_known"], event["hours"]


def test_a_stop_needs_an_end_or_a_reason_for_having_none(log_stop):
    assert "end" in log_stop(400)
    assert "length_known" in log_stop(400, end=END, length_known=False)
    assert "future" in log_stop(400, start=f"{day(2)}T08:00Z", end=None)["start"][0]
    assert ending(log_stop(end=None)) == (None, True, None)
    assert ending(log_stop(length_known=False)) == (START, False, None)


def test_a_stop_of_unknown_length_becomes_open_and_then_known(log_stop, facilitator):
    path = f"events/{log_stop(start='2025-01-09T08:00Z', length_known=False)['id']}/"
    assert ending(facilitator.edit(path, start=START)) == (START, False, None)
    assert ending(facilitator.edit(path, end=START, crew="B")) == (START, False, None)
    assert "end" in facilitator.edit(path, 400, length_known=True)
    assert ending(facilitator.edit(path, end=None)) == (None, True, None)
    assert "start" in facilitator.edit(path, 400, start=f"{day(2)}T08:00Z")
    assert ending(facilitator.edit(path, length_known=False)) == (START, False, None)
    assert ending(facilitator.edit(path, end=END)) == (END, True, 4)


def test_only_planned_work_renews(log_stop, facilitator):
    assert "renews" in log_stop(400, end=END, renews=True)
    event = log_stop(end=END, planned=True, renews=True)
    assert event["renews"] is True
    assert facilitator.edit(f"events/{event['id']}/", planned=False)["renews"] is None


def test_a_new_position_raises_the_quantity(log_stop, facilitator, system, mode):
    element = f"elements/{mode.element_id}/"
    log_stop(end=END, unit="Left")
    log_stop(end=END, unit="LEFT")
    assert facilitator.get(element)["quantity"] is None
    right = log_stop(end=END, unit="Right")
    assert facilitator.get(element)["quantity"] == 2
    assert "Quantity" in facilitator.reads(f"/systems/{system.pk}/history/")

    facilitator.delete(f"events/{right['id']}/")
    facilitator.edit(element, quantity=1)
    facilitator.post(f"events/{right['id']}/restore/")
    assert facilitator.get(element)["quantity"] == 2


def test_a_form_encoded_stop_has_a_known_length(facilitator, system, mode):
    body = f"element={mode.element_id}&start={START}&end={END}"
    encoding = "application/x-www-form-urlencoded"
    assert facilitator.call("post", f"systems/{system.pk}/events/", body, 201, content_type=encoding)["hours"] == 4


def test_one_click_opens_a_stop_and_one_closes_it(log_stop, facilitator, system):
    path = f"events/{log_stop(length_known=False)['id']}/"
    listing = f"/systems/{system.pk}/events/?without-end"
    assert "Mark as still open" in facilitator.reads(listing)
    facilitator.browser.post(f"/{path}still-open/")
    assert "Close now" in facilitator.reads(listing)
    facilitator.browser.post(f"/{path}close/")
    closed = facilitator.get(path)
    assert closed["end"].startswith(day(0))
    for button in ("still-open", "close"):
        facilitator.browser.post(f"/{path}{button}/")
    assert facilitator.get(path) == closed


def test_the_form_asks_whether_it_has_ended(facilitator, system, mode):
    new = f"/systems/{system.pk}/events/new/"
    typed = {"element": mode.element_id, "start": "2025-01-10T08:00"}
    assert "Give its end" in facilitator.submit(new, 400, **typed).text
    assert "Leave the end empty" in facilitator.submit(new, 400, **typed, ending="open", end="2025-01-10T12:00").text
    facilitator.submit(new, **typed, ending="unknown", unit="Left", planned="on", renews="true")
    [event] = facilitator.get(f"systems/{system.pk}/events/")["results"]
    assert (*ending(event), event["unit"], event["renews"]) == (START, False, None, "Left", True)

    path = f"events/{event['id']}/"
    facilitator.submit(f"/{path}edit/")
    assert facilitator.get(path) == event
    facilitator.submit(f"/{path}edit/", ending="open")
    assert ending(facilitator.get(path)) == (None, True, None)
    facilitator.submit(f"/{path}edit/", end="2025-01-10T12:00")
    assert ending(facilitator.get(path)) == (END, True, 4)
    facilitator.submit(f"/{path}edit/", ending="unknown")
    assert ending(facilitator.get(path)) == (START, False, None)
