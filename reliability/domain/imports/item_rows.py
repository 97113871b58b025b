"""Joins the rows of one notification. SAP's list of items repeats the stop for each damaged part."""

from collections import defaultdict
from collections.abc import Sequence

from django.utils.translation import gettext as _

from fmeca.core import limits
from fmeca.tabular.reading import Note
from reliability.domain.imports.log_file import LogFile, LogRow
from reliability.domain.imports.tables import LogTable


def _join(first: LogRow, items: Sequence[LogRow]) -> None:
    """`items` are all the notification's rows. A cost that is the same on each of them is that of the whole."""
    modes = [item.failure_mode for item in items if item.failure_mode]
    first.failure_mode = next(iter(modes), "")
    lines = [line for item in items for line in item.description.splitlines()]
    other_modes = [mode for mode in modes if mode != first.failure_mode]
    first.description = "\n".join(dict.fromkeys([*lines, *other_modes]))[: limits.TEXT]

    costs = [item.cost for item in items if item.cost]
    if costs:
        first.cost = sum(costs) if len(set(costs)) > 1 else costs[0]


def join_item_rows(log: LogFile, table: LogTable, rows: Sequence[LogRow]) -> list[LogRow]:
    """One row for each stop. The others are named in the log's skipped rows."""
    if not any(column.topics.has("notification") for column in table.columns_meaning("external_id")):
        return list(rows)

    items_by_stop: dict[object, list[LogRow]] = defaultdict(list)
    for row in rows:
        stop = (row.external_id, row.element, row.unit, row.start, row.end, row.hours, row.planned)
        items_by_stop[stop if row.external_id else row.number].append(row)

    text = _("It is a further item of “%(id)s”, whose stop counts once.")
    for first, *further in items_by_stop.values():
        if further:
            _join(first, [first, *further])
        log.skipped += [Note(text % {"id": row.external_id}, row.sheet, row.number) for row in further]
    return [items[0] for items in items_by_stop.values()]
