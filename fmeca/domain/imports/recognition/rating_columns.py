"""Of the columns that are named as one criterion, those that could hold its ratings."""

import re
from collections.abc import Sequence

from fmeca.domain.imports.recognition.columns import Column
from fmeca.tabular.spelling import tokens
from fmeca.tabular.vocabulary import LETTER, STRONG, Vocabulary

_USUAL_LETTERS = {"s", "o", "d"}
_USUAL_LETTER_IN_BRACKETS = re.compile(r"[(\[（【]\s*[SOD]\d?\s*[)\]）】]")
_BRACKETED = re.compile(r"[(\[]([^()\[\]]+)[)\]]")


class RatingHeadings:
    """How much a heading proves."""

    def __init__(self, vocabulary: Vocabulary, highest_rating: float) -> None:
        self._vocabulary = vocabulary
        self._highest_rating = highest_rating

    def is_whole(self, column: Column, key: str) -> bool:
        """Whether its whole heading names the criterion, in words or by the usual letter."""
        text = column.heading.text
        fit = column.heading_fits.get(key, column.fits.get(key, 0))
        is_usual_letter = fit <= LETTER and not _USUAL_LETTERS.isdisjoint(tokens(text))
        return fit >= STRONG or is_usual_letter or bool(_USUAL_LETTER_IN_BRACKETS.search(text))

    def is_plain(self, column: Column, key: str) -> bool:
        """As "Severity" and "S" are. "Impact" is whole, but is often something else."""
        return self.is_whole(column, key) and not self._vocabulary.heading_is("vague", column.heading.text)

    def is_sure(self, column: Column, key: str) -> bool:
        """Any lone letter is too, as in "G, F, N"."""
        is_letter = sum(map(str.isalpha, column.heading.text)) == 1
        return self.is_whole(column, key) or is_letter or not column.filled

    def _holds_ratings(self, column: Column) -> bool:
        return column.holds_numbers and column.is_within(self._highest_rating)

    def may_hold_ratings(self, column: Column) -> bool:
        return not column.filled or self._holds_ratings(column)

    def _has_unit(self, column: Column) -> bool:
        bracketed = _BRACKETED.findall(column.heading.text)
        return any(self._vocabulary.is_one_of("units", text) for text in bracketed)

    def contenders(self, columns: Sequence[Column], key: str) -> list[Column]:
        """If there are several, nothing about them alone shows which it is. They are from left to right."""
        numeric = [column for column in columns if column.holds_numbers]
        if not numeric:
            by_promise = sorted(columns, key=lambda column: (column.holds_words, not self.is_plain(column, key)))
            return by_promise[:1]

        numeric = [column for column in numeric if not self._has_unit(column)] or numeric
        plain = [column for column in numeric if self.is_plain(column, key)]
        on_the_scale = [column for column in numeric if self._holds_ratings(column)]
        if any(column in on_the_scale for column in plain):
            return [column for column in on_the_scale if self.is_whole(column, key)]
        return [column for column in numeric if column in plain or column in on_the_scale] or numeric[:1]
