"""Settles which column has the downtime, by comparing it with the starts and ends and with its rivals."""

from collections.abc import Sequence
from statistics import median

from django.utils.translation import gettext as _

from fmeca.tabular.cells import Value, number_of
from fmeca.tabular.column_questions import column_label
from fmeca.tabular.dates import date_order
from fmeca.tabular.questions import Confidence
from fmeca.tabular.vocabulary import STRONG
from reliability.domain.imports.columns import Column, column_meaning, meanings
from reliability.domain.imports.recognition.claims import heading_fit, may_mean, preference
from reliability.domain.imports.recognition.doubts import Choice, Doubt
from reliability.domain.imports.values import (
    UNITS,
    hours_in,
    hours_point_minutes,
    names_hours_point_minutes,
    read_moment,
    unit_in,
)
from reliability.domain.imports.work_words import heads_planned_time

#: Two lengths agree within this many hours, plus this share.
_ROUNDING_HOURS = 0.051
_TOLERANCE = 0.1
#: With fewer rows, a disagreement may be a slip, and each row gets its own warning.
_FEWEST_ROWS_COMPARED = 3
#: So many stops would hardly all last 0 or 1 hour.
_FEWEST_FLAGS = 6
_LONGEST_USUAL_HOURS = 500
_HOURS_IN_A_DAY = 24
#: An end under one of these is that of the work or of its record, which may go on after the stop.
_PAPERWORK_TOPICS = ("actual", "work", "order", "repair", "report", "created")

#: Hours for each row of the sample. None where a row has none.
_Lengths = list[float | None]


def _spans(columns: Sequence[Column]) -> _Lengths:
    """From each start to its end, where that has a time of day."""
    start = column_meaning(columns, "start")
    if start is None:
        return []
    order = date_order(start.filled) or "dmy"

    def values(meaning: str) -> Sequence[Value | None]:
        column = column_meaning(columns, meaning)
        return column.values if column else [None] * len(start.values)

    spans: _Lengths = []
    for day, clock, end_day, end_clock in zip(*map(values, ("start", "start_time", "end", "end_time")), strict=True):
        began = read_moment(day, clock, order)
        ended = read_moment(end_day or day, end_clock, order) if end_day or end_clock else None
        if not (began and ended and ended.timed):
            spans.append(None)
            continue
        hours = (ended.at - began.at).total_seconds() / 3600
        spans.append(hours if end_day else hours % _HOURS_IN_A_DAY)
    return spans


def _length_in_hours_point_minutes(value: Value | None, heading: str) -> float | None:
    number = number_of(value)
    return hours_in(value, "hours") if number is None else hours_point_minutes(number, heading)


def _readings(column: Column) -> list[_Lengths]:
    """Its lengths in each unit that it could have, with the likeliest first."""
    if names_hours_point_minutes(column.full_heading):
        return [[_length_in_hours_point_minutes(value, column.full_heading) for value in column.values]]
    named_unit = unit_in(str(column.heading))
    return [[hours_in(value, unit) for value in column.values] for unit in ([named_unit] if named_unit else UNITS)]


def _compared(first: _Lengths, second: _Lengths) -> list[tuple[float, float]]:
    """A length of 0 is often one that nobody entered."""
    return [(one, other) for one, other in zip(first, second, strict=False) if one and other]


def _are_close(one: float, other: float) -> bool:
    return abs(one - other) <= _ROUNDING_HOURS + _TOLERANCE * max(one, other)


def _agrees(column: Column, lengths: _Lengths) -> bool:
    """On most rows or in their sum, in some unit."""
    for reading in _readings(column):
        pairs = _compared(reading, lengths)
        if sum(_are_close(*pair) for pair in pairs) > len(pairs) / 2:
            return True
        if pairs and _are_close(sum(one for one, __ in pairs), sum(other for __, other in pairs)):
            return True
    return False


