"""Honours the meanings that someone has chosen, and says why where that cannot be done."""

from collections import Counter
from collections.abc import Callable, Mapping, Sequence

from django.utils.translation import gettext as _

from fmeca.tabular.cells import Value, text_of
from fmeca.tabular.column_questions import column_label
from reliability.domain.imports.columns import REPEATABLE, Column, is_used_in, meanings
from reliability.domain.imports.values import hours_in, says_open


def _is_duration(value: Value) -> bool:
    return hours_in(value, "hours") is not None


def _has_digits(value: Value) -> bool:
    return any(character.isdigit() for character in text_of(value))


_READABLE: Mapping[str, Callable[[Value], bool]] = {
    "start": _has_digits,
    "date": _has_digits,
    "scheduled": _has_digits,
    "end": lambda value: _has_digits(value) or says_open(value),
    "start_time": _has_digits,
    "end_time": lambda value: _has_digits(value) or says_open(value),
    "duration": _is_duration,
    "repair": _is_duration,
    "waiting": _is_duration,
    "cost": _has_digits,
    "count": _has_digits,
}


def take_clocks_as_meant(columns: Sequence[Column]) -> None:
    """Someone who calls a column of times of day the start or the end means its time."""
    for column in columns:
        if column.meaning in ("start", "end") and column.holds_times_of_day and not column.holds_dates:
            column.meaning += "_time"


def _problem(column: Column) -> str | None:
    if column.filled and column.meaning in _READABLE and not column.share(_READABLE[column.meaning]):
        text = _("%(column)s cannot be “%(name)s”: it holds values such as “%(value)s”.")
        words = {"column": column_label(column), "name": meanings()[column.meaning]}
        return text % {**words, "value": text_of(column.filled[0])[:40]}
    return None


def unused_choices(columns: Sequence[Column], kind: str) -> list[str]:
    """A sentence for each column that was given a meaning which this kind of log does not have."""
    texts = {
        "events": _("%(column)s was not used: a log of dated stops has no “%(name)s”."),
        "totals": _("%(column)s was not used: a list of totals has no “%(name)s”."),
        "lifetimes": _("%(column)s was not used: a list of times has no “%(name)s”."),
    }
    unused = [column for column in columns if not is_used_in(column.meaning, kind)]
    return [texts[kind] % {"column": column_label(column), "name": meanings()[column.meaning]} for column in unused]


def problems_with_choices(columns: Sequence[Column]) -> list[str]:
    may_repeat = ("ignore", "duration", *REPEATABLE)
    uses = Counter(column.meaning for column in columns if column.meaning not in may_repeat)
    repeated = [meaning for meaning, count in uses.items() if count > 1]
    text = _("Two columns are marked as “%(name)s”. Only one can be.")
    problems = [text % {"name": meanings()[meaning]} for meaning in repeated]

    chosen = [column for column in columns if column.chosen and column.meaning != "ignore"]
    return problems + [problem for column in chosen if (problem := _problem(column))]
