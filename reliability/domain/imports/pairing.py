"""Finds the stored event that each dated row of a file already is.

A row that its id has not paired is an event of the same element and start, by the first rule that fits. Every
row is tried against one rule before any is tried against the next, and a stored event answers for only one row.
"""

from collections import Counter, defaultdict, deque
from collections.abc import Callable, Hashable, Mapping, Sequence
from dataclasses import dataclass
from enum import Enum, auto

from fmeca.domain.worksheet.structure import name_key
from reliability.domain.imports.file_events import FileEvent, StoredEvent, lacks_length, to_seconds
from reliability.domain.positions import position_key


def _was_edited(stored: StoredEvent) -> bool:
    return bool(stored["version"] > 1)


def _start_is_telling(stored: StoredEvent) -> bool:
    """Different failures may share a bare date, or a time where their machine is not named."""
    return bool(stored["timed"] and stored["element_named"])


def _may_end_otherwise(stored: StoredEvent) -> bool:
    return lacks_length(stored) or _was_edited(stored)


def _may_be_reworded(stored: StoredEvent) -> bool:
    return _was_edited(stored) and (_start_is_telling(stored) or not lacks_length(stored))


def _is_open(stored: StoredEvent) -> bool:
    return stored["end"] is None


def _awaits_its_end(stored: StoredEvent) -> bool:
    return (_is_open(stored) or not stored["length_known"]) and _start_is_telling(stored)


def _may_have_been_closed(stored: StoredEvent) -> bool:
    return _was_edited(stored) and _start_is_telling(stored)


def _has_no_length(event: FileEvent) -> bool:
    return not event.has_length


def _names_no_element(event: FileEvent) -> bool:
    return event.has_blank_element


class _Position(Enum):
    SAME = auto()
    NOT_STORED = auto()
    NOT_IN_FILE = auto()


@dataclass(frozen=True)
class _Rule:
    """What must be the same beside the start, and which rows and events it is for."""

    same_description: bool = False
    same_end: bool = False
    same_mode: bool = False
    same_work: bool = False
    same_element: bool = True
    may_change: bool = True
    for_stored: Callable[[StoredEvent], bool] = lambda stored: True
    for_rows: Callable[[FileEvent], bool] = lambda event: True


_RULES = (
    _Rule(same_description=True, same_end=True, same_mode=True, same_work=True),
    _Rule(same_description=True, same_end=True, same_mode=True),
    _Rule(same_description=True, same_end=True),
    _Rule(same_description=True, for_stored=_may_end_otherwise),
    _Rule(same_description=True, for_rows=_has_no_length),
    _Rule(same_end=True, for_stored=_may_be_reworded),
    _Rule(for_stored=_awaits_its_end),
    _Rule(for_stored=_may_have_been_closed, for_rows=_has_no_length),
    # Someone has said which element it was.
    _Rule(same_description=True, same_end=True, same_element=False, for_stored=_was_edited, for_rows=_names_no_element),
)
#: Too weak to change an event by, and enough to warn.
_LOOKALIKE_RULES = (
    _Rule(same_description=True, may_change=False),
    _Rule(for_stored=_start_is_telling, may_change=False),
    _Rule(for_stored=_is_open, may_change=False),
)


def _stored_key(stored: StoredEvent, rule: _Rule, position: _Position) -> Hashable:
    return (
        stored["element_id"] if rule.same_element else None,
        to_seconds(stored["start"]),
        "" if position is _Position.NOT_IN_FILE else position_key(stored["unit"]),
        name_key(stored["description"]) if rule.same_description else None,
        to_seconds(stored["end"]) if rule.same_end else None,
        stored["failure_mode_id"] if rule.same_mode else None,
        stored["planned"] if rule.same_work else None,
        bool(stored["external_id"]),
    )