def _fill_other_rows(one: Column, other: Column) -> bool:
    """As mechanical and electrical minutes do, however close they are on the rows that have both."""
    if unit_in(str(one.heading)) != unit_in(str(other.heading)):
        return False
    rows = {(bool(first), bool(second)) for first, second in zip(_readings(one)[0], _readings(other)[0], strict=True)}
    return {(True, False), (False, True)} <= rows


def _say_the_same(one: Column, other: Column) -> bool:
    if _fill_other_rows(one, other):
        return False
    return _agrees(one, _readings(other)[0]) or _agrees(other, _readings(one)[0])


def _equals_of(columns: Sequence[Column], downtime: Column) -> list[Column]:
    """It, and the free columns whose headings name a downtime as well."""

    def standing(column: Column) -> tuple[bool, int]:
        return heading_fit(column, "duration") >= STRONG, preference(column, "duration")

    others = [column for column in columns if column.is_free and may_mean(column, "duration")]
    others = [column for column in others if not heads_planned_time(column.full_heading)]
    equals = [downtime, *(column for column in others if standing(column) == standing(downtime))]
    return [column for column in equals if column.topics.has("unplanned")] or equals


def gather_downtime_parts(columns: Sequence[Column]) -> None:
    """A column that is chosen as one part of the downtime brings its rivals with it."""
    for part in [column for column in columns if column.meaning == "duration_part"]:
        rivals = [column for column in _equals_of(columns, part) if not _say_the_same(column, part)]
        for column in (part, *rivals):
            column.settle("duration")
            column.chosen = True


def _doubt_of_rivals(downtime: Column, rivals: Sequence[Column]) -> Doubt:
    candidates = [downtime, *rivals]
    words = {"columns": ", ".join(map(column_label, candidates)), "name": meanings()["duration"]}
    choices = [Choice(column_label(column), column, "duration") for column in candidates]
    choices.append(Choice(_("Add them up"), downtime, "duration_part"))
    return Doubt(_("Each of %(columns)s could be “%(name)s”. Which one is?") % words, choices, Confidence.UNKNOWN)


def _settle_rivals(columns: Sequence[Column], downtime: Column, spans: _Lengths) -> tuple[Column, list[Column]]:
    """Returns the column that has the downtime, and its rivals: those that fit as well, and say something else."""
    equals = _equals_of(columns, downtime)
    equals = [column for column in equals if _agrees(column, spans)] or equals

    best = max(equals, key=lambda column: unit_in(str(column.heading)) is not None)
    confidence = downtime.confidence
    downtime.settle("ignore")
    best.settle("duration", confidence)
    if any(spans):
        return best, []
    return best, [column for column in equals if column is not best and not _say_the_same(column, best)]


def _settle_disagreement(columns: Sequence[Column], downtime: Column) -> Doubt | None:
    """For a downtime that is not the time from the start to the end. What someone has chosen prevails."""
    ends = [column for column in columns if column.meaning in ("end", "end_time")]
    end = column_meaning(columns, "end") or ends[0]
    if any(column.chosen for column in ends) or not (downtime.chosen or heading_fit(downtime, "duration") >= STRONG):
        if not downtime.chosen:
            downtime.meaning = "ignore"
        return None

    words = {"downtime": column_label(downtime), "end": column_label(end)}
    choices = [Choice(words["downtime"], downtime, "duration"), Choice(words["end"], end, end.meaning)]
    moments = [column for column in columns if column.meaning in ("start", "end")]
    may_be_an_estimate = not downtime.chosen and not downtime.topics.has("stop", "fault", "loss", "actual")
    if may_be_an_estimate and end.topics.has("actual"):  # as Maximo's "Duration" is
        downtime.settle("ignore")
        text = _("Each stop was taken to last until %(end)s, which does not agree with %(downtime)s.")
        return Doubt(text % words, choices[::-1])
    if not downtime.chosen and not any(column.topics.has(*_PAPERWORK_TOPICS) for column in moments):
        text = _("On most rows, %(downtime)s is not the time from the start to %(end)s. Which gives the downtime?")
        return Doubt(text % words, choices, Confidence.UNKNOWN)

    for column in ends:
        column.meaning = "ignore"
        column.rivals = []
    if downtime.chosen:
        return None
    text = _("The downtime was taken from %(downtime)s, which is not the time from the start to %(end)s.")
    return Doubt(text % words, choices)


