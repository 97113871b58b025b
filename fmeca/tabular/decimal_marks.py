"""Whether 1,020 is over a thousand. It is decided for a whole column, and asked where nothing shows it."""

import re
from collections.abc import Iterable, Sequence
from dataclasses import dataclass
from functools import cached_property

from django.utils.translation import gettext as _

from fmeca.core.formatting import format_number
from fmeca.tabular.cells import Value
from fmeca.tabular.column_questions import column_label
from fmeca.tabular.columns import Column
from fmeca.tabular.durations import figure_in_duration
from fmeca.tabular.numbers import COMMA, POINT, Readings, narrow, read_money, readings_of, split_money
from fmeca.tabular.questions import Answer, Confidence, Question

_THREE_DIGITS = re.compile(r"[.,]\d{3}")
#: A column says how the file writes numbers only if this share of it is numbers.
_NUMERIC_SHARE = 0.8
#: A whole number this many times larger than 1.020 is more at home beside 1020.
_FAR_LARGER = 10
#: Its amounts have three decimals.
_DINAR = "TND"
_OTHER_MARK = {POINT: COMMA, COMMA: POINT}


def _figure_in(text: str) -> str:
    return narrow(str(figure_in_duration(split_money(text).figure)))


class _Figures:
    """The numbers that are written as text among some values, without their currencies and units."""

    def __init__(self, values: Iterable[Value | None]) -> None:
        self._texts = [value for value in dict.fromkeys(values) if isinstance(value, str)]
        marked = (_figure_in(text) for text in self._texts if not text.isdecimal())
        self._readings = {figure: readings_of(figure) for figure in marked}
        self.shown_marks = {mark for readings in self._readings.values() if (mark := readings.only_mark)}
        self.doubtful = {figure: readings for figure, readings in self._readings.items() if readings.differ}

    @cached_property
    def separators(self) -> set[str]:
        """Those in the doubtful figures."""
        return {COMMA if "," in figure else POINT for figure in self.doubtful}

    @cached_property
    def _as_decimals(self) -> list[float]:
        return [abs(readings.with_mark(None) or 0) for readings in self.doubtful.values()]

    @property
    def has_fractions(self) -> bool:
        return not all(number.is_integer() for number in self._as_decimals)

    @property
    def names_currency(self) -> bool:
        return any(split_money(text).currency not in ("", _DINAR) for text in self._texts)

    @cached_property
    def _largest_whole(self) -> int:
        figures = (_figure_in(text) for text in self._texts)
        return max((int(figure) for figure in figures if figure.isdecimal() and len(figure) < 10), default=0)

    @property
    def end_in_zero(self) -> bool:
        return any(figure.endswith("0") for figure in self.doubtful)

    @property
    def have_needless_zeros(self) -> bool:
        """As 1.020 has beside 820: a program that drops the decimals of one would write the other as 1.02."""
        return bool(self._largest_whole) and self.end_in_zero

    @property
    def are_small_as_decimals(self) -> bool:
        return self._largest_whole > _FAR_LARGER * min(self._as_decimals)


@dataclass(frozen=True)
class DecimalMark:
    #: None if no value of the column depends on it, or if the question is open.
    mark: str | None
    question: Question | None = None


def _question(column: Column, figure: str, readings: Readings, taken: str | None) -> Question:
    with_point, with_comma = (format_number(readings.with_mark(mark) or 0) for mark in (POINT, COMMA))
    answers = [
        Answer(
            _("A decimal point: “%(value)s” is %(number)s") % {"value": figure, "number": with_point}, "decimal", POINT
        ),
        Answer(
            _("A decimal comma: “%(value)s” is %(number)s") % {"value": figure, "number": with_comma}, "decimal", COMMA
        ),
    ]
    words = {"column": column_label(column), "value": figure}
    if taken is None:
        text = _("In %(column)s, “%(value)s” may have decimals or thousands. Which decimal mark does the file use?")
        return Question(text % words, answers)
    if readings.with_mark(taken) == readings.with_mark(None):
        text = _("In %(column)s, numbers such as “%(value)s” were read as having decimals, not thousands.")
    else:
        text = _("In %(column)s, numbers such as “%(value)s” were read as having thousands, not decimals.")
    return Question(text % words, answers, Confidence.LIKELY, taken)


class DecimalMarks:
    """Decides for the columns of one table."""

    def __init__(self, columns: Sequence[Column], delimiter: str, chosen: str | None) -> None:
        """`columns` are those that may hold quantities: a reference such as 1.2 says nothing of decimals."""
        self._columns = columns
        self._delimiter = delimiter
        self._chosen = chosen

    def of(self, column: Column, is_count: bool = False) -> DecimalMark:
        texts = [value for row in column.rows if isinstance(value := row.get(column.index), str)]
        if not any(_THREE_DIGITS.search(narrow(text)) for text in texts):
            return DecimalMark(None)
        figures = _Figures(texts)
        if not figures.doubtful:
            return DecimalMark(None)
        if len(figures.shown_marks) == 1:
            [shown] = figures.shown_marks
            return DecimalMark(shown)
        if self._chosen:
            return DecimalMark(self._chosen)

        guess = None
        if not figures.shown_marks and len(figures.separators) == 1:
            [separator] = figures.separators
            if is_count and figures.has_fractions:
                return DecimalMark(_OTHER_MARK[separator])
            if separator == POINT == self._mark_elsewhere and not figures.have_needless_zeros:
                return DecimalMark(POINT)
            guess = self._guess(figures, separator)
        elif len(figures.separators) == 1 and not figures.end_in_zero and not figures.are_small_as_decimals:
            [guess] = figures.separators  # Several people have typed the column, each with their own mark.
        figure, readings = next(iter(figures.doubtful.items()))
        return DecimalMark(guess, _question(column, figure, readings, guess))

    @cached_property
    def _mark_elsewhere(self) -> str | None:
        numeric = [column for column in self._columns if column.share(_is_amount) >= _NUMERIC_SHARE]
        marks = _Figures(value for column in numeric for value in column.filled).shown_marks
        return marks.pop() if len(marks) == 1 else None

    def _guess(self, figures: _Figures, separator: str) -> str | None:
        """For a column whose own numbers do not show it. None if the signs are too weak, or disagree."""
        if figures.names_currency:
            return None if self._mark_elsewhere == separator else _OTHER_MARK[separator]
        if self._mark_elsewhere == _OTHER_MARK[separator]:
            return self._mark_elsewhere
        if figures.have_needless_zeros:
            return None
        if self._mark_elsewhere:
            return self._mark_elsewhere
        if self._delimiter == ",":
            return POINT if separator == POINT else None
        # Spreadsheets put semicolons between cells where the comma is the decimal mark.
        usual_mark = COMMA if self._delimiter == ";" else POINT
        return separator if separator == usual_mark and not figures.are_small_as_decimals else None


def _is_amount(value: Value) -> bool:
    return read_money(value) is not None
