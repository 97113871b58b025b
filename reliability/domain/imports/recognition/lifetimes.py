"""Revises the meanings of a table that is taken to be a list of times."""

from collections.abc import Sequence

from fmeca.tabular.cells import Value, number_of, text_of
from fmeca.tabular.questions import Confidence
from fmeca.tabular.vocabulary import STRONG
from reliability.domain.imports.columns import Column, column_meaning
from reliability.domain.imports.recognition.claims import heading_fit, may_mean
from reliability.domain.imports.recognition.downtime import names_only_a_time
from reliability.domain.imports.values import VOCABULARY

#: A heading that fits within this many points of the best one is its rival.
_RIVAL_MARGIN = 5
_FEWEST_ROW_NUMBERS = 4
#: Numbers under one of these are never lives.
_OTHER_NUMBERS = ("cost", "money", "id", "rating", "reading", "register", "production", "rate", "order", "notification")
_TIME_TOPICS = ("time", "time_unit", "life", "usage", "span")


def _is_status(value: Value) -> bool:
    return VOCABULARY.is_one_of("failed", text_of(value)) or VOCABULARY.is_one_of("suspended", text_of(value))


def _recognise_suspensions(columns: Sequence[Column], guessed: Sequence[Column]) -> None:
    for column in guessed:
        if column.heading_has("censoring") and not column.heading_has("hours"):
            holds_flags = all(number_of(value) in (0, 1, None) for value in column.filled)
            column.meaning = "status" if holds_flags else "suspensions"

    # Beside "Suspensions", a column called "Failures" has their times, unless another column does.
    if column_meaning(columns, "suspensions") and not column_meaning(columns, "lifetime"):
        for column in guessed:
            if column.meaning == "count":
                column.meaning = "lifetime"


def _recognise_status(guessed: Sequence[Column]) -> None:
    """A column of F and S is the status, whatever it is called. So is a flag that marks the failures."""
    for column in guessed:
        if column.meaning == "breakdown" or (column.meaning != "element" and column.mostly(_is_status)):
            column.meaning = "status"
            return


def _numbers_the_rows(column: Column) -> bool:
    numbers = [number_of(value) for value in column.filled]
    return len(numbers) >= _FEWEST_ROW_NUMBERS and numbers == list(range(1, len(numbers) + 1))


def _may_be_lives(column: Column) -> bool:
    if column.meaning in ("status", "count", "suspensions", "cost", "external_id") or not column.holds_numbers:
        return False
    is_called_data = column.heading.text.casefold() == "data"  # which is also a word for a date
    if (column.topics.has("cost", "money", "date") and not is_called_data) or _numbers_the_rows(column):
        return False
    return column.topics.has(*_TIME_TOPICS) or not column.topics.has(*_OTHER_NUMBERS)


def _recognise_lone_numbers(columns: Sequence[Column], guessed: Sequence[Column]) -> None:
    """If just one column of numbers is left, it has the times. Beside other things, they may be any numbers."""
    numeric = [column for column in guessed if _may_be_lives(column)]
    if len(numeric) != 1:
        return
    [times] = numeric
    others = [column for column in columns if column is not times and column.filled]
    if column_meaning(columns, "status") or column_meaning(columns, "suspensions") or not others:
        times.confidence = Confidence.SURE
    elif times.meaning != "ignore" or any(column.holds_dates for column in others):
        times.confidence = Confidence.UNKNOWN
    else:
        times.confidence = Confidence.LIKELY
    times.meaning = "lifetime"


def _find_rivals(times: Column, guessed: Sequence[Column]) -> None:
    fit = heading_fit(times, "lifetime")
    others = [column for column in guessed if column.meaning == "ignore" and may_mean(column, "lifetime")]
    times.rivals = [column for column in others if heading_fit(column, "lifetime") >= fit - _RIVAL_MARGIN]
    if fit >= STRONG or times.topics.are_complete or len(guessed) == 1:
        times.confidence = Confidence.SURE


def recognise_as_lifetimes(columns: Sequence[Column]) -> None:
    guessed = [column for column in columns if not column.chosen and column.filled]
    for column in guessed:
        is_bare_unit = column.meaning == "duration" and names_only_a_time(column)
        if is_bare_unit and not column_meaning(columns, "lifetime"):
            column.meaning = "lifetime"
        if column.meaning == "status" and column.confidence != Confidence.SURE:
            column.settle("status" if column.holds_flags or column.share(_is_status) else "ignore")
    _recognise_suspensions(columns, guessed)
    if not column_meaning(columns, "status"):
        _recognise_status(guessed)

    times = column_meaning(columns, "lifetime")
    if times is None:
        _recognise_lone_numbers(columns, guessed)
    elif not times.chosen:
        _find_rivals(times, guessed)
