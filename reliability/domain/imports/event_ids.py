"""Finds the stored event that each row with an id is, and asks where the id alone does not show it."""

from collections.abc import Hashable, Mapping, Sequence
from dataclasses import replace
from datetime import datetime
from typing import NamedTuple

from fmeca.core import limits
from fmeca.domain.worksheet.structure import name_key
from fmeca.tabular.id_matching import Likeness, match_ids
from fmeca.tabular.matches import Clash, Clashes
from fmeca.tabular.reading import Note
from fmeca.tabular.rewording import is_respelling, is_rewording
from reliability.domain.imports.event_differences import DifferenceWriter
from reliability.domain.imports.event_updates import element_after
from reliability.domain.imports.file_events import FileEvent, StoredEvent, is_same_day, lacks_length, to_seconds
from reliability.domain.imports.matching import ElementRef
from reliability.domain.positions import position_key


class PairedById(NamedTuple):
    #: The rows to import, each with the id that it is stored under.
    events: Sequence[FileEvent]
    pairs: Mapping[FileEvent, StoredEvent]
    notes: Sequence[Note]


def _key(element: ElementRef, unit: str, start: datetime, end: datetime | None, description: str) -> Hashable:
    return element, position_key(unit), to_seconds(start), to_seconds(end), name_key(description)


def _is_described_otherwise(event: FileEvent, stored: StoredEvent) -> bool:
    if not event.row.description or not stored["description"]:
        return False
    return not any(is_rewording(text, stored["description"]) for text in event.descriptions)


def _is_in_another_position(event: FileEvent, stored: StoredEvent) -> bool:
    return bool(event.row.unit and stored["unit"]) and position_key(event.row.unit) != position_key(stored["unit"])


def _are_apart(event: FileEvent, stored: StoredEvent) -> bool:
    """Whether one had ended before the other began."""
    if not event.row.timed or not stored["timed"]:
        return False
    return bool((event.end or event.start) < stored["start"] or (stored["end"] or stored["start"]) < event.start)


def _likeness_within_a_day(event: FileEvent, stored: StoredEvent) -> Likeness:
    if _is_in_another_position(event, stored) or _are_apart(event, stored):
        return Likeness.UNCLEAR
    if not _is_described_otherwise(event, stored):
        return Likeness.ALIKE
    has_same_start = to_seconds(event.start) == to_seconds(stored["start"])
    has_same_end = event.has_length and to_seconds(event.end) == to_seconds(stored["end"])
    return Likeness.ALIKE if event.row.timed and (has_same_start or has_same_end) else Likeness.UNCLEAR


class _EventComparison:
    id_length = limits.NAME

    def __init__(self, writer: DifferenceWriter) -> None:
        self._writer = writer

    def stored_key(self, stored: StoredEvent) -> Hashable:
        end = None if lacks_length(stored) else stored["end"]
        return _key(stored["element_id"], stored["unit"], stored["start"], end, stored["description"])

    def row_keys(self, row: FileEvent) -> list[Hashable]:
        """It may have been stored before it had ended."""
        ends = (row.end, None)
        return [_key(row.element, row.row.unit, row.start, end, text) for end in ends for text in row.descriptions]

    def likeness(self, row: FileEvent, stored: StoredEvent) -> Likeness:
        if not is_same_day(row.start, stored["start"]):
            return Likeness.OTHER
        element = element_after(row, stored)
        if element == stored["element_id"]:
            return _likeness_within_a_day(row, stored)
        if all(map(is_respelling, self._writer.path(element), self._writer.path(stored["element_id"]))):
            # It may be a slip, but "Motor" and "Rotor" are as close.
            return Likeness.UNCLEAR
        return Likeness.OTHER

    def clash(self, row: FileEvent, stored: StoredEvent) -> Clash:
        return self._writer.clash(row.external_id, row, stored)


def pair_by_id(
    events: Sequence[FileEvent], stored_events: Sequence[StoredEvent], writer: DifferenceWriter, clashes: Clashes
) -> PairedById:
    rows = {event.external_id: event for event in events if event.external_id}
    stored_by_id = {stored["external_id"]: stored for stored in stored_events if stored["external_id"]}
    matches = match_ids(rows, stored_by_id, _EventComparison(writer), clashes)

    kept = []
    pairs = {}
    for event in events:
        row_id = event.external_id
        if row_id in matches.skipped:
            continue
        stored = matches.by_id.get(row_id)
        stored_id = stored["external_id"] if stored else matches.free_ids.get(row_id, row_id)
        if stored_id != row_id:
            event = replace(event, external_id=stored_id)
        if stored := stored or matches.by_content.get(row_id):
            pairs[event] = stored
        kept.append(event)
    return PairedById(kept, pairs, matches.notes())
