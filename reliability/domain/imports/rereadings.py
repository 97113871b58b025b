"""Finds the stored stops that came from the same rows, when other columns of their file were read.

A profile, an answer or an earlier release may have taken other columns for the texts, the id or the times.
"""

from collections import defaultdict
from collections.abc import Callable, Hashable, Mapping, Sequence
from datetime import timedelta
from itertools import islice

from fmeca.domain.worksheet.structure import name_key
from reliability.domain.imports.file_events import FileEvent, StoredEvent, lacks_length, to_seconds
from reliability.domain.positions import position_key

#: Only this many stops with one start are compared with a row, so that a large file stays quick.
_MOST_COMPARED = 200
#: Fewer stops, or a minority of the new rows, may begin together by chance, as in a power cut.
_FEWEST_COINCIDENCES = 3
#: Two columns of dates, such as those of a stop and of its report, are seldom further apart.
_MOST_REDATING = timedelta(days=7)
_FEWEST_REDATED = 10

_Pairs = dict[FileEvent, StoredEvent]
_Test = Callable[[FileEvent, StoredEvent], bool]


def _lines(text: str) -> set[str]:
    return {name_key(line) for line in text.splitlines()} - {""}


def _shares_lines(event: FileEvent, stored: StoredEvent) -> bool:
    """Whether both are described, and one only has more lines. A description may have been taken for the id."""
    own = _lines(event.description)
    theirs = _lines(stored["description"] or stored["external_id"])
    return bool(own and theirs) and (own <= theirs or theirs <= own)


def _is_described_alike(event: FileEvent, stored: StoredEvent) -> bool:
    if event.mode_id and stored["failure_mode_id"] and event.mode_id != stored["failure_mode_id"]:
        return False
    if _shares_lines(event, stored):
        return True
    if event.description and stored["description"]:
        return False
    return event.row.timed or bool(event.row.planned) == stored["planned"]


def _has_same_end(event: FileEvent, stored: StoredEvent) -> bool:
    return to_seconds(event.end) == to_seconds(stored["end"])


def _has_other_id(event: FileEvent, stored: StoredEvent) -> bool:
    return bool(event.external_id and stored["external_id"])


def _is_same_stop(event: FileEvent, stored: StoredEvent) -> bool:
    return _has_same_end(event, stored) and _is_described_alike(event, stored) and not _has_other_id(event, stored)


def _is_same_described_stop(event: FileEvent, stored: StoredEvent) -> bool:
    return _is_same_stop(event, stored) and _shares_lines(event, stored)


def _gives_its_length(event: FileEvent, stored: StoredEvent) -> bool:
    return lacks_length(stored) and _shares_lines(event, stored) and not _has_other_id(event, stored)


def _differs_only_in_id(event: FileEvent, stored: StoredEvent) -> bool:
    is_telling = event.row.timed and event.has_length
    return is_telling and _has_same_end(event, stored) and _is_described_alike(event, stored)


def _differs_in_element(event: FileEvent, stored: StoredEvent) -> bool:
    if not event.row.element_named or event.element == stored["element_id"]:
        return False
    if _has_same_end(event, stored) and (event.row.timed or event.has_length):
        return _is_described_alike(event, stored)
    return (_has_same_end(event, stored) or lacks_length(stored)) and _shares_lines(event, stored)


def _is_same_failure_elsewhere(event: FileEvent, stored: StoredEvent) -> bool:
    """Times alone do not show it: each machine of a line may have a file of its own, with the same stops."""
    return not event.row.planned and _shares_lines(event, stored) and _differs_in_element(event, stored)


def _differs_in_end(event: FileEvent, stored: StoredEvent) -> bool:
    return event.has_length and not _has_other_id(event, stored) and _is_described_alike(event, stored)


def _is_nearby(event: FileEvent, stored: StoredEvent) -> bool:
    return bool(abs(event.start - stored["start"]) <= _MOST_REDATING) and not _has_other_id(event, stored)


