"""A column of a worksheet: its heading, and what its values are like."""

import re
from collections.abc import Sequence
from dataclasses import dataclass, field
from functools import cached_property
from itertools import pairwise

from fmeca.methods.maths.scores import STANDARD_CRITERIA
from fmeca.tabular import columns
from fmeca.tabular.cells import CellError, Percent, Value, number_of, text_of
from fmeca.tabular.questions import Confidence
from fmeca.tabular.vocabulary import Fits

#: Shares of a column's filled cells. A column of ratings may hold a good many remarks.
_RATINGS_SHARE = 0.4
MOST = 0.6

_NUMBER_THEN_WORDS = r"(\d{1,3}(?:[.,]\d)?)\s*(?:[-–:=(.)/]\s*|\s)[^\W\d]\D*"
_WORDS_THEN_NUMBER = r"[^\W\d][^\d]*?[\s(\[:=-](\d{1,3}(?:[.,]\d)?)[)\]]?"
_LABELLED_RATING = re.compile(f"{_NUMBER_THEN_WORDS}|{_WORDS_THEN_NUMBER}")
_LONGEST_LABELLED_RATING = 80
#: "4 (1 in 2000)" or "4 - Low (1 in 2000)".
_EXPLAINED = re.compile(r"(\d\d?(?:[.,]\d)?)(?:[\s–:=-]+[^\W\d][^\d()\[\]]*|\s*)[(\[]([^()\[\]]+)[)\]]")
#: In "4 (5)", "4 (or 5)" and "4 (3-5)", the brackets hold a second opinion.
_OTHER_RATING = re.compile(r"(?:or|ou|to|[-=]?>|→)?\s*(?:10|[1-9](?:[.,]\d)?)(?:\s*[-–]\s*(?:10|\d))?\??")
_OUT_OF = re.compile(r"(\d\d?(?:[.,]\d)?) ?/ ?(\d\d?)")
_FOOTNOTED = re.compile(r"(\d\d?(?:[.,]\d)?) ?[⁽\[]?[⁰¹²³⁴-⁹][⁰¹²³⁴-⁹,⁾\]]*")

#: So many of the first rows show whether a column numbers them.
_ROWS_COUNTED = 50


def rating_in(value: Value | None) -> float | None:
    """A number alone, or the one number in a cell such as "3 - Low" or "Low (3)".

    A footnote mark may follow it, or an explanation in brackets.
    """
    number = number_of(value)
    if number is not None:
        return number
    if not isinstance(value, str) or isinstance(value, CellError):
        return None
    if explained := _EXPLAINED.fullmatch(value):
        return None if _OTHER_RATING.fullmatch(explained[2].strip()) else number_of(explained[1])
    if len(value) > _LONGEST_LABELLED_RATING:
        return None
    if footnoted := _FOOTNOTED.fullmatch(value):
        return number_of(footnoted[1])
    match = _LABELLED_RATING.fullmatch(value)
    return number_of(match[1] or match[2]) if match else None


def has_footnote(value: Value | None) -> bool:
    return isinstance(value, str) and bool(_FOOTNOTED.fullmatch(value))


def top_in(value: Value | None) -> int | None:
    """The 10 of "3/10"."""
    match = _OUT_OF.fullmatch(value) if isinstance(value, str) else None
    return int(match[2]) if match else None


@dataclass(frozen=True)
class SetDoubt:
    """Which of several sets of ratings is today's."""

    #: The one that was taken comes first. Each has the same criteria, in the same order.
    sets: Sequence[Sequence["Column"]]
    confidence: Confidence


@dataclass(eq=False)
class Column(columns.Column):
    #: The meanings that its heading allows, and those of them that its values allow too.
    heading_fits: Fits = field(default_factory=dict)
    fits: Fits = field(default_factory=dict)
    #: The first column of a set of ratings has it for them all.
    set_doubt: SetDoubt | None = field(default=None, repr=False)

    @property
    def best_meaning(self) -> str:
        """Whatever the other columns mean."""
        return max(self.fits, key=self.fits.__getitem__, default="other")

    @cached_property
    def out_of(self) -> int | None:
        """The top of the scale, if every rating is written out of it. Among plain numbers, "4/5" may be "4 or 5"."""
        if self.heading_fits.keys().isdisjoint(STANDARD_CRITERIA):
            return None
        tops = {top_in(value) for value in self.filled}
        return tops.pop() if len(tops) == 1 else None

    def rating_of(self, value: Value | None) -> float | None:
        """The number in one of its cells."""
        if self.out_of and top_in(value) == self.out_of:
            return number_of(text_of(value).partition("/")[0].strip())
        return rating_in(value)

    @cached_property
    def numbers(self) -> list[float | None]:
        return [self.rating_of(value) for value in self.values]

    @property
    def nonzero_numbers(self) -> list[float]:
        return [number for number in self.numbers if number]

    def _share(self, count: int) -> float:
        return count / len(self.filled) if self.filled else 0

    @cached_property
    def numeric_share(self) -> float:
        """Of the filled cells, those that hold a number, with or without a label."""
        return self._share(sum(number is not None for number in self.numbers))

    @cached_property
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

    def is_within(self, highest: float) -> bool:
        """Whether most of its numbers could be ratings on a scale that ends there."""
        numbers = self.nonzero_numbers
        return not self.is_percentage and sum(1 <= number <= highest for number in numbers) >= len(numbers) / 2

    @cached_property
    def _steps(self) -> list[float]:
        """From each number in the first rows to the next."""
        numbers = (number_of(row.get(self.index)) for row in self.rows[:_ROWS_COUNTED])
        return [later - earlier for earlier, later in pairwise(number for number in numbers if number is not None)]

    @property
    def counts_rows(self) -> bool:
        """Whether it goes up by one on each row."""
        return len(self._steps) > 2 and all(step == 1 for step in self._steps)

    @property
    def goes_up(self) -> bool:
        return self.bare_numeric_share >= MOST and all(step > 0 for step in self._steps)

    @cached_property
    def is_percentage(self) -> bool:
        if "%" in self.heading.text:
            return True
        percentages = sum(isinstance(value, Percent) or text_of(value).endswith("%") for value in self.filled)
        return self._share(percentages) > 0.5
