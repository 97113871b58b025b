"""iCalendar files. The library escapes users' text."""

from collections.abc import Iterable
from typing import Any

from django.utils import timezone
from icalendar import Calendar, Event


def calendar_file(events: Iterable[dict[str, Any]]) -> bytes:
    """Each event maps iCalendar property names to values. Empty ones are left out."""
    calendar = Calendar()
    calendar.add("prodid", "-//FMECA Workbench//EN")
    calendar.add("version", "2.0")
    for properties in events:
        event = Event()
        event.add("dtstamp", timezone.now())
        for name, value in properties.items():
            if value:
                event.add(name, value.replace("\r", "") if isinstance(value, str) else value)
        calendar.add_component(event)
    return bytes(calendar.to_ical())
