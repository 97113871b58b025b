"""Works out the unit of each column of durations in a log file, and asks where hours are not believable."""

from collections import Counter, defaultdict
from collections.abc import Mapping, Sequence
from dataclasses import dataclass, replace
from datetime import timedelta
from itertools import islice, pairwise
from statistics import median

from django.utils.translation import gettext as _

from fmeca.tabular.cells import Row, Value, text_of
from fmeca.tabular.column_questions import column_label
from fmeca.tabular.durations import unit_called
from fmeca.tabular.numbers import read_number
from fmeca.tabular.questions import Answer, Confidence, Question
from fmeca.tabular.vocabulary import simplify
from reliability.domain.imports.columns import Column
from reliability.domain.imports.log_file import LogRow
from reliability.domain.imports.row_cells import BadRow, Notation, RowCells
from reliability.domain.imports.row_times import TimesReader
from reliability.domain.imports.tables import LogTable
from reliability.domain.imports.values import UNITS, VOCABULARY, unit_in

_ROWS_COMPARED = 200
#: The share by which typed downtimes may miss the starts and ends, and still show their unit.
_TOLERANCE = 0.1
_UNIT_HEADINGS = {"unit", "units", "un", "uom", "um", "unite", "unidad", "unidade", "unita", "einheit", "einh"}
_UNIT_HEADINGS |= {"eenheid", "satuan", "单位", "단위"}
#: People round minutes to fives, and seldom hours.
_ROUND_MINUTES = 5
_FEWEST_ROUND_VALUES = 4
#: Hours are doubted if this share of the stops, and at least this many, would last past the element's next one.
_OVERLAP_SHARE = 0.3
_FEWEST_OVERLAPS = 3


def _holds_units(column: Column) -> bool:
    """M, S and D may as well be shifts or sizes, so they need a heading that says otherwise."""
    if column.meaning != "ignore":
        return False
    if not column.mostly(lambda value: unit_called(text_of(value))):
        return False
    if _UNIT_HEADINGS & set(simplify(column.heading.text).split()):
        return True
    return not column.heading.text or column.mostly(lambda value: text_of(value).lower() not in set("msdju"))


def unit_column_of(column: Column, table: LogTable) -> Column | None:
    """The column that names its unit in each row, as SAP's H and MIN. A unit in its own heading comes first."""
    if unit_in(str(column.heading)):
        return None
    by_index = {other.index: other for other in table.columns}
    candidates = [other for other in table.columns if _holds_units(other)]
    for candidate in sorted(candidates, key=lambda other: other.index != column.index + 1):
        before = by_index.get(candidate.index - 1)
        if before is None or before is column or not before.holds_numbers:
            return candidate
    return None


def _usual_unit(unit_column: Column) -> str:
    units = Counter(unit for value in unit_column.filled if (unit := unit_called(text_of(value))))
    return units.most_common(1)[0][0]


def lifetime_unit(column: Column, table: LogTable) -> str:
    """The unit of a column of lifetimes, as `LogFile.lifetime_unit` holds it: empty for hours."""
    heading = str(column.heading)
    if VOCABULARY.contains("other_units", heading):
        return heading
    unit_column = unit_column_of(column, table)
    unit = _usual_unit(unit_column) if unit_column else unit_in(heading)
    if unit is None or unit == "hours":
        return ""
    return unit


@dataclass(frozen=True)
class _Stop:
    """A row's start and end, and the bare number in its column of downtime."""

    entry: LogRow
    typed: float


def _stops(table: LogTable, downtime: Column, notation: Notation) -> list[_Stop]:
    columns = [column for column in table.columns if column.meaning not in ("duration", "repair", "waiting")]
    cells = RowCells(columns, notation)
    times = TimesReader(cells, notation.date_order)

    def stop_in(row: Row) -> _Stop | None:
        typed = read_number(row.get(downtime.index), notation.decimal_marks.get(downtime.index))
        if not typed or typed < 0:
            return None
        entry = LogRow(element=cells.name(row, "element"), unit=cells.name(row, "unit"))
        try:
            times.read(entry, row)
        except BadRow:
            return None
        return _Stop(entry, typed)

    return list(islice(filter(None, map(stop_in, table.rows)), _ROWS_COMPARED))


