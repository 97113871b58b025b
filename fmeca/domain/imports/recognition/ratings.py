"""Reading the numbers of a row: its ratings, and the figures of MIL-STD-1629A."""

import math
import re
from datetime import datetime, timedelta
from decimal import Decimal

from django.core.exceptions import ValidationError
from django.utils.translation import gettext as _

from fmeca.domain.imports.recognition.columns import Column, has_footnote, rating_in
from fmeca.domain.imports.recognition.context import Context, RowMessages
from fmeca.domain.imports.recognition.layout import Layout
from fmeca.domain.imports.recognition.meanings import AFTER, INVERTED
from fmeca.domain.imports.recognition.results import FileRow
from fmeca.methods.maths.criticality import MIL_FIGURES, probability_number
from fmeca.methods.maths.scales import Scale, round_half_up
from fmeca.methods.maths.scores import STANDARD_CRITERIA
from fmeca.methods.parsing import parse_rating
from fmeca.methods.presets import FIXED_SCALES
from fmeca.tabular.cells import CellError, Row, Value, number_of, text_of
from fmeca.tabular.dates import find_date
from fmeca.tabular.numbers import read_number, readings_of

#: A message quotes this many characters of a cell.
QUOTED_LENGTH = 40
#: The highest β, α, failure rate and operating time.
_HIGHEST_FIGURES = dict(zip(MIL_FIGURES, (1, 1, 10**6, 10**9), strict=True))
#: A typed RPN may have been rounded to a whole number.
_RPN_TOLERANCE = 0.5


def _is_date(value: Value | None) -> bool:
    """Spreadsheets turn a typed 4-5 or 4/10 into a date, which a CSV file then holds as "04-May"."""
    if isinstance(value, datetime | timedelta):
        return True
    if not isinstance(value, str) or len(value) < len("4-May"):
        return False
    lacks_year = re.fullmatch(r"\d\d?-\D{3,5}", value)
    day, __ = find_date(f"{value}-2000" if lacks_year else value, "dmy")
    return day is not None


def _needs_rounding(number: float, scale: Scale) -> bool:
    """A formula, such as the mean of several opinions, gives more decimals than anyone would type."""
    has_more_decimals = round(number, 1) != round(number, 9)
    return has_more_decimals and not scale.whole and scale.low <= number <= scale.high


