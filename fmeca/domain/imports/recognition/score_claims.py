"""The claims of a worksheet's columns to its ratings, to those after the action, and to the RPN."""

from collections.abc import Iterator, Sequence
from itertools import combinations

from fmeca.domain.imports.recognition.after_action import named_as_after, placed_as_after
from fmeca.domain.imports.recognition.columns import MOST, Column
from fmeca.domain.imports.recognition.meanings import AFTER, INVERTED
from fmeca.domain.imports.recognition.products import Product, find_product, multiplies_to
from fmeca.domain.imports.recognition.rating_columns import RatingHeadings
from fmeca.domain.imports.recognition.rating_sets import RatingSets
from fmeca.domain.imports.recognition.stages import Stage, says_after_action, stage_of
from fmeca.methods.maths.scores import STANDARD_CRITERIA
from fmeca.tabular.assignment import Claim
from fmeca.tabular.questions import Confidence
from fmeca.tabular.vocabulary import EXACT, PARTIAL, STRONG, Vocabulary

#: The tiers of the claims. They come before those of the texts, which start at 0.
_BY_ARITHMETIC = -3
_BY_HEADING = -2
_LEFT_OVER = -1
#: Numbers under a heading with one of these meanings may turn out to be a rating or the RPN.
_WEAK_MEANINGS = ("other", "ignore", "effect")


