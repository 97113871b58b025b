"""What importing a log file would change in a system. It writes nothing."""

from collections import Counter, defaultdict
from collections.abc import Mapping, Sequence
from dataclasses import dataclass, field, replace
from datetime import datetime, timedelta
from typing import Any, TypedDict

from django.db.models import Field
from django.utils.translation import gettext as _

from fmeca.models import System
from fmeca.tabular.preview import Difference
from fmeca.tabular.reading import Note
from reliability.domain.imports.log_file import LogFile, LogRow
from reliability.domain.imports.matching import ElementRef, Matcher, NewElement
from reliability.domain.imports.values import UNITS
from reliability.domain.plant_time import from_plant_time
from reliability.models import Event, Lifetime, Total

#: The model that stores each kind of log. Its type is open, because callers treat the three alike.
MODELS: dict[str, Any] = {"events": Event, "totals": Total, "lifetimes": Lifetime}


class _EventValues(TypedDict):
    failure_mode_id: int | None
    start: datetime
    end: datetime
    timed: bool
    repair_hours: float | None
    waiting_hours: float | None
    cost: float | None
    planned: bool
    crew: str
    description: str
    external_id: str


class _TotalValues(TypedDict):
    failure_mode_id: int | None
    hours: float
    failures: int
    cost: float


class _LifetimeValues(TypedDict):
    failure_mode_id: int | None
    hours: float
    failed: bool
    count: int


@dataclass(frozen=True, slots=True)
class PlannedRow:
    """An event, a total or a lifetime to be stored."""

    element: ElementRef
    #: By the name of the model's field.
    values: Mapping[str, object]


@dataclass(frozen=True)
class Plan:
    #: "events", "totals" or "lifetimes".
    kind: str
    added: Sequence[PlannedRow] = ()
    #: What stored events become, by their ids.
    updated: Mapping[int, PlannedRow] = field(default_factory=dict)
    #: The ids of the elements whose totals or list of times make way for the file's.
    replaced_elements: Sequence[int] = ()
    #: How many of the file's rows are already stored.
    unchanged: int = 0
    differences: Sequence[Difference] = ()


def _event_values(row: LogRow, mode_id: int | None) -> _EventValues:
    assert row.start
    start = from_plant_time(row.start)
    # A change of clocks could put the end before the start.
    end = max(from_plant_time(row.end), start) if row.end else start + timedelta(hours=row.hours)
    # A failure mode that was not matched is kept as text.
    lines = [row.description] if mode_id else [row.failure_mode, row.description]
    return {
        "failure_mode_id": mode_id,
        "start": start,
        "end": end,
        "timed": row.timed,
        "repair_hours": row.repair_hours,
        "waiting_hours": row.waiting_hours,
        "cost": row.cost,
        "planned": row.planned,
        "crew": row.crew,
        "description": "\n".join(filter(None, lines)),
        "external_id": row.external_id,
    }


def _list_values(log: LogFile, row: LogRow, mode_id: int | None) -> _TotalValues | _LifetimeValues:
    hours = row.hours * UNITS.get(log.lifetime_unit, 1)
    if log.kind == "totals":
        return _TotalValues(failure_mode_id=mode_id, hours=hours, failures=row.count, cost=row.cost or 0)
    return _LifetimeValues(failure_mode_id=mode_id, hours=hours, failed=row.failed, count=row.count)


def _match_events(log: LogFile, matcher: Matcher, default_element: str) -> list[tuple[ElementRef, _EventValues]]:
    by_element: dict[ElementRef, list[_EventValues]] = defaultdict(list)
    for rows in log.by_element():
        element = matcher.element(rows[0], rows[0].element or default_element)
        by_element[element] += [_event_values(row, matcher.mode_id(element, row)) for row in rows]
    return [(element, values) for element, events in by_element.items() for values in events]


def _set_aside_repeated_ids(log: LogFile, events: list[_EventValues]) -> None:
    """An external id that is on several rows identifies none of them, so it moves into their descriptions."""
    uses = Counter(event["external_id"] for event in events if event["external_id"])
    repeated = [external_id for external_id, count in uses.items() if count > 1]
    if not repeated:
        return
    text = _("Ids such as “%(name)s” are on several rows, so those rows are matched by their times.")
    log.warnings.append(Note(text % {"name": repeated[0]}))

    for event in events:
        if uses[event["external_id"]] > 1:
            event["description"] = f"{event['external_id']}\n{event['description']}".strip()
            event["external_id"] = ""


def _label_of(field_name: str) -> str:
    model_field = Event._meta.get_field(field_name)
    assert isinstance(model_field, Field)
    return str(model_field.verbose_name)


