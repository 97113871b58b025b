"""What importing totals or lifetimes would change in a system. An element's rows are compared as one list."""

from collections import Counter
from collections.abc import Mapping, Sequence
from dataclasses import dataclass
from itertools import zip_longest
from typing import Any

from django.utils.translation import gettext as _

from fmeca.core.formatting import format_number
from fmeca.models import Import, System
from fmeca.tabular.matches import Choice, Clash, Clashes
from fmeca.tabular.preview import Difference
from reliability.domain.imports.event_differences import DifferenceWriter
from reliability.domain.imports.log_file import LogFile, LogRow
from reliability.domain.imports.matching import ElementRef, Matcher
from reliability.domain.imports.plans import MODELS, Plan, PlannedRow
from reliability.domain.imports.values import UNITS

#: A total's or a lifetime's values, by the names of its columns.
_Values = Mapping[str, Any]


@dataclass
class _ElementList:
    """The totals or the lifetimes that a file gives for one element."""

    name: str
    first_row: LogRow
    rows: list[_Values]

    def figures_of(self, row: _Values) -> tuple[object, ...]:
        """Of a stored row or one of its own: the values that a file can give."""
        return tuple(row[name] for name in self.rows[0])

    def equals(self, stored: Sequence[_Values]) -> bool:
        return list(map(self.figures_of, stored)) == list(map(self.figures_of, self.rows))

    def lacks(self, stored: Sequence[_Values]) -> bool:
        return bool(Counter(map(self.figures_of, stored)) - Counter(map(self.figures_of, self.rows)))

    def is_within(self, stored: Sequence[_Values]) -> bool:
        return not Counter(map(self.figures_of, self.rows)) - Counter(map(self.figures_of, stored))


def _list_values(log: LogFile, row: LogRow, mode_id: int | None) -> _Values:
    hours = row.hours * UNITS.get(log.lifetime_unit, 1)
    if log.kind == "totals":
        return {"failure_mode_id": mode_id, "hours": hours, "failures": row.count, "cost": row.cost or 0}
    return {"failure_mode_id": mode_id, "hours": hours, "failed": row.failed, "count": row.count}


def _match_lists(log: LogFile, matcher: Matcher, default_element: str) -> dict[ElementRef, _ElementList]:
    lists: dict[ElementRef, _ElementList] = {}
    for element, rows in matcher.rows_by_element(default_element):
        name = rows[0].element or default_element
        for row in rows:
            mode_id = matcher.mode_id(element, row)
            if not row.planned:
                lists.setdefault(element, _ElementList(name, row, [])).rows.append(_list_values(log, row, mode_id))
        # A file may call one element both by its name and by its code. The later one is shown.
        if element in lists:
            lists[element].name = name
    return lists


def _total_hours(rows: Sequence[_Values]) -> float:
    return round(sum(float(row["hours"]) for row in rows), 2)


def _list_in_words(rows: Sequence[_Values]) -> str:
    return _("rows: %(count)s, hours: %(hours)s") % {"count": len(rows), "hours": format_number(_total_hours(rows))}


def _row_in_words(row: _Values, writer: DifferenceWriter) -> str:
    if "failures" in row:
        text = _("hours: %(hours)s, failures: %(failures)s, cost: %(cost)s")
    elif row["failed"]:
        text = _("hours: %(hours)s, failures: %(count)s")
    else:
        text = _("hours: %(hours)s, suspensions: %(count)s")
    figures = {name: format_number(row[name]) for name in ("hours", "failures", "cost", "count") if name in row}
    period = _("for another period") if row.get("other_period") else ""
    return ", ".join(filter(None, [writer.mode_name(row["failure_mode_id"]), text % figures, period]))


def _differences(listed: _ElementList, stored: Sequence[_Values], writer: DifferenceWriter) -> list[Difference]:
    """The hours in all, then each row that goes, beside one that comes."""
    label = _("Its earlier figures are replaced. Hours")
    differences = [Difference(listed.name, label, _total_hours(stored), _total_hours(listed.rows))]
    before = Counter(_row_in_words(row, writer) for row in stored)
    after = Counter(_row_in_words(row, writer) for row in listed.rows)
    changed = zip_longest((before - after).elements(), (after - before).elements())
    return differences + [Difference(listed.name, _("Row"), old, new) for old, new in changed]


def _rows_added_beside_others(system: System, log_kind: str) -> set[int]:
    """The ids of the rows of the imports in which someone chose to keep both."""
    imports = Import.objects.filter(system=system, state=Import.State.DONE, options__has_key="matches")
    ids = set()
    for answers, kind, added in imports.values_list("options__matches", "undo__kind", "undo__added"):
        if kind == log_kind and Choice.ADD in answers.values():
            ids.update(added)
    return ids


def _choose(listed: _ElementList, stored: Sequence[_Values], clashes: Clashes) -> Choice:
    if not stored:
        return Choice.ADD
    if not listed.lacks(stored):
        return Choice.UPDATE
    row = listed.first_row
    return clashes.settle(
        Clash(listed.name, _list_in_words(stored), _list_in_words(listed.rows), row.sheet, row.number)
    )


def plan_lists(
    system: System, log: LogFile, matcher: Matcher, default_element: str, answers: Mapping[str, str]
) -> Plan:
    """The file's totals or lifetimes for an element replace those that are stored for it, unless someone says not."""
    writer = DifferenceWriter(system)
    clashes = Clashes(answers, presumed=Choice.UPDATE)
    added_beside_others = _rows_added_beside_others(system, log.kind)
    added = []
    replaced_elements = []
    differences = []
    unchanged = 0
    for element, listed in _match_lists(log, matcher, default_element).items():
        element_id = element if isinstance(element, int) else None
        stored = list(MODELS[log.kind].objects.filter(system=system, element=element_id).values())
        was_added = listed.is_within([row for row in stored if row["id"] in added_beside_others])
        if listed.equals(stored) or (was_added and Choice.UPDATE not in answers.values()):
            unchanged += len(listed.rows)
            continue

        choice = _choose(listed, stored, clashes)
        if choice == Choice.ADD and listed.is_within(stored):
            unchanged += len(listed.rows)
        elif choice != Choice.SKIP:
            added += [PlannedRow(element, values) for values in listed.rows]
        if choice == Choice.UPDATE and element_id:
            replaced_elements.append(element_id)
            differences += _differences(listed, stored, writer)
    clashes.report(log)
    return Plan(
        log.kind, added=added, replaced_elements=replaced_elements, unchanged=unchanged, differences=differences
    )