class ScoreClaims:
    def __init__(self, columns: Sequence[Column], vocabulary: Vocabulary, highest_rating: float) -> None:
        self._columns = columns
        self._vocabulary = vocabulary
        self._headings = RatingHeadings(vocabulary, highest_rating)
        self._chosen = {column.meaning.removesuffix(INVERTED): column for column in columns if column.chosen}

        named = {key: self._named_as(key) for key in STANDARD_CRITERIA}
        self.set_choice = RatingSets(named, columns, self._headings, vocabulary).choose()
        self._named = {key: self._without_other_sets(each) for key, each in named.items()}
        marked = named_as_after(self._named, vocabulary, self._has_unnamed_set())
        if self.set_choice:
            marked.update(*(each.columns for each in self.set_choice.after))
            marked.difference_update(self.set_choice.today.columns)
        self._unmarked = {key: [each for each in named if each not in marked] for key, named in self._named.items()}
        #: The ratings after the action that only their place shows to be so.
        self.placed_after = placed_as_after(self._unmarked, marked, self._headings)
        self._after = marked | self.placed_after
        self._rpns = [column for column in self._named_as("rpn") if not column.holds_words]

    def _named_as(self, meaning: str) -> list[Column]:
        def is_named(column: Column) -> bool:
            if column.chosen and column.meaning.removesuffix(INVERTED) == meaning:
                return True
            is_free = not column.chosen or column.meaning == meaning + AFTER
            return is_free and column.best_meaning == meaning

        return list(filter(is_named, self._columns))

    def _without_other_sets(self, named: Sequence[Column]) -> list[Column]:
        """Those of an earlier review or another team are neither today's nor after the action."""
        todays: Sequence[Column] = ()
        if self.set_choice:
            todays = self.set_choice.today.columns
            set_aside = [column for each in self.set_choice.set_aside for column in each.columns]
            named = [column for column in named if column not in set_aside]

        recent = [column for column in named if column in todays or not self._is_past(column)]
        if any(column.holds_numbers and not says_after_action(column, self._vocabulary) for column in recent):
            return recent
        return list(named)

    def _is_past(self, column: Column) -> bool:
        return stage_of(column, self._vocabulary) is Stage.PAST

    def _has_unnamed_set(self) -> bool:
        """Whether three columns side by side hold what could be ratings, under headings that are not known."""
        indices = {
            column.index
            for column in self._columns
            if not column.fits and column.filled and self._headings.may_hold_ratings(column)
        }
        return any({index + 1, index + 2} <= indices for index in indices)

    def claims(self) -> Iterator[Claim]:
        if product := self._product():
            for column, meaning in zip((*product.factors, product.rpn), (*STANDARD_CRITERIA, "rpn"), strict=True):
                yield Claim(column, meaning, EXACT, _BY_ARITHMETIC)
        for key in STANDARD_CRITERIA:
            yield from self._rating_claims(key)
        for column in self._rpns:
            yield from self._rpn_claims(column)

    def _contenders(self, key: str) -> list[Column]:
        if key in self._chosen:
            return [self._chosen[key]]
        todays = [column for column in self._named[key] if column not in self._after and not column.chosen]
        if any(map(self._is_in_row_of_letters, todays)):
            todays = [column for column in todays if not self._vocabulary.heading_is("vague", column.heading.text)]
        return self._headings.contenders(todays, key)

    def _is_in_row_of_letters(self, column: Column) -> bool:
        """As each of "S, O, D" is, side by side. A "Frequency" elsewhere is then something else."""
        letters = {
            each.index: key
            for key, named in self._named.items()
            for each in named
            if len(each.heading.text) == 1 and each.holds_numbers
        }
        width = len(STANDARD_CRITERIA)
        starts = range(column.index - width + 1, column.index + 1)
        return any({letters.get(start + step) for step in range(width)} == set(STANDARD_CRITERIA) for start in starts)

    def _product(self) -> Product | None:
        ratings = {key: self._possible_factors(key) for key in STANDARD_CRITERIA}
        spares = [column for column in self._columns if self._is_spare(column)]
        if "rpn" in self._chosen:
            product = find_product(ratings, [self._chosen["rpn"]], spares)
            return product if product and product.rpn.chosen else None
        return find_product(ratings, self._rpns, spares)

    def _possible_factors(self, key: str) -> list[Column]:
        """A second set of ratings is none, since the file's only RPN may be the one after the action."""
        if key in self._chosen:
            return [self._chosen[key]]
        second_set = self.placed_after if len(self._after) > 1 else set()
        numeric = [column for column in self._unmarked[key] if column.numeric_share and not column.chosen]
        return [column for column in numeric if column not in second_set]

    def _is_spare(self, column: Column) -> bool:
        if column.chosen or column.numeric_share <= MOST or column.best_meaning in STANDARD_CRITERIA:
            return False
        return column.best_meaning in _WEAK_MEANINGS or column.fits[column.best_meaning] < STRONG

    def _rating_claims(self, key: str) -> Iterator[Claim]:
        """The contenders all fit alike, so that they are rivals."""
        if key not in self._chosen:
            todays_set = self.set_choice.today.columns if self.set_choice else []
            for column in self._contenders(key):
                is_sure = self._headings.is_sure(column, key) or column in todays_set
                yield Claim(column, key, STRONG, _BY_HEADING, Confidence.SURE if is_sure else Confidence.LIKELY)
        for column in self._named[key]:
            if column in self._after and not column.holds_words:
                fit = STRONG if column.filled else PARTIAL
                yield Claim(column, key + AFTER, fit, _BY_HEADING, Confidence.SURE)

    def _rpn_claims(self, column: Column) -> Iterator[Claim]:
        """It is only checked against, so it is not worth a question. A further one is computed, and is left out."""
        is_plain = self._headings.is_plain(column, "rpn")
        is_another_score = not is_plain and self._is_product_of_two(column)
        is_after_action = says_after_action(column, self._vocabulary) or self._is_product_after_action(column)
        if not is_another_score and not is_after_action and not self._is_of_another_set(column):
            yield Claim(column, "rpn", STRONG if is_plain else PARTIAL, _BY_HEADING, Confidence.SURE)
        if column.bare_numeric_share:
            yield Claim(column, "ignore", STRONG, _LEFT_OVER)

    def _is_of_another_set(self, column: Column) -> bool:
        others = self.set_choice.set_aside if self.set_choice else ()
        is_their_product = any(
            multiplies_to([each.numbers for each in other.columns], column.numbers) for other in others
        )
        return is_their_product or self._is_past(column)

    def _is_product_after_action(self, column: Column) -> bool:
        """A criterion that is not rated again keeps its rating."""
        factors = []
        for key, named in self._named.items():
            rated_again = [each for each in named if each in self._after and each.holds_numbers]
            factors += (rated_again or self._contenders(key))[:1]
        if len(factors) < len(STANDARD_CRITERIA) or self._after.isdisjoint(factors):
            return False
        return multiplies_to([factor.numbers for factor in factors], column.numbers)

    def _is_product_of_two(self, column: Column) -> bool:
        """As a criticality of S × O is, in a table that has all three ratings."""
        ratings = [contenders[0].numbers for key in STANDARD_CRITERIA if (contenders := self._contenders(key))]
        if len(ratings) < len(STANDARD_CRITERIA):
            return False
        return any(multiplies_to(pair, column.numbers) for pair in combinations(ratings, 2))
