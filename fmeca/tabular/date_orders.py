"""Whether the day or the month comes first in a table's dates. It is asked where nothing shows it."""

from collections.abc import Sequence
from dataclasses import dataclass
from datetime import date

from django.utils.dateformat import format as format_date
from django.utils.translation import gettext as _

from fmeca.tabular.cells import Value, text_of
from fmeca.tabular.columns import Column
from fmeca.tabular.dates import date_order, dates_in_order
from fmeca.tabular.questions import Answer, Confidence, Question

_QUOTED_LENGTH = 40
#: 24/03/21 may start with its year, if the other readings spread the dates over this many days…
_UNLIKELY_SPAN = 10 * 365
#: …and over this many times as long.
_SPAN_RATIO = 4


@dataclass(frozen=True)
class DateOrder:
    #: While the question is open, it is the first of the answers.
    order: str
    question: Question | None = None


def _span(days: Sequence[date | None]) -> int:
    known = [day for day in days if day]
    return (max(known) - min(known)).days if known else 0


def _may_start_with_year(texts: Sequence[str], other_order: str) -> bool:
    """Days taken for years scatter a few months' dates over thirty years."""
    if not all(dates_in_order(texts[:1], "ymd")):
        return False
    year_first = dates_in_order(texts, "ymd")
    other_span = _span(dates_in_order(texts, other_order))
    return all(year_first) and other_span > max(_UNLIKELY_SPAN, _SPAN_RATIO * _span(year_first))


def _example(texts: Sequence[str], orders: Sequence[str]) -> str:
    """A date that these orders read differently: if there is one, a date that each of them can read."""
    fallback = ""
    for text in texts:
        readings = {day for order in orders for day in dates_in_order([text], order)}
        if len(readings) > 1 and None not in readings:
            return text
        if len(readings) > 1:
            fallback = fallback or text
    return fallback


def _answer(order: str, example: str) -> Answer:
    labels = {"dmy": _("Day first"), "mdy": _("Month first"), "ymd": _("Year first")}
    day = next(iter(dates_in_order([example], order)), None)
    label = f"{labels[order]} ({format_date(day, 'j F Y')})" if day else labels[order]
    return Answer(label, "date_order", order)


def _asked(texts: Sequence[str], orders: Sequence[str], taken: str | None = None) -> DateOrder:
    example = _example(texts, orders)
    answers = [_answer(order, example) for order in orders]
    words = {"value": example[:_QUOTED_LENGTH]}
    if taken:
        text = _("Dates such as “%(value)s” were read in the order that the file's other dates show.")
        return DateOrder(taken, Question(text % words, answers, Confidence.LIKELY, taken))
    if "ymd" in orders:
        text = _("The dates may start with their year. What comes first in “%(value)s”?")
    else:
        text = _("The dates do not show whether the day or the month comes first. Which does in “%(value)s”?")
    return DateOrder(orders[0], Question(text % words, answers))


def _texts_in(columns: Sequence[Column]) -> list[str]:
    values: list[Value | None] = [row.get(column.index) for column in columns for row in column.rows]
    return [text_of(value) for value in dict.fromkeys(values) if isinstance(value, str)]


def decide_date_order(columns: Sequence[Column], other_dates: Sequence[Column], chosen: str | None) -> DateOrder:
    """`other_dates` are the table's columns of dates that are not read."""
    if chosen:
        return DateOrder(chosen)
    texts = _texts_in(columns)
    shown = date_order(texts)
    if shown == "":  # No date depends on it.
        return DateOrder("dmy")

    possible = [shown] if shown else ["dmy", "mdy"]
    if _may_start_with_year(texts, possible[0]):
        return _asked(texts, ["ymd", *possible])
    if shown:
        return DateOrder(shown)
    elsewhere = date_order([*texts, *_texts_in(other_dates)])
    return _asked(texts, possible, taken=elsewhere)
