"""What importing a log file would change in a system. It writes nothing."""

from collections import Counter, defaultdict
from dataclasses import dataclass, field
from datetime import timedelta
from difflib import get_close_matches
from typing import Any

from django.utils.translation import gettext as _

from fmeca.domain.worksheet.structure import general_name
from fmeca.models import System
from fmeca.tabular.reading import Note
from reliability.domain.imports.reading import LogFile, place_key
from reliability.domain.imports.rows import LogRow
from reliability.domain.imports.values import UNITS
from reliability.domain.stops import from_plant_time
from reliability.models import Event, Lifetime, Total

LISTS: dict[str, Any] = {"totals": Total, "lifetimes": Lifetime}
LIST_FIELDS = {"totals": ("hours", "failures", "cost"), "lifetimes": ("hours", "failed", "count")}
#: An element's id or, for one that is new, the names of its subset and itself.
Place = int | tuple[str, str]
Values = dict[str, Any]


@dataclass
class Plan:
    kind: str
    added: list[tuple[Place, Values]] = field(default_factory=list)
    #: Events, by id.
    updated: dict[int, tuple[Place, Values]] = field(default_factory=dict)
    #: The elements whose totals or list of times make way for the file's.
    replaced: list[int] = field(default_factory=list)
    unchanged: int = 0
    differences: list[tuple[str, str, Any, Any]] = field(default_factory=list)


class _Matcher:
    def __init__(self, system: System, log: LogFile, plan: Plan) -> None:
        self.log, self.plan, self.elements = log, plan, defaultdict(list)
        for element in system.elements.filter(archived_at=None).select_related("subset"):
            for key in {place_key(element.name), place_key(element.code)} - {""}:
                self.elements[key].append(element)
        self.modes: dict[tuple[Place, str], set[int]] = defaultdict(set)
        for pk, owner, *names in system.failure_modes.filter(archived_at=None).values_list(
            "pk", "element", "ref", "failure_mode"
        ):
            for name in names:
                self.modes[owner, place_key(name)].add(pk)
        self.general = general_name(system)
        self._unknown: set[tuple[Place, str]] = set()

    def place(self, row: LogRow, name: str) -> Place:
        subset, key = row.texts["subset"], place_key(name)
        found = self.elements.get(key, [])
        found = [element for element in found if place_key(element.subset.name) == place_key(subset)] or found
        if len(found) > 1:
            text = _("“%(name)s” is in several subsets. Add a Subset column, or use the element's code.")
            self.log.errors.append(Note(text % {"name": name}, row.sheet, row.number))
        # The same name in another subset of the file is another element.
        if found and not (subset and self._is_elsewhere(found[0], subset)):
            return int(found[0].pk)
        self.plan.differences.append(("", _("New element"), None, name))
        if len(self.plan.differences) < 200 and (close := get_close_matches(key, self.elements, 1, 0.85)) and not found:
            words = {"name": name, "other": self.elements[close[0]][0].name}
            text = _("“%(name)s” becomes a new element. If it is “%(other)s”, correct it in the file.") % words
            self.log.warnings.append(Note(text, row.sheet, row.number))
        return subset or self.general, name

    def _is_elsewhere(self, element: Any, subset: str) -> bool:
        return place_key(element.subset.name) not in (place_key(subset), place_key(self.general))

    def mode(self, place: Place, row: LogRow) -> int | None:
        name = row.texts["failure_mode"]
        found = self.modes.get((place, place_key(name)), set()) if name else set()
        if name and len(found) != 1 and (place, name) not in self._unknown:
            self._unknown.add((place, name))
            text = _("“%(name)s” is not one failure mode of this element, so it counts for the element alone.")
            self.log.warnings.append(Note(text % {"name": name}, row.sheet, row.number))
        return next(iter(found)) if len(found) == 1 else None


