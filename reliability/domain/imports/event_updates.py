"""What a row changes in the event that it already is. A blank cell changes nothing, and no file reopens a stop."""

from datetime import datetime
from typing import Any

from fmeca.core import limits
from reliability.domain.imports.file_events import FileEvent, StoredEvent, is_same_day, lacks_length, to_seconds
from reliability.domain.imports.matching import ElementRef
from reliability.domain.positions import position_key

#: These come with the end of a stop.
_CLOSING_FIELDS = ("repair_hours", "waiting_hours", "cost", "crew")

_Values = dict[str, Any]


def _is_said(value: object) -> bool:
    return value is not None and value != ""


def is_known_by_id(event: FileEvent, stored: StoredEvent) -> bool:
    """Or by someone's word, which is as good."""
    return event.replaces_stored or (bool(event.external_id) and event.external_id == stored["external_id"])


def element_after(event: FileEvent, stored: StoredEvent) -> ElementRef:
    return stored["element_id"] if event.has_blank_element else event.element


def _end(event: FileEvent, stored: StoredEvent, start: datetime) -> _Values:
    """For a stop that may take its end from the row."""
    if event.has_length:
        return {"end": event.end, "length_known": True}
    if stored["end"] is None:
        return {}
    if not lacks_length(stored) and stored["end"] >= start:
        return {}
    if event.row.is_open:
        return {"end": None, "length_known": True}
    return {"end": start, "length_known": False}


def _times_by_id(event: FileEvent, stored: StoredEvent) -> _Values:
    if is_same_day(stored["start"], event.start) and not event.row.timed and not event.has_length:
        return _end(event, stored, stored["start"])
    timed = event.row.timed or (stored["timed"] and event.start == stored["start"])
    return {"start": event.start, "timed": timed, **_end(event, stored, event.start)}


def _keeps_description(event: FileEvent, stored: StoredEvent) -> bool:
    """Whether the row has none, or one that differs only by the line that names its failure mode."""
    if not event.row.description:
        return bool(stored["description"])
    if event.mode_id or stored["failure_mode_id"]:
        return stored["description"] in event.descriptions
    return bool(not event.logged_mode and stored["description"] == f"{stored['logged_mode']}\n{event.description}")


def _values_by_id(event: FileEvent, stored: StoredEvent) -> _Values:
    """The id shows that it is the same stop, so whatever the row says holds."""
    new = event.values()
    fields = ("external_id", "failure_mode_id", "unit", "renews", *_CLOSING_FIELDS)
    values = {name: new[name] for name in fields if _is_said(new[name])} | _times_by_id(event, stored)

    has_moved = element_after(event, stored) != stored["element_id"]
    if has_moved:
        values["failure_mode_id"] = event.mode_id  # the stored one belongs to the other element
        values["element_named"] = event.row.element_named
    elif event.element == stored["element_id"] and not event.row.element_named:
        values["element_named"] = False

    if event.logged_mode and (has_moved or not stored["failure_mode_id"]):
        values["logged_mode"] = event.logged_mode
    if event.row.planned is not None:
        values["planned"] = event.row.planned
    if event.row.planned is False:
        values["renews"] = None
    if not _keeps_description(event, stored):
        values["description"] = event.description
    return values


def _becomes_planned(event: FileEvent, stored: StoredEvent) -> bool:
    """The first release took lubrication and the like for failures."""
    return bool(event.row.planned) and not stored["planned"] and stored["version"] == 1


def may_hide_a_failure(event: FileEvent, stored: StoredEvent) -> bool:
    """Whether the row would turn a failure into planned work, with no id, time or words to show that they are one."""
    is_identified = is_known_by_id(event, stored) or event.row.timed or bool(event.row.description)
    return _becomes_planned(event, stored) and not is_identified


def _values_by_time(event: FileEvent, stored: StoredEvent) -> _Values:
    """With no id, the row only fills in what the event does not yet say."""
    new = event.values()
    values = _end(event, stored, stored["start"]) if lacks_length(stored) else {}
    fields = ["unit", "external_id"]
    if not stored["failure_mode_id"]:
        fields += ["failure_mode_id", "logged_mode"]

    if _becomes_planned(event, stored):
        values["planned"] = True
    if values.get("planned", stored["planned"]):
        fields.append("renews")
    if event.row.timed:
        values["timed"] = True
    if event.element == stored["element_id"] and not event.row.element_named:
        values["element_named"] = False

    if event.has_length and (stored["end"] is None or not stored["length_known"] or _gains_length(event, stored)):
        fields += _CLOSING_FIELDS
        if not any(text and text in stored["description"] for text in event.descriptions):
            values["description"] = _with_new_lines(stored["description"], event.description)
    return values | {name: new[name] for name in fields if _is_said(new[name]) and not _is_said(stored[name])}


def _with_new_lines(description: str, addition: str) -> str:
    lines = description.splitlines()
    new_lines = [line for line in addition.splitlines() if line not in lines]
    return "\n".join([description, *new_lines]).strip()[: limits.TEXT]


def _gains_length(event: FileEvent, stored: StoredEvent) -> bool:
    return lacks_length(stored) and event.end != event.start


def _is_same(name: str, stored_value: Any, value: Any) -> bool:
    if name in ("start", "end"):
        return to_seconds(stored_value) == to_seconds(value)
    if name == "unit":
        return position_key(stored_value) == position_key(value)
    return bool(stored_value == value)


def changed_values(event: FileEvent, stored: StoredEvent) -> _Values:
    """The event's new values, by the names of its columns, without its element."""
    values = _values_by_id(event, stored) if is_known_by_id(event, stored) else _values_by_time(event, stored)
    return {name: value for name, value in values.items() if not _is_same(name, stored[name], value)}


def contradicted_values(event: FileEvent, stored: StoredEvent) -> _Values:
    """What the row says, where the event says something else. A blank on either side contradicts nothing."""
    new = event.values()
    fields = ("failure_mode_id", "renews", *_CLOSING_FIELDS)
    values = {name: new[name] for name in fields if _is_said(new[name]) and _is_said(stored[name])}
    if event.has_length and not lacks_length(stored):
        values["end"] = event.end
    if event.row.planned is not None:
        values["planned"] = event.row.planned
    return {name: value for name, value in values.items() if not _is_same(name, stored[name], value)}
