"""What a log file adds up to by itself, with no system's shifts or observation period."""

from collections.abc import Sequence

from django.utils.translation import gettext_noop

from fmeca.tabular.preview import Figure
from fmeca.tabular.reading import Note
from reliability.domain.imports.file_stoppages import merge_notes, stale_stop_notes, stoppages_in
from reliability.domain.imports.log_file import LogFile, LogRow
from reliability.maths.pareto import ParetoItem, total_failures, total_hours


def _item(first_row: LogRow, hours: float, failures: int, cost: float) -> ParetoItem:
    name = " › ".join(filter(None, [first_row.subset, first_row.element]))
    return ParetoItem(name=name or "All", hours=round(hours, 6), failures=failures, cost=round(cost, 6))


def _dated_item(rows: Sequence[LogRow]) -> ParetoItem:
    stoppages = stoppages_in(rows)
    hours = sum(stoppage.end - stoppage.start for stoppage in stoppages)
    cost = sum(stop.cost for stoppage in stoppages for stop in stoppage.stops)
    return _item(rows[0], hours, len(stoppages), cost)


def _totals_item(rows: Sequence[LogRow]) -> ParetoItem:
    totals = [row for row in rows if not row.planned]
    hours = sum(row.hours for row in totals)
    cost = sum(row.cost or 0 for row in totals)
    return _item(rows[0], hours, sum(row.count for row in totals), cost)


def element_totals(log: LogFile) -> list[ParetoItem]:
    """The failures of each element, in a file of dated stops or of totals."""
    item_of = _dated_item if log.kind == "events" else _totals_item
    return [item_of(rows) for rows in log.by_element()]


def merged_rows(log: LogFile) -> list[Note]:
    """Names the rows that `element_totals` counts as one failure, and first the open stops that cause it."""
    if log.kind != "events":
        return []
    stale = [note for rows in log.by_element() for note in stale_stop_notes(rows)]
    return stale + [note for rows in log.by_element() for note in merge_notes(rows, stoppages_in(rows))]


def _lifetime_totals(rows: Sequence[LogRow]) -> list[Figure]:
    times = [row.hours for row in rows]
    return [
        Figure("failures", gettext_noop("Failures"), sum(row.count for row in rows if row.failed)),
        Figure("suspensions", gettext_noop("Suspensions"), sum(row.count for row in rows if not row.failed)),
        Figure("shortest", gettext_noop("Shortest time"), round(min(times), 2)),
        Figure("longest", gettext_noop("Longest time"), round(max(times), 2)),
    ]


def log_totals(log: LogFile) -> list[Figure]:
    if not log.rows:
        return []
    if log.kind == "lifetimes":
        return _lifetime_totals(log.rows)

    items = element_totals(log)
    totals = [
        Figure("failures", gettext_noop("Failures"), total_failures(items)),
        Figure("downtime_hours", gettext_noop("Downtime (h)"), round(total_hours(items), 2)),
        Figure("planned", gettext_noop("Rows of planned work"), sum(1 for row in log.rows if row.planned)),
        Figure("elements", gettext_noop("Elements"), len(items)),
    ]
    if cost := sum(item.cost for item in items):
        totals.append(Figure("cost", gettext_noop("Cost of failures"), round(cost, 2)))
    if starts := [row.start for row in log.rows if row.start]:
        totals.append(Figure("first_date", gettext_noop("First date"), min(starts).date().isoformat()))
        totals.append(Figure("last_date", gettext_noop("Last date"), max(starts).date().isoformat()))
    return totals