def _event(row: LogRow, mode: int | None) -> Values:
    assert row.start
    start = from_plant_time(row.start)
    end = max(from_plant_time(row.end), start) if row.end else start + timedelta(hours=row.hours)
    texts = [] if mode else [row.texts["failure_mode"]]
    return {
        "failure_mode_id": mode,
        "start": start,
        "end": end,
        "timed": row.timed,
        "repair_hours": row.repair,
        "waiting_hours": row.waiting,
        "cost": row.cost,
        "planned": row.planned,
        "crew": row.texts["crew"],
        "description": "\n".join(filter(None, [*texts, row.texts["description"]])),
        "external_id": row.texts["external_id"],
    }


def _plan_events(system: System, log: LogFile, plan: Plan, events: list[tuple[Place, Values]]) -> None:
    """An event is known by its external id or, without one, by its element, times and description."""
    stored: list[Any] = list(Event.objects.filter(system=system).order_by().values())
    by_id = {event["external_id"]: event for event in stored if event["external_id"]}
    seen: Counter[Any] = Counter((e["element_id"], e["start"], e["end"], e["description"]) for e in stored)
    uses = Counter(values["external_id"] for __, values in events if values["external_id"])
    if repeated := [name for name, times in uses.items() if times > 1]:
        text = _("Ids such as “%(name)s” are on several rows, so those rows are matched by their times.")
        log.warnings.append(Note(text % {"name": repeated[0]}))
    for place, values in events:
        if uses[values["external_id"]] > 1:
            values |= {"description": f"{values['external_id']}\n{values['description']}".strip(), "external_id": ""}
        known, key = by_id.get(values["external_id"]), (place, values["start"], values["end"], values["description"])
        given = {name: value for name, value in values.items() if value not in (None, "")} if known else {}
        if known and (changed := [n for n, value in (given | {"element_id": place}).items() if value != known[n]]):
            plan.updated[known["id"]] = place, given
            for name in changed:
                label = str(Event._meta.get_field(name).verbose_name)  # type: ignore[union-attr]
                plan.differences.append((known["external_id"], label, str(known[name]), str(given.get(name, place))))
        elif known or (not values["external_id"] and seen[key]):
            seen[key] -= not known
            plan.unchanged += 1
        else:
            plan.added.append((place, values))


def _plan_list(system: System, plan: Plan, place: Place, name: str, rows: list[Values]) -> None:
    stored = LISTS[plan.kind].objects.filter(system=system, element=place if isinstance(place, int) else None)
    before = list(stored.values("failure_mode_id", *LIST_FIELDS[plan.kind]))
    if before == rows:
        plan.unchanged += len(rows)
        return
    if before and isinstance(place, int):
        plan.replaced.append(place)
        hours = (round(sum(row["hours"] for row in side), 2) for side in (before, rows))
        plan.differences.append((name, _("Its earlier figures are replaced. Hours"), next(hours), next(hours)))
    plan.added += [(place, row) for row in rows]


def plan_import(system: System, log: LogFile, element: str = "") -> Plan:
    """`element` is for a file that names none."""
    plan = Plan(log.kind)
    if log.other_unit and log.other_unit not in UNITS:
        log.errors.append(
            Note(_("“%(name)s” is not in hours. Convert it to operating hours.") % {"name": log.other_unit})
        )
    if not element and any(not row.texts["element"] for row in log.rows):
        log.errors.append(Note(_("The file names no element. Say which element it is about.")))
        return plan
    matcher, unit, by_place, names = _Matcher(system, log, plan), UNITS.get(log.other_unit, 1), defaultdict(list), {}
    for rows in log.by_element():
        name = rows[0].texts["element"] or element
        place = matcher.place(rows[0], name)
        names[place] = name
        for row in rows:
            mode = matcher.mode(place, row)
            if log.kind == "events":
                by_place[place].append(_event(row, mode))
            elif not row.planned:
                figures = (row.count, row.cost or 0) if log.kind == "totals" else (row.failed, row.count)
                values = dict(zip(LIST_FIELDS[log.kind], (row.hours * unit, *figures), strict=True))
                by_place[place].append({"failure_mode_id": mode} | values)
    if log.kind == "events":
        _plan_events(system, log, plan, [(place, values) for place, found in by_place.items() for values in found])
    for place, found in by_place.items() if log.kind != "events" else ():
        _plan_list(system, plan, place, names[place], found)
    return plan