def _event_differences(stored: Mapping[str, object], update: PlannedRow) -> list[Difference]:
    element = tuple(update.element) if isinstance(update.element, NewElement) else update.element
    differences = []
    for name, value in {**update.values, "element_id": element}.items():
        if value != stored[name]:
            differences.append(Difference(str(stored["external_id"]), _label_of(name), str(stored[name]), str(value)))
    return differences


def _plan_events(system: System, log: LogFile, matcher: Matcher, default_element: str) -> Plan:
    """An event is known by its external id or, without one, by its element, times and description."""
    events = _match_events(log, matcher, default_element)
    _set_aside_repeated_ids(log, [values for __, values in events])

    stored_events = list(Event.objects.filter(system=system).order_by().values())
    stored_by_id = {event["external_id"]: event for event in stored_events if event["external_id"]}
    # Counted, so that each stored event answers for only one of several identical rows.
    unmatched: Counter[tuple[ElementRef, datetime, datetime, str]] = Counter(
        (event["element_id"], event["start"], event["end"], event["description"]) for event in stored_events
    )

    added = []
    updated = {}
    differences = []
    for element, values in events:
        identity = (element, values["start"], values["end"], values["description"])
        if stored := stored_by_id.get(values["external_id"]):
            # A blank cell leaves the stored value as it is.
            update = PlannedRow(element, {name: value for name, value in values.items() if value not in (None, "")})
            if changes := _event_differences(stored, update):
                updated[stored["id"]] = update
                differences += changes
        elif not values["external_id"] and unmatched[identity]:
            unmatched[identity] -= 1
        else:
            added.append(PlannedRow(element, values))

    unchanged = len(events) - len(added) - len(updated)
    return Plan(log.kind, added=added, updated=updated, unchanged=unchanged, differences=differences)


@dataclass
class _ElementList:
    """The totals or the lifetimes that a file gives for one element."""

    name: str
    rows: list[_TotalValues | _LifetimeValues]


def _match_lists(log: LogFile, matcher: Matcher, default_element: str) -> dict[ElementRef, _ElementList]:
    lists: dict[ElementRef, _ElementList] = {}
    for rows in log.by_element():
        name = rows[0].element or default_element
        element = matcher.element(rows[0], name)
        for row in rows:
            mode_id = matcher.mode_id(element, row)
            if not row.planned:
                lists.setdefault(element, _ElementList(name, [])).rows.append(_list_values(log, row, mode_id))
        # A file may call one element both by its name and by its code. The later one is shown.
        if element in lists:
            lists[element].name = name
    return lists


def _total_hours(rows: Sequence[_TotalValues | _LifetimeValues]) -> float:
    return round(sum(row["hours"] for row in rows), 2)


def _plan_lists(system: System, log: LogFile, matcher: Matcher, default_element: str) -> Plan:
    """The file's totals or lifetimes for an element replace all of those that are stored for it."""
    added = []
    replaced_elements = []
    differences = []
    unchanged = 0
    for element, listed in _match_lists(log, matcher, default_element).items():
        element_id = element if isinstance(element, int) else None
        field_names = list(listed.rows[0])
        stored = list(MODELS[log.kind].objects.filter(system=system, element=element_id).values(*field_names))
        if stored == listed.rows:
            unchanged += len(stored)
            continue

        added += [PlannedRow(element, values) for values in listed.rows]
        if stored and element_id:
            replaced_elements.append(element_id)
            label = _("Its earlier figures are replaced. Hours")
            differences.append(Difference(listed.name, label, _total_hours(stored), _total_hours(listed.rows)))
    return Plan(
        log.kind, added=added, replaced_elements=replaced_elements, unchanged=unchanged, differences=differences
    )


def plan_import(system: System, log: LogFile, default_element: str = "") -> Plan:
    """Works out what importing the file would change.

    `default_element` is for a file that names none. Problems are added to the log's warnings and errors.
    """
    if log.lifetime_unit and log.lifetime_unit not in UNITS:
        text = _("“%(name)s” is not in hours. Convert it to operating hours.")
        log.errors.append(Note(text % {"name": log.lifetime_unit}))
    if log.needs_element and not default_element:
        log.errors.append(Note(_("The file names no element. Say which element it is about.")))
        return Plan(log.kind)

    matcher = Matcher(system, log)
    if log.kind == "events":
        plan = _plan_events(system, log, matcher, default_element)
    else:
        plan = _plan_lists(system, log, matcher, default_element)

    new_elements = [Difference("", _("New element"), None, element.name) for element in matcher.new_elements]
    return replace(plan, differences=[*new_elements, *plan.differences])