def _had_no_element(event: FileEvent, stored: StoredEvent) -> bool:
    return not stored["element_named"] and _differs_in_element(event, stored)


class Leftovers:
    """The rows that have no stored stop, and the stored stops that no row has. Each is given out once."""

    def __init__(
        self, events: Sequence[FileEvent], stored_events: Sequence[StoredEvent], pairs: Mapping[FileEvent, StoredEvent]
    ) -> None:
        taken = {stored["id"] for stored in pairs.values()}
        self._events = [event for event in events if event not in pairs]
        self._stored = [stored for stored in stored_events if stored["id"] not in taken]

    def same_stops(self) -> _Pairs:
        """They have the same element, position and times, and descriptions that only have more or fewer lines."""
        pairs = self._take(self._find(_is_same_described_stop, in_same_place=True))
        pairs |= self._take(self._find(_is_same_stop, in_same_place=True))
        return pairs | self._take(self._find(_gives_its_length, in_same_place=True))

    def possible_twins(self) -> _Pairs:
        """They differ in their id, their times or their element, so only the user can tell."""
        self._stored = [stored for stored in self._stored if not stored["archived_at"]]
        pairs = self._take(self._find(_differs_only_in_id, in_same_place=True))
        pairs |= self._take(self._find(_had_no_element, in_same_place=False))
        for fits, in_same_place in ((_differs_in_end, True), (_is_same_failure_elsewhere, False)):
            coinciding = self._find(fits, in_same_place)
            if len(coinciding) >= max(_FEWEST_COINCIDENCES, len(self._events) / 2):
                pairs |= self._take(coinciding)
        return pairs | self._take(self._redated())

    def _redated(self) -> _Pairs:
        """For a file that covers the same period, with most of its stops in the same words on a nearby day."""
        if len(self._events) < _FEWEST_REDATED:
            return {}
        first = min(event.start for event in self._events)
        last = max(event.start for event in self._events)
        waiting: dict[Hashable, dict[int, StoredEvent]] = defaultdict(dict)
        for stored in self._stored:
            if stored["description"] and first - _MOST_REDATING <= stored["start"] <= last + _MOST_REDATING:
                waiting[stored["element_id"], name_key(stored["description"])][stored["id"]] = stored

        pairs = {}
        telling = 0
        for event in self._events:
            candidates = waiting.get((event.element, name_key(event.description)), {})
            compared = islice(candidates.values(), _MOST_COMPARED)
            if twin := next((stored for stored in compared if _is_nearby(event, stored)), None):
                # "Jam" may be written every day, and the next week's file may have the same tasks.
                telling += len(candidates) == 1 and first <= twin["start"] <= last
                pairs[event] = candidates.pop(twin["id"])
        return pairs if telling >= max(_FEWEST_REDATED, len(self._events) / 2) else {}

    def _find(self, fits: _Test, in_same_place: bool) -> _Pairs:
        waiting: dict[Hashable, dict[int, StoredEvent]] = defaultdict(dict)
        for stored in self._stored:
            place = (stored["element_id"], position_key(stored["unit"])) if in_same_place else None
            waiting[place, to_seconds(stored["start"])][stored["id"]] = stored
        if not waiting:
            return {}

        pairs = {}
        for event in self._events:
            place = (event.element, position_key(event.row.unit)) if in_same_place else None
            candidates = waiting.get((place, to_seconds(event.start)), {})
            compared = islice(candidates.values(), _MOST_COMPARED)
            if twin := next((stored for stored in compared if fits(event, stored)), None):
                pairs[event] = candidates.pop(twin["id"])
        return pairs

    def _take(self, pairs: _Pairs) -> _Pairs:
        taken = {stored["id"] for stored in pairs.values()}
        self._events = [event for event in self._events if event not in pairs]
        self._stored = [stored for stored in self._stored if stored["id"] not in taken]
        return pairs