def _row_keys(event: FileEvent, rule: _Rule, position: _Position) -> list[Hashable]:
    """A row with an id of its own cannot be an event with another."""
    descriptions: Sequence[str | None] = [None]
    if rule.same_description:
        descriptions = [name_key(description) for description in event.descriptions]
    stored_with_id = [False] if event.external_id else [False, True]
    return [
        (
            event.element if rule.same_element else None,
            to_seconds(event.start),
            "" if position is _Position.NOT_STORED else position_key(event.row.unit),
            description,
            to_seconds(event.end) if rule.same_end else None,
            event.mode_id if rule.same_mode else None,
            bool(event.row.planned) if rule.same_work else None,
            has_id,
        )
        for description in descriptions
        for has_id in stored_with_id
    ]


def _is_ambiguous(event: FileEvent, candidates: Sequence[StoredEvent], rivals: int, rule: _Rule) -> bool:
    """Whether it would be a guess which stop takes its end from which row. `rivals` counts the rows that fit."""
    if rule.same_end or not event.has_length or not lacks_length(candidates[0]):
        return False
    if rule.same_description:
        return any(position_key(stored["unit"]) != position_key(candidates[0]["unit"]) for stored in candidates)
    return len(candidates) > 1 or rivals > 1


def _pair_by_rule(
    events: Sequence[FileEvent], stored_events: Sequence[StoredEvent], rule: _Rule, position: _Position
) -> dict[FileEvent, StoredEvent]:
    waiting: dict[Hashable, deque[StoredEvent]] = defaultdict(deque)
    for stored in filter(rule.for_stored, stored_events):
        waiting[_stored_key(stored, rule, position)].append(stored)
    if not waiting:
        return {}

    keys_by_event = {event: _row_keys(event, rule, position) for event in filter(rule.for_rows, events)}
    rivals = Counter(key for keys in keys_by_event.values() for key in keys)
    pairs = {}
    for event, keys in keys_by_event.items():
        for key in keys:
            if waiting.get(key) and not (rule.may_change and _is_ambiguous(event, waiting[key], rivals[key], rule)):
                pairs[event] = waiting[key].popleft()
                break
    return pairs


def _pair_by_rules(
    events: Sequence[FileEvent],
    stored_events: Sequence[StoredEvent],
    rules: Sequence[_Rule],
    known: Mapping[FileEvent, StoredEvent],
) -> dict[FileEvent, StoredEvent]:
    """The pairs that these rules find, beside those that are known."""
    starts = {to_seconds(event.start) for event in events} & {to_seconds(stored["start"]) for stored in stored_events}
    events = [event for event in events if to_seconds(event.start) in starts]
    stored_events = [stored for stored in stored_events if to_seconds(stored["start"]) in starts]

    pairs = dict(known)
    for rule in rules:
        # With another description, only the same position shows that it is the same stop.
        positions = list(_Position) if rule.same_description else [_Position.SAME]
        for position in positions:
            taken = {stored["id"] for stored in pairs.values()}
            events = [event for event in events if event not in pairs]
            stored_events = [stored for stored in stored_events if stored["id"] not in taken]
            pairs |= _pair_by_rule(events, stored_events, rule, position)
    return {event: stored for event, stored in pairs.items() if event not in known}


def lookalikes(
    events: Sequence[FileEvent], stored_events: Sequence[StoredEvent], pairs: Mapping[FileEvent, StoredEvent]
) -> dict[FileEvent, StoredEvent]:
    """For the rows that have no stored event, one that no row has and that the row may be a correction of."""
    in_use = [stored for stored in stored_events if not stored["archived_at"]]
    return _pair_by_rules(events, in_use, _LOOKALIKE_RULES, pairs)


def pair_events(
    events: Sequence[FileEvent], stored_events: Sequence[StoredEvent], by_id: Mapping[FileEvent, StoredEvent]
) -> dict[FileEvent, StoredEvent]:
    """The stored event of each row that has one."""
    return {**by_id, **_pair_by_rules(events, stored_events, _RULES, by_id)}