class RatingReader:
    def __init__(self, context: Context, layout: Layout, messages: RowMessages) -> None:
        self._context = context
        self._layout = layout
        self._messages = messages
        self._has_inverted_column = any(column.meaning.endswith(INVERTED) for column in layout.rating_columns.values())

    def fill(self, file_row: FileRow, row: Row) -> None:
        file_row.ratings = self._ratings(file_row.number, row)
        file_row.after = self._ratings_after_action(file_row.number, row)
        self._check_typed_rpn(file_row, row)

        for name, highest in _HIGHEST_FIGURES.items():
            figure = self._figure(file_row.number, row, name, highest)
            if figure is not None:
                file_row.figures[name] = float(figure)
        probability = self._figure(file_row.number, row, "failure_probability", highest=1)
        if probability is not None:
            file_row.ratings.setdefault("probability_number", Decimal(probability_number(probability)))

    def _ratings(self, row_number: int, row: Row) -> dict[str, Decimal]:
        columns = self._layout.rating_columns
        values = {key: row.get(column.index) for key, column in columns.items()}
        # A form's unused lines often hold zeros.
        if len(values) > 1 and all(rating_in(value) == 0 for value in values.values()):
            values = dict.fromkeys(values)

        ratings = {}
        for key, value in values.items():
            rating = self._rating(row_number, value, key, columns[key])
            if rating is not None:
                ratings[key] = rating

        empty_names = [self._context.names[key] for key in STANDARD_CRITERIA if key in values and values[key] is None]
        if len(empty_names) == 1:
            self._messages.warning(row_number, _("%(name)s is empty.") % {"name": empty_names[0]})
        elif empty_names:
            words = {"names": ", ".join(empty_names[:-1]), "last": empty_names[-1]}
            self._messages.warning(row_number, _("%(names)s and %(last)s are empty.") % words)
        return ratings

    def _ratings_after_action(self, row_number: int, row: Row) -> dict[str, Decimal]:
        ratings = {}
        for key in STANDARD_CRITERIA:
            column = self._layout.column(key + AFTER)
            if column is None or rating_in(row.get(column.index)) == 0:
                continue
            if rating := self._rating(row_number, row.get(column.index), key, column):
                ratings[key] = rating
        return ratings

    def _rating(self, row_number: int, value: Value | None, key: str, column: Column) -> Decimal | None:
        """None if the cell holds no rating. Unless it is empty, a message then says why."""
        name = self._context.names[key]
        text = str(value) if isinstance(value, CellError) else text_of(value)
        words = {"name": name, "value": text[:QUOTED_LENGTH]}
        if _is_date(value):
            self._messages.warning(row_number, _("%(name)s is a date (%(value)s), so the row is kept unrated.") % words)
            return None
        if value is None:
            return None
        if isinstance(value, CellError) or self._context.vocabulary.is_one_of("nothing", text):
            self._messages.warning(row_number, _("%(name)s is “%(value)s”, so the row is kept unrated.") % words)
            return None

        scale = self._context.scales[key]
        is_out_of_another_top = column.out_of not in (None, scale.high)
        number = None if scale.labels or is_out_of_another_top else column.rating_of(value)
        if number is not None:
            if has_footnote(value):
                self._messages.warning(
                    row_number, _("%(name)s is “%(value)s”. Its footnote mark was left out.") % words
                )
            if _needs_rounding(number, scale):
                self._messages.warning(row_number, _("%(name)s was rounded from %(value)s to one decimal.") % words)
                number = float(round_half_up(number, 1))
            text = f"{number:.12g}"

        try:
            rating = parse_rating(text, name, scale)
        except ValidationError as error:
            if self._context.keep_unrated or column.meaning.endswith(AFTER):
                self._messages.warning(row_number, f"{error.messages[0]} {_('It was left out.')}")
            else:
                self._messages.error(row_number, error.messages[0])
            return None
        if rating and column.meaning.endswith(INVERTED):
            return Decimal(str(scale.low + scale.high)) - rating
        return rating

    def _check_typed_rpn(self, file_row: FileRow, row: Row) -> None:
        """RPN = S × O × D × the ratings of the team's own criteria."""
        typed_rpn = number_of(self._layout.value(row, "rpn"))
        ratings = file_row.ratings
        if typed_rpn is None or self._has_inverted_column or not ratings.keys() >= set(STANDARD_CRITERIA):
            return
        factors = [rating for key, rating in ratings.items() if key in STANDARD_CRITERIA or key not in FIXED_SCALES]
        product = float(math.prod(factors))
        is_grouped_product = product in readings_of(self._layout.value(row, "rpn"))  # as 1,000 is
        if abs(product - typed_rpn) > _RPN_TOLERANCE and not is_grouped_product:
            text = _("The typed RPN %(typed)s differs from the product, %(product)s, which is used.")
            self._messages.warning(file_row.number, text % {"typed": f"{typed_rpn:g}", "product": f"{product:g}"})

    def _figure(self, row_number: int, row: Row, meaning: str, highest: int) -> float | None:
        column = self._layout.column(meaning)
        if column is None:
            return None
        value = row.get(column.index)
        figure = read_number(value, self._layout.decimal_marks.get(column.index))
        if figure is not None and 0 <= figure <= highest:
            return figure

        if text := text_of(value):
            words = {"name": column.heading, "low": 0, "high": highest, "value": text[:QUOTED_LENGTH]}
            problem = _("%(name)s must be a number from %(low)s to %(high)s, not “%(value)s”.") % words
            if self._context.keep_unrated:
                self._messages.warning(row_number, problem)
            else:
                self._messages.error(row_number, problem)
        return None
