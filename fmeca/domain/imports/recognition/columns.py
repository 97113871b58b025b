"""A column of a worksheet: its heading, and what its values are like."""

import math
import re
from collections.abc import Sequence
from dataclasses import dataclass, field
from functools import cached_property
from itertools import pairwise

from fmeca.tabular import columns
from fmeca.tabular.cells import CellError, Percent, Value, number_of, text_of

#: Shares of a column's filled cells. A column of ratings may hold a good many remarks.
_RATINGS_SHARE = 0.4
MOST = 0.6

_NUMBER_THEN_WORDS = r"(\d{1,3}(?:[.,]\d)?)\s*(?:[-–:=(.)/]\s*|\s)[^\W\d]\D*"
_WORDS_THEN_NUMBER = r"[^\W\d][^\d]*?[\s(\[:=-](\d{1,3}(?:[.,]\d)?)[)\]]?"
_LABELLED_RATING = re.compile(f"{_NUMBER_THEN_WORDS}|{_WORDS_THEN_NUMBER}")
_LONGEST_LABELLED_RATING = 80

#: A typed product may have been rounded to a whole number, and some rows may simply be wrong.
_PRODUCT_TOLERANCE = 0.51
_AGREEING_SHARE = 0.7
#: On a scale of 1 to 10, a rating and its inverse add up to this.
_INVERSE_SUM = 11


def rating_in(value: Value | None) -> float | None:
    """A number alone, or the one number in a cell such as "3 - Low" or "Low (3)"."""
    number = number_of(value)
    if number is not None:
        return number
    if not isinstance(value, str) or isinstance(value, CellError) or len(value) > _LONGEST_LABELLED_RATING:
        return None
    match = _LABELLED_RATING.fullmatch(value)
    return number_of(match[1] or match[2]) if match else None


@dataclass(eq=False)
class Column(columns.Column):
    #: The meanings that fit it best.
    could_be: set[str] = field(default_factory=set)

    @cached_property
    def numbers(self) -> list[float | None]:
        return [rating_in(value) for value in self.values]

    @property
    def nonzero_numbers(self) -> list[float]:
        return [number for number in self.numbers if number]

    def _share(self, count: int) -> float:
        return count / len(self.filled) if self.filled else 0

    @cached_property
    def numeric_share(self) -> float:
        """Of the filled cells, those that hold a number, with or without a label."""
        return self._share(sum(number is not None for number in self.numbers))

    @property
    def bare_numeric_share(self) -> float:
        """Of the filled cells, those that hold a number and nothing else."""
        return self._share(sum(number_of(value) is not None for value in self.filled))

    @property
    def holds_numbers(self) -> bool:
        return self.numeric_share >= _RATINGS_SHARE

    @property
    def holds_words(self) -> bool:
        """An empty column holds neither numbers nor words."""
        return bool(self.filled) and not self.holds_numbers

    def mostly_matches(self, pattern: str) -> bool:
        matching = sum(1 for value in self.filled if re.fullmatch(pattern, text_of(value)))
        return self._share(matching) > MOST

    @property
    def counts_rows(self) -> bool:
        """Whether it goes up by one on each row."""
        numbers = [number for number in self.numbers if number is not None]
        return len(numbers) > 3 and all(later - earlier == 1 for earlier, later in pairwise(numbers))

    @property
    def is_percentage(self) -> bool:
        if "%" in self.heading.text:
            return True
        percentages = sum(isinstance(value, Percent) or text_of(value).endswith("%") for value in self.filled)
        return self._share(percentages) > 0.5


def multiplies_to(factors: Sequence[Column], product: Column, inverted: Column | None = None) -> bool:
    """Whether one column is the product of others, in most of the rows that have them all.

    The factor that is `inverted` counts as 11 − its value. Rows that are all alike prove nothing.
    """
    complete_rows = []
    for row in zip(product.numbers, *(column.numbers for column in factors), strict=True):
        numbers = tuple(number for number in row if number)
        if len(numbers) == len(row):
            complete_rows.append(numbers)
    if len(set(complete_rows)) < 2:
        return False

    agreeing = 0
    for typed_product, *ratings in complete_rows:
        computed_product = math.prod(
            _INVERSE_SUM - rating if column is inverted else rating
            for column, rating in zip(factors, ratings, strict=True)
        )
        if abs(computed_product - typed_product) <= _PRODUCT_TOLERANCE:
            agreeing += 1
    return agreeing >= _AGREEING_SHARE * len(complete_rows)
