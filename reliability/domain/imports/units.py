"""Works out the unit of each column of durations in a log file."""

from statistics import median

from django.utils.translation import gettext as _

from fmeca.tabular.cells import number_of
from fmeca.tabular.reading import Note
from reliability.domain.imports.columns import Column
from reliability.domain.imports.log_file import LogFile
from reliability.domain.imports.row_cells import BadRow
from reliability.domain.imports.rows import RowReader
from reliability.domain.imports.tables import LogTable
from reliability.domain.imports.values import UNITS, VOCABULARY, unit_in

_ROWS_COMPARED = 200
#: The share by which typed downtimes may miss the starts and ends, and still show their unit.
_TOLERANCE = 0.1


def lifetime_unit(column: Column) -> str:
    """The unit of a column of lifetimes, as `LogFile.lifetime_unit` holds it: empty for hours."""
    heading = str(column.heading)
    if VOCABULARY.contains("other_units", heading):
        return heading
    unit = unit_in(heading)
    if unit is None or unit == "hours":
        return ""
    return unit


def _unit_from_starts_and_ends(table: LogTable, date_order: str) -> str | None:
    """The unit that makes the typed downtimes agree with the starts and ends."""
    downtime = table.columns_meaning("duration")[0]
    other_columns = [column for column in table.columns if column is not downtime]
    reader = RowReader(other_columns, date_order, units={})

    ratios = []
    for row in table.rows[:_ROWS_COMPARED]:
        try:
            event = reader.read_event(row)
        except BadRow:
            continue
        typed = number_of(row.get(downtime.index))
        if typed and event.end and event.timed:
            ratios.append(event.hours / typed)
    if not ratios:
        return None

    hours_per_unit = median(ratios)
    return next((unit for unit, hours in UNITS.items() if abs(hours_per_unit / hours - 1) < _TOLERANCE), None)


def _warn_of_no_unit(log: LogFile, column: Column) -> None:
    if any(number_of(value) is not None for value in column.filled):
        text = _(
            "“%(name)s” names no unit, so it was read as hours. If it is minutes, say so under "
            "“Durations with no unit” (duration_unit in the API)."
        )
        log.warnings.append(Note(text % {"name": str(column.heading)}))


def duration_units(log: LogFile, table: LogTable, date_order: str, chosen_unit: str | None) -> dict[str, str]:
    """The unit of each column of durations, by its meaning.

    It is the one in the heading, or else the one that the user chose, or else that of the downtime. Failing all of
    these it is hours, and the log gets a warning.
    """
    units: dict[str, str] = {}
    for column in [*table.columns_meaning("duration"), *table.columns_meaning("repair", "waiting")]:
        unit = unit_in(str(column.heading)) or chosen_unit or units.get("duration")
        if not unit and column.meaning == "duration" and table.kind == "events":
            unit = _unit_from_starts_and_ends(table, date_order)
        if not unit:
            _warn_of_no_unit(log, column)
        units[column.meaning] = unit or "hours"

    # Lifetimes stay in the file's own unit until they are imported, so they are read with no conversion.
    units["lifetime"] = "hours"
    return units
