"""What importing a log file would change in a system. It writes nothing."""

from collections.abc import Sequence
from dataclasses import dataclass, replace
from typing import TypedDict

from django.db.models import QuerySet
from django.utils.text import Truncator
from django.utils.translation import gettext as _

from fmeca.models import System
from fmeca.tabular.preview import Difference
from fmeca.tabular.reading import Note
from reliability.domain.imports.event_planning import plan_events
from reliability.domain.imports.log_file import LogFile, LogRow
from reliability.domain.imports.matching import ElementRef, Matcher
from reliability.domain.imports.plans import MODELS, Plan, PlannedRow
from reliability.domain.imports.values import UNITS
from reliability.models import Event, Total

_MAX_NAMES_LENGTH = 200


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


def _list_values(log: LogFile, row: LogRow, mode_id: int | None) -> _TotalValues | _LifetimeValues:
    hours = row.hours * UNITS.get(log.lifetime_unit, 1)
    if log.kind == "totals":
        return _TotalValues(failure_mode_id=mode_id, hours=hours, failures=row.count, cost=row.cost or 0)
    return _LifetimeValues(failure_mode_id=mode_id, hours=hours, failed=row.failed, count=row.count)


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


def _warn_of_totals_beside_stops(system: System, log: LogFile, plan: Plan) -> None:
    others: QuerySet[Total] | QuerySet[Event]
    if plan.kind == "events":
        others = Total.objects.filter(system=system)
        text = _("These elements also have totals, which are not added to dated stops: %(names)s")
    elif plan.kind == "totals":
        others = Event.objects.filter(system=system, archived_at=None, planned=False)
        text = _("These elements also have dated stops, to which totals are not added: %(names)s")
    else:
        return

    arriving = {row.element for row in plan.added if not row.values.get("planned")}
    elements = others.order_by().values_list("element", "element__name").distinct()
    if names := sorted(name for element_id, name in elements if element_id in arriving):
        log.warnings.append(Note(text % {"names": Truncator(", ".join(names)).chars(_MAX_NAMES_LENGTH)}))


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
        plan = plan_events(system, log, matcher, default_element)
    else:
        plan = _plan_lists(system, log, matcher, default_element)

    _warn_of_totals_beside_stops(system, log, plan)
    log.sort_warnings()

    used = plan.elements
    new_elements = [Difference("", _("New element"), None, new.name) for new in matcher.new_elements if new in used]
    return replace(plan, differences=[*new_elements, *plan.differences])