def _unit_from_starts_and_ends(stops: Sequence[_Stop]) -> str | None:
    """The unit that makes the typed downtimes agree with the starts and ends."""
    ratios = [stop.entry.hours / stop.typed for stop in stops if stop.entry.end and stop.entry.timed]
    if not ratios:
        return None
    hours_per_unit = median(ratios)
    return next((unit for unit, hours in UNITS.items() if abs(hours_per_unit / hours - 1) < _TOLERANCE), None)


def _overlap_as_hours(stops: Sequence[_Stop]) -> bool:
    """Whether an element would often fail again while it is still down."""
    by_element = defaultdict(list)
    for stop in stops:
        if stop.entry.start:
            by_element[stop.entry.element, stop.entry.unit].append((stop.entry.start, stop))

    overlaps = []
    for dated in by_element.values():
        dated.sort(key=lambda pair: pair[0])
        for (start, stop), (next_start, __) in pairwise(dated):
            # With no times of day, the next stop may have begun at the end of its date.
            slack = 0 if stop.entry.timed else UNITS["days"]
            if next_start > start:
                overlaps.append(stop.typed > (next_start - start) / timedelta(hours=1) + slack)
    return sum(overlaps) >= max(_FEWEST_OVERLAPS, _OVERLAP_SHARE * len(overlaps))


def _bare_numbers(values: Sequence[Value]) -> set[float]:
    return {number for value in values if (number := read_number(value))}


def _look_like_minutes(numbers: set[float]) -> bool:
    """As 15, 30, 45 and 90 do. Round hours, such as 10, 20 and 50, are not quarters of an hour."""
    are_round = all(number % _ROUND_MINUTES == 0 for number in numbers)
    in_quarters = sum(number % 15 == 0 for number in numbers)
    return are_round and len(numbers) >= _FEWEST_ROUND_VALUES and in_quarters >= len(numbers) / 2


def _unit_question(column: Column, stops: Sequence[_Stop]) -> Question:
    labels = {"hours": _("hours"), "minutes": _("minutes"), "seconds": _("seconds"), "days": _("days")}
    answers = [Answer(label, "duration_unit", unit) for unit, label in labels.items()]
    words = {"column": column_label(column)}
    if _overlap_as_hours(stops) or (stops and _look_like_minutes(_bare_numbers(column.filled))):
        text = _("%(column)s names no unit, and its numbers do not look like hours. What are they?")
        return Question(text % words, answers)
    text = _("%(column)s names no unit, so it was read as hours.")
    return Question(text % words, answers, Confidence.LIKELY, taken="hours")


def with_units(notation: Notation, table: LogTable, chosen_unit: str | None) -> tuple[Notation, list[Question]]:
    """Adds the unit of each column of durations and lifetimes.

    It is the one in the heading or in a column of units, or else the one that the user chose, or else the one that the
    starts and ends show, or else that of the downtime. Failing all of these it is hours, and there is a question.
    """
    measured = table.columns_meaning("duration", "repair", "waiting", "lifetime")
    unit_columns = {column.index: other for column in measured if (other := unit_column_of(column, table))}
    units = _stated_units(measured, unit_columns)
    questions = []

    downtime_unit = None
    for column in [*table.columns_meaning("duration"), *table.columns_meaning("repair", "waiting")]:
        unit = units.get(column.index) or chosen_unit or downtime_unit
        if not unit and _bare_numbers(column.filled):
            is_dated_downtime = column.meaning == "duration" and table.kind == "events"
            stops = _stops(table, column, notation) if is_dated_downtime else []
            unit = _unit_from_starts_and_ends(stops)
            if not unit:
                questions.append(_unit_question(column, stops))
                unit = "hours"
        units[column.index] = unit or "hours"
        if column.meaning == "duration":
            downtime_unit = unit

    for column in table.columns_meaning("lifetime"):
        units.setdefault(column.index, "hours")
    return replace(notation, units=units, unit_columns=unit_columns), questions


def _stated_units(columns: Sequence[Column], unit_columns: Mapping[int, Column]) -> dict[int, str]:
    in_headings = {column.index: unit for column in columns if (unit := unit_in(str(column.heading)))}
    return in_headings | {index: _usual_unit(unit_column) for index, unit_column in unit_columns.items()}
