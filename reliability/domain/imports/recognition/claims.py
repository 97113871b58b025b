"""The meanings that a column may have, by its whole heading and its values. Dates are left to `moments`."""

import re
from collections.abc import Callable, Mapping
from datetime import datetime, timedelta
from typing import Any

from fmeca.tabular.assignment import Claim
from fmeca.tabular.cells import Value, number_of, text_of
from fmeca.tabular.durations import figure_in_duration
from fmeca.tabular.numbers import read_number
from fmeca.tabular.vocabulary import EXACT, STRONG
from reliability.domain.imports.columns import Column
from reliability.domain.imports.topics import DATA, Topics
from reliability.domain.imports.values import VOCABULARY, is_yes_or_no, read_moment

#: A heading that is listed whole fits at least this well, even as the last of its meanings.
LISTED = EXACT - 5
#: How well a heading fits a rule, where all its words are known and where some are not.
_COMPOSED = 90
_HINTED = 55
#: Enough to put a composed heading before a listed one, and too little to make a hint sure.
_PREFERENCE = 12

_UUID = re.compile(r"(?i)\{?[\da-f]{8}(-[\da-f]{4}){3}-[\da-f]{12}\}?")
_RULES: Mapping[str, Mapping[str, list[Any]]] = DATA["meanings"]


def _rule_fit(topics: Topics, meaning: str) -> float:
    if not any(topics.names.issuperset(needed) for needed in _RULES.get(meaning, {}).get("made_of", ())):
        return 0
    return _COMPOSED if topics.are_complete else _HINTED


def heading_fit(column: Column, meaning: str) -> float:
    """On the vocabulary's scale. 0 if the heading does not suggest the meaning, or has a word that rules it out."""
    fit = VOCABULARY.meanings(column.full_heading).get(meaning, 0)
    is_listed = fit >= LISTED and "%" not in column.full_heading
    if not is_listed and column.topics.has(*_RULES.get(meaning, {}).get("never", ())):
        return 0
    return max(fit, _rule_fit(column.topics, meaning))


def preference(column: Column, meaning: str) -> int:
    """What puts one column before another that has the same meaning, as "Downtime" comes before "Duration"."""
    rule = _RULES.get(meaning, {})
    if column.topics.has(*rule.get("worse", ())):
        return -_PREFERENCE
    return _PREFERENCE if column.topics.has(*rule.get("better", ())) else 0


def _is_whole(value: Value) -> bool:
    number = number_of(value)
    return number is not None and number.is_integer()


def _is_fraction(value: Value) -> bool:
    return isinstance(value, float) and not value.is_integer()


def _is_only_a_date(value: Value) -> bool:
    """A code such as "WO-2025-01-06" or a remark may have a date in it."""
    moment = read_moment(value, None, "dmy") or read_moment(value, None, "mdy")
    return moment is not None


def _holds_texts(column: Column) -> bool:
    return not any(isinstance(value, datetime) for value in column.filled) and not column.mostly(_is_only_a_date)


def _holds_descriptions(column: Column) -> bool:
    """A "Downtime text" may say what happened, or spell out how long it took."""
    if column.mostly(lambda value: _UUID.fullmatch(text_of(value))):
        return False
    return _holds_texts(column) and not (column.topics.has("span") and column.holds_durations)


def _holds_names(column: Column) -> bool:
    return _holds_texts(column) and not column.mostly(lambda value: _is_fraction(value) or isinstance(value, timedelta))


def _holds_elements(column: Column) -> bool:
    """Only a heading that names nothing else makes elements of yes and no, or of plain numbers."""
    if column.topics.has("fault", "stop") and column.holds_flags:
        return False
    if column.holds_numbers and heading_fit(column, "element") < STRONG:
        return False
    return _holds_names(column)


def _holds_ids(column: Column) -> bool:
    """An order or a notification has a row for each of its items, so under those headings an id may come again."""
    fit = heading_fit(column, "external_id")
    if fit < STRONG or not _holds_names(column) or not column.looks_like_ids:
        return False
    if column.topics.has("code") and not column.topics.has("order", "notification", "record"):
        return False
    if fit >= LISTED and not column.is_called("sap_numbers"):
        return True
    is_numbered = column.mostly(lambda value: re.search(r"\d", text_of(value)))
    return is_numbered and (column.is_unique or column.topics.has("notification"))


def _holds_codes_or_names(column: Column) -> bool:
    """A "Failure code" names a mode or a reason, and a "Failure no" only numbers the rows."""
    if column.topics.has("id") and not column.topics.has("code") and not column.topics.has("reason", "mode"):
        return False
    return _holds_names(column)


def _holds_counts(column: Column) -> bool:
    """A heading such as "N°" or "Failure number" looks like that of a count, but only numbers the rows."""
    if not column.holds_numbers or re.search("[°º#]", column.heading.text):
        return False
    if heading_fit(column, "count") >= STRONG:
        return True
    return column.mostly(_is_whole) and not column.topics.has("id", "span") and not heading_fit(column, "lifetime")


def _holds_answers(column: Column) -> bool:
    return column.mostly(lambda value: is_yes_or_no(text_of(value)))


def _holds_planned_flags(column: Column) -> bool:
    """A "Scheduled downtime" that is 0 throughout is an amount, and does not make every row a failure."""
    if column.holds_numbers and column.topics.has("span"):
        return {number_of(value) for value in column.filled} == {0, 1}
    return _holds_answers(column)


def _holds_breakdown_flags(column: Column) -> bool:
    """Under "Downtime" or "Failures", 0 and 1 may be amounts."""
    if column.holds_numbers and (column.topics.has("span") or not column.holds_flags):
        return False
    return heading_fit(column, "breakdown") >= STRONG and _holds_answers(column)


def _holds_amounts(column: Column) -> bool:
    return _holds_texts(column) and column.mostly(lambda value: re.search(r"\d", text_of(value)))


_VALUE_TESTS: Mapping[str, Callable[[Column], bool]] = {
    "element": _holds_elements,
    "location": lambda column: heading_fit(column, "location") >= STRONG and _holds_names(column),
    "subset": _holds_names,
    "external_id": _holds_ids,
    "work_type": _holds_names,
    "reason": _holds_codes_or_names,
    "failure_mode": _holds_codes_or_names,
    "description": _holds_descriptions,
    "crew": _holds_names,
    "duration": lambda column: column.holds_durations,
    "repair": lambda column: column.holds_durations,
    "waiting": lambda column: column.holds_durations,
    "cost": _holds_amounts,
    "count": _holds_counts,
    "planned": _holds_planned_flags,
    "breakdown": _holds_breakdown_flags,
    "lifetime": lambda column: column.mostly(lambda value: read_number(figure_in_duration(value)) is not None),
    "status": _holds_texts,
}


def may_mean(column: Column, meaning: str) -> bool:
    return bool(column.filled and heading_fit(column, meaning)) and _VALUE_TESTS[meaning](column)


def claims_of(column: Column) -> list[Claim]:
    return [
        Claim(column, meaning, heading_fit(column, meaning) + preference(column, meaning))
        for meaning in _VALUE_TESTS
        if may_mean(column, meaning)
    ]