def names_only_a_time(column: Column) -> bool:
    """Such as "Hours", "min", "Total time" or "Failure time (min)", which may be a downtime or a life."""
    topics = column.topics
    names_length = topics.has("time_unit") or topics.names >= {"total", "time"}
    return names_length and topics.are_only("time_unit", "time", "total", "fault")


def find_bare_unit(columns: Sequence[Column]) -> None:
    """A column that is called only by its unit is downtime beside dated stops, or beside elements that come once."""
    unsettled = [column for column in columns if not column.chosen and column.meaning in ("ignore", "lifetime")]
    bare = next((column for column in unsettled if names_only_a_time(column) and column.holds_durations), None)
    if bare is None or column_meaning(columns, "duration"):
        return

    element = column_meaning(columns, "element")
    may_be_totals = element is not None and element.is_unique and not column_meaning(columns, "status")
    if column_meaning(columns, "start"):
        bare.settle("duration", Confidence.SURE if bare.topics.are_only("time_unit") else Confidence.LIKELY)
    elif may_be_totals and (bare.is_called("hours") or bare.is_called("minutes")):
        bare.settle("duration")


def _find_time_to_repair(columns: Sequence[Column]) -> None:
    """On the row of one stop, what is called MTTR is that stop's own time to repair."""
    has_length = any(column.meaning in ("repair", "end", "end_time") for column in columns)
    if has_length or not column_meaning(columns, "start") or column_meaning(columns, "count"):
        return
    for column in columns:
        if column.is_free and column.topics.has("mttr") and column.holds_durations:
            column.settle("repair", Confidence.LIKELY)
            return


def _may_be_a_flag(downtime: Column) -> bool:
    """Maximo's "downtime" is 1 where the work needs a stop, and 0 where it does not."""
    has_unit = unit_in(str(downtime.heading)) is not None
    return not downtime.chosen and not has_unit and {number_of(value) for value in downtime.filled} == {0, 1}


def _is_too_long_to_guess(downtime: Column) -> bool:
    """As the readings of an hour meter are."""
    lengths = [hours for hours in _readings(downtime)[0] if hours]
    return bool(lengths) and median(lengths) > _LONGEST_USUAL_HOURS


def settle_downtime(columns: Sequence[Column]) -> list[Doubt]:
    downtime = column_meaning(columns, "duration")
    if downtime is None:
        _find_time_to_repair(columns)
        return []
    if sum(column.meaning == "duration" for column in columns) > 1:  # Someone has chosen to add them up.
        return []
    spans = _spans(columns)
    if _may_be_a_flag(downtime) and not _agrees(downtime, spans):
        if any(spans):
            downtime.settle("ignore")
        elif len(downtime.filled) >= _FEWEST_FLAGS:
            downtime.confidence = Confidence.UNKNOWN
            text = _("%(column)s has only 0 and 1, which may mean no and yes. Is it the length of each stop?")
            downtime.doubt = text % {"column": column_label(downtime)}
        return []
    if not downtime.chosen and may_mean(downtime, "duration"):
        downtime, rivals = _settle_rivals(columns, downtime, spans)
        if rivals:
            downtime.settle("duration")
            return [_doubt_of_rivals(downtime, rivals)]

    if _agrees(downtime, spans):
        downtime.confidence = Confidence.SURE
        return []
    if downtime.confidence == Confidence.LIKELY and _is_too_long_to_guess(downtime):
        downtime.confidence = Confidence.UNKNOWN
    if len(_compared(_readings(downtime)[0], spans)) < _FEWEST_ROWS_COMPARED:
        return []
    doubt = _settle_disagreement(columns, downtime)
    return [doubt] if doubt else []
