"""Notices a table that has a log's columns but is something else: readings, a register, or a record of production."""

from collections.abc import Sequence
from dataclasses import replace

from django.utils.translation import gettext as _

from fmeca.tabular.column_questions import column_label
from fmeca.tabular.questions import Confidence
from reliability.domain.imports.columns import Column, column_meaning
from reliability.domain.imports.recognition.doubts import Choice, Doubt
from reliability.domain.imports.values import hours_in

_OTHER_TOPICS = ("reading", "register", "production", "other_date")
_STOP_TOPICS = ("fault", "stop", "repair", "reason", "cause", "notification", "order", "work", "loss")
#: Any log may have numbers under these.
_USUAL_NUMBERS = ("calendar", "date", "id", "cost", "money", "rating", "person", "span", "stop", "repair", "mttr")
#: This many unused columns are a sign of another kind of table: those with such a topic, or any with numbers.
_TELLING_HEADINGS = 2
_TELLING_NUMBERS = 4
#: Where more of the rows than this have a downtime of 0, they are periods, not stops.
_IDLE_SHARE = 0.25


def _signs(columns: Sequence[Column]) -> list[Column]:
    """The unused columns that suggest another kind of table. Empty if there are too few."""
    unused = [column for column in columns if column.meaning == "ignore" and column.filled]
    named = [column for column in unused if column.topics.has(*_OTHER_TOPICS)]
    if len(named) >= _TELLING_HEADINGS:
        return named
    numeric = [column for column in unused if column.holds_numbers and not column.topics.has(*_USUAL_NUMBERS)]
    if len(numeric) >= _TELLING_NUMBERS:
        return numeric
    used = [column for column in columns if column.meaning not in ("ignore", "element", "subset")]
    return named if len(used) == 1 else []


def _is_often_zero(downtime: Column) -> bool:
    return downtime.share(lambda value: hours_in(value, "hours") == 0) > _IDLE_SHARE


def _has_downtime_throughout(columns: Sequence[Column]) -> bool:
    downtime = column_meaning(columns, "duration")
    return downtime is not None and downtime.topics.has("stop") and not _is_often_zero(downtime)


def _describes_stops(columns: Sequence[Column], signs: Sequence[Column]) -> bool:
    used = [column for column in columns if column.meaning != "ignore"]
    telling = {column.meaning for column in used if column.topics.has(*_STOP_TOPICS)}
    if telling & {"external_id", "start", "end"}:
        return True
    if sum(column.holds_numbers and not column.topics.has("register") for column in signs) < _TELLING_HEADINGS:
        return bool(telling) or any(column.topics.has("span") for column in used)

    # Beside measurements, a word such as "Failure" may only label each reading.
    downtime = column_meaning(columns, "duration")
    if downtime and _is_often_zero(downtime):
        return False
    has_length = bool(downtime or column_meaning(columns, "repair") or column_meaning(columns, "end"))
    has_words = any(column.meaning in ("reason", "failure_mode", "description", "work_type") for column in used)
    return has_length and has_words and (bool(telling) or downtime is not None)


def _doubt(text: str, column: Column, signs: Sequence[Column] = ()) -> Doubt:
    words = {"column": column_label(column), "other": column_label(signs[0]) if signs else ""}
    choices = [Choice(_("Yes"), column, column.meaning), Choice(_("No"), column, "ignore")]
    return Doubt(text % words, choices, Confidence.UNKNOWN)


def _doubt_of_events(columns: Sequence[Column], start: Column) -> Doubt | None:
    signs = _signs(columns)
    if not signs or _describes_stops(columns, signs):
        return None
    if _has_downtime_throughout(columns):
        text = _(
            "Each row was read as one stop, dated by %(column)s. "
            "With columns such as %(other)s, it may instead add up a day or a shift."
        )
        return replace(_doubt(text, start, signs), confidence=Confidence.LIKELY)
    text = _("With columns such as %(other)s, this may not be a log of stops. Is each row a stop, dated by %(column)s?")
    return _doubt(text, start, signs)


def _count_of_a_period(columns: Sequence[Column], times: Column) -> Column | None:
    """Beside a machine's or a month's number of failures, "Operating hours" is no one life."""
    count = column_meaning(columns, "count")
    if count is None or not count.topics.has("fault", "stop") or not times.topics.has("life"):
        return None
    element = column_meaning(columns, "element")
    has_periods = any(column.topics.has("calendar", "span") for column in columns)
    return count if has_periods or (element and element.is_unique) else None


def _doubt_of_lifetimes(columns: Sequence[Column], times: Column) -> Doubt | None:
    if times.topics.has("fault") or times.heading_has("lives") or times.rivals:
        return None
    text = _("With columns such as %(other)s, this may not be a list of lives. Is %(column)s the time to failure?")
    if count := _count_of_a_period(columns, times):
        return _doubt(text, times, [count])
    signs = _signs(columns)
    needed = _TELLING_HEADINGS
    if column_meaning(columns, "status") or column_meaning(columns, "suspensions"):
        # A study of lives often has other numbers about each unit.
        signs = [column for column in signs if column.topics.has(*_OTHER_TOPICS)]
        needed = _TELLING_NUMBERS
    return _doubt(text, times, signs) if len(signs) >= needed else None


def _doubt_of_totals(columns: Sequence[Column], count: Column) -> Doubt | None:
    if column_meaning(columns, "duration") or count.topics.has("fault", "stop"):
        return None
    if not count.is_called("quantities") and not _signs(columns):
        return None
    return _doubt(_("This may be a list of equipment or parts. Is %(column)s a number of failures?"), count)


def doubt_of_kind(columns: Sequence[Column], kind: str) -> Doubt | None:
    """A question, if the table may be no log. It is about the column that makes it one."""
    meaning, find_doubt = {
        "events": ("start", _doubt_of_events),
        "lifetimes": ("lifetime", _doubt_of_lifetimes),
        "totals": ("count", _doubt_of_totals),
    }[kind]
    column = column_meaning(columns, meaning)
    if column is None or column.chosen:
        return None
    return find_doubt(columns, column)
