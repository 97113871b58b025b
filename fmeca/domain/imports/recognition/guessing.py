"""What each column of a worksheet means, going by its heading and by its values.

A fit is a score of how well a meaning suits a column, on the vocabulary's scale: 100 for an exact heading.
"""

import re
from collections.abc import Mapping, Sequence
from dataclasses import dataclass
from itertools import combinations
from typing import NamedTuple

from fmeca.domain.imports.recognition.columns import MOST, Column, multiplies_to
from fmeca.domain.imports.recognition.meanings import ACTION, AFTER, AFTER_RATINGS, INVERTED, PLACES, REPEATABLE, TEXTS
from fmeca.methods.maths.criticality import MIL_FIGURES
from fmeca.methods.maths.scores import STANDARD_CRITERIA
from fmeca.methods.presets import FIXED_SCALES
from fmeca.tabular.cells import Row
from fmeca.tabular.headers import Heading
from fmeca.tabular.vocabulary import EXACT, LETTER, PARTIAL, STRONG, Vocabulary

_TEXT_MEANINGS = {*PLACES, *TEXTS, "action_taken", "owner"}
_MEANINGS_FOR_ANY_VALUES = {"notes", "other", "ignore", "due", "severity_class", "probability_level"}
_SCORE_MEANINGS = (*STANDARD_CRITERIA, "rpn")
#: The search for a product tries no more columns than this.
_MOST_SPARE_COLUMNS = 12

#: What a fit loses when it comes from one line of the heading, or from the group over the column.
_PENALTY_ONE_LINE = 3
_PENALTY_GROUP_ALONE = 1
_PENALTY_GROUP_OVER_HEADING = 30
#: What it loses when the values do not bear it out.
_PENALTY_NUMBERS_AS_TEXT = 10
_PENALTY_EMPTY_TEXT = 6
_PENALTY_WORDS_AS_NUMBERS = 45
_PENALTY_EMPTY_NUMBERS = 4
#: A further column of a repeatable meaning needs at least this fit.
_FIT_TO_REPEAT = PARTIAL - 4

#: As in "S2" or "S′".
_SECOND_RATING_MARK = re.compile(r"([^\W\d]\s?2|['’′])$")


def guess_columns(
    headings: Mapping[int, Heading], rows: Sequence[Row], vocabulary: Vocabulary, chosen: Mapping[int, str]
) -> list[Column]:
    """Every column, with its meaning. `chosen` has the meanings that someone has given, by column index."""
    columns = Column.all_in(headings, rows, chosen, unassigned="other")

    # Each pass corrects the meanings that those before it left, so their order matters.
    # 1. The headings give every column a first meaning.
    _assign_meanings(columns, vocabulary)
    # 2. Arithmetic overrules the headings. It may promote an after-action column, so it comes before they are doubted.
    _correct_by_product(columns)
    # 3. With the ratings settled, a second column of one is either after-action or a rival to ask about.
    doubtful_pairs = _demote_doubtful_second_ratings(columns, vocabulary)
    _note_rivals(doubtful_pairs, columns)
    # 4. Position decides what is misplaced or still unknown, the demoted columns included.
    _correct_by_position(columns, vocabulary)
    # 5. Only now is it known where the table ends.
    _ignore_beside_the_table(columns)
    return columns


def is_worksheet_header(headings: Mapping[int, Heading], vocabulary: Vocabulary) -> bool:
    """It names two of these: the failure mode, something that goes with one, and ratings."""
    meanings: set[str] = set()
    rating_columns = 0
    for heading in headings.values():
        fits = _heading_fits(heading, vocabulary)
        meanings.update(fits)
        if any(meaning in STANDARD_CRITERIA or meaning in FIXED_SCALES for meaning in fits):
            rating_columns += 1

    has_related_column = not meanings.isdisjoint({"cause", "effect", "element", "rpn"})
    if "failure_mode" in meanings:
        return rating_columns > 0 or has_related_column
    return rating_columns >= 2 and has_related_column


def _heading_fits(heading: Heading, vocabulary: Vocabulary) -> dict[str, float]:
    """The meanings that the heading allows, each with its fit."""
    fits = dict(vocabulary.meanings(heading.text)) if heading.own else {}
    if len(heading.own) > 1:
        for line in reversed(heading.own):
            for meaning, fit in vocabulary.meanings(line).items():
                fits[meaning] = max(fits.get(meaning, 0), fit - _PENALTY_ONE_LINE)
    if heading.groups and not fits:
        penalty = _PENALTY_GROUP_OVER_HEADING if heading.own else _PENALTY_GROUP_ALONE
        fits = {meaning: fit - penalty for meaning, fit in vocabulary.meanings(heading.groups[-1]).items()}
    return fits


def _column_fits(column: Column, vocabulary: Vocabulary) -> dict[str, float]:
    """The heading's meanings that the values allow, each with its fit."""
    heading_fits = _heading_fits(column.heading, vocabulary)
    if "severity" in heading_fits and column.mostly_matches("(I|II|III|IV)"):
        return {"severity_class": EXACT}
    if heading_fits.keys() & {"occurrence", "failure_probability"} and column.mostly_matches("[A-E]"):
        return {"probability_level": EXACT}
    if "failure_probability" in heading_fits and max(column.nonzero_numbers, default=0) > 1:
        return {"occurrence": STRONG}

    may_be_text = bool(heading_fits.keys() & _TEXT_MEANINGS)
    must_be_text = heading_fits.keys() <= _TEXT_MEANINGS
    fits: dict[str, float] = {}
    for meaning, fit in heading_fits.items():
        if meaning in _TEXT_MEANINGS:
            is_named_outright = (
                fit >= STRONG and must_be_text and not vocabulary.contains("numbered", column.heading.text)
            )
            if is_named_outright or column.bare_numeric_share < MOST:
                fits[meaning] = fit - _text_penalty(column)
            elif meaning == "element":
                fits["ref"] = PARTIAL  # A column of numbers under "Item" is a reference.
        elif meaning == "ref":
            if _may_be_ref(column, fit):
                fits[meaning] = fit
        elif meaning in _MEANINGS_FOR_ANY_VALUES:
            fits[meaning] = fit
        elif _may_be_numbers(column, fit, may_be_text):
            fits[meaning] = fit - _number_penalty(column)
    return fits


def _may_be_ref(column: Column, fit: float) -> bool:
    if fit >= STRONG or column.counts_rows:
        return True
    return fit > LETTER and column.mostly_matches(r"\S{1,12}")


def _may_be_numbers(column: Column, fit: float, may_be_text: bool) -> bool:
    if fit <= LETTER and column.counts_rows and column.index == 0:
        return False  # Such as "N" over the numbers of the rows.
    if column.holds_words:
        # A rating in words alone is still claimed, so that the import can say why it cannot be read.
        return fit >= STRONG and not may_be_text
    return True


def _text_penalty(column: Column) -> float:
    return _PENALTY_NUMBERS_AS_TEXT * column.numeric_share if column.filled else _PENALTY_EMPTY_TEXT


def _number_penalty(column: Column) -> float:
    if not column.filled:
        return _PENALTY_EMPTY_NUMBERS
    return _PENALTY_WORDS_AS_NUMBERS if column.holds_words else 0


def _says_after_action(heading: Heading, vocabulary: Vocabulary) -> bool:
    if any(vocabulary.contains("after", text) for text in (heading.text, *heading.groups)):
        return True
    return bool(_SECOND_RATING_MARK.search(heading.text))


@dataclass(frozen=True)
class _Claim:
    """A meaning that a column could have."""

    column: Column
    meaning: str
    fit: float
    #: No other meaning fits this column better.
    is_best: bool
    is_after_action: bool

    def priority(self) -> tuple[bool, bool, float, int]:
        """The lowest is served first."""
        strength = self.fit
        if self.meaning in _SCORE_MEANINGS:
            # Of two columns of one rating, the first that holds numbers is the initial one, however it is spelt.
            strength = 1 if self.column.holds_numbers else 0
        return not self.is_best, self.is_after_action, -strength, self.column.index


def _claims(column: Column, vocabulary: Vocabulary) -> list[_Claim]:
    fits = _column_fits(column, vocabulary)
    claims = []
    for meaning, fit in fits.items():
        is_best = fit == max(fits.values())
        is_after_action = meaning in _SCORE_MEANINGS and _says_after_action(column.heading, vocabulary)
        claims.append(_Claim(column, meaning, fit, is_best, is_after_action))
    return claims


def _assign_meanings(columns: list[Column], vocabulary: Vocabulary) -> None:
    """Serves the strongest claims first. Each column gets the first of its meanings that is still free."""
    taken_meanings = {column.meaning.removesuffix(INVERTED) for column in columns if column.chosen}
    assigned_columns = set()
    claims = []
    for column in columns:
        if not column.chosen:
            claims += _claims(column, vocabulary)

    for claim in sorted(claims, key=_Claim.priority):
        column = claim.column
        if claim.is_best:
            column.could_be.add(claim.meaning)
        if column.index in assigned_columns:
            continue
        meaning = _second_column_meaning(claim) if claim.meaning in taken_meanings else claim.meaning
        may_repeat = meaning in REPEATABLE and claim.fit >= _FIT_TO_REPEAT
        if meaning not in taken_meanings or may_repeat:
            column.meaning = meaning
            taken_meanings.add(meaning)
            assigned_columns.add(column.index)


def _second_column_meaning(claim: _Claim) -> str:
    """What a column means if another already has the meaning that it claims."""
    if claim.meaning in STANDARD_CRITERIA:
        return "other" if claim.column.holds_words else claim.meaning + AFTER
    if claim.meaning == "rpn":
        return "ignore" if claim.column.bare_numeric_share else "other"
    return claim.meaning


@dataclass(frozen=True)
class _Replacement:
    """A spare column that turns out to hold a criterion's ratings."""

    key: str
    column: Column
    #: The column that was taken for that criterion, if any was.
    replaced: Column | None

    def apply(self) -> None:
        """The two columns exchange their meanings."""
        if self.replaced:
            self.replaced.meaning = self.column.meaning
        self.column.meaning = self.key


def _correct_by_product(columns: list[Column]) -> None:
    """A column that is the product of three others is the RPN, and they are the ratings, whatever their headings say.

    Two of the three must be known already. Only the first product that is found changes anything.
    """
    by_meaning = {column.meaning: column for column in columns}
    ratings = [by_meaning[key] for key in STANDARD_CRITERIA if key in by_meaning and by_meaning[key].numeric_share]
    if len(ratings) < 2:
        return

    spare_columns = [column for column in columns if _is_spare(column)][:_MOST_SPARE_COLUMNS]
    possible_products = [by_meaning["rpn"]] if "rpn" in by_meaning else spare_columns
    for product in possible_products:
        if _is_product_of_all(ratings, product):
            product.meaning = "rpn"
            return
        candidates = [column for column in spare_columns if column is not product]
        replacement = _find_third_factor(product, ratings, candidates, by_meaning)
        if replacement:
            replacement.apply()
            product.meaning = "rpn"
            return


def _is_product_of_all(ratings: list[Column], product: Column) -> bool:
    return len(ratings) == len(STANDARD_CRITERIA) and multiplies_to(ratings, product)


def _find_third_factor(
    product: Column, ratings: list[Column], candidates: list[Column], by_meaning: Mapping[str, Column]
) -> _Replacement | None:
    """The first candidate that gives the product when it is multiplied by two of the ratings."""
    for pair in combinations(ratings, 2):
        [third_key] = set(STANDARD_CRITERIA) - {column.meaning for column in pair}
        replaced = by_meaning.get(third_key)
        for candidate in candidates:
            if _may_replace(candidate, replaced, third_key) and multiplies_to([*pair, candidate], product):
                return _Replacement(third_key, candidate, replaced)
    return None


def _is_spare(column: Column) -> bool:
    """A column of numbers whose meaning is weak enough to be overruled."""
    has_weak_meaning = column.meaning in ("other", "ignore", "effect", *AFTER_RATINGS)
    return has_weak_meaning and not column.chosen and column.numeric_share > MOST


def _may_replace(column: Column, replaced: Column | None, key: str) -> bool:
    """Whether the column may take over a criterion from the one that has it."""
    if len(set(column.nonzero_numbers)) < 2:
        return False
    if replaced is None:
        return True
    if replaced.chosen:
        return False
    # A column with numbers gives way only to another of the same name, such as an after-action one.
    return not replaced.numeric_share or key in column.could_be


class _RatingPair(NamedTuple):
    """Two columns whose headings name one criterion. The first is the one that is read as its rating."""

    first: Column
    second: Column


def _rating_columns(columns: list[Column]) -> dict[str, Column]:
    return {column.meaning: column for column in columns if column.meaning in STANDARD_CRITERIA}


def _demote_doubtful_second_ratings(columns: list[Column], vocabulary: Vocabulary) -> list[_RatingPair]:
    """Makes a criterion's second column "other" unless it is clearly after-action, and returns those pairs.

    It is clearly after-action if its heading says so, as "Revised severity" does. It is also if it stands to the
    right of all the ratings, and either has the same heading as the first or is in a second set, as in S O D … S O D.
    """
    ratings = _rating_columns(columns)
    last_index = max((column.index for column in ratings.values()), default=0)
    later_ratings = {
        column.meaning for column in columns if column.index > last_index and column.meaning.endswith(AFTER)
    }
    has_second_set = len(later_ratings) > 1

    def is_after_action(first: Column, second: Column) -> bool:
        if _says_after_action(second.heading, vocabulary):
            return True
        if second.index <= last_index:
            return False
        return has_second_set or second.heading.text == first.heading.text

    doubtful_pairs = []
    for key, first in ratings.items():
        seconds = [column for column in columns if key in column.could_be and column.meaning in (key + AFTER, "other")]
        for second in seconds:
            if not is_after_action(first, second):
                second.meaning = "other"
                doubtful_pairs.append(_RatingPair(first, second))
    return doubtful_pairs


def _note_rivals(doubtful_pairs: list[_RatingPair], columns: list[Column]) -> None:
    """Notes each second column that could as well be the rating, so that the import asks. No meaning changes.

    There is nothing to ask if the RPN bears out the first columns, if someone chose the first, or if the RPN stands
    between the two.
    """
    ratings = list(_rating_columns(columns).values())
    product = next((column for column in columns if column.meaning == "rpn"), None)
    if product is not None and _is_product_of_all(ratings, product):
        return

    for first, second in doubtful_pairs:
        is_past_the_product = product is not None and first.index < product.index < second.index
        if first.chosen or is_past_the_product:
            continue
        if second.holds_numbers:
            first.rivals.append(second)


def _correct_by_position(columns: list[Column], vocabulary: Vocabulary) -> None:
    """What fails is named to the left of the failure mode, and what is done about it to the right."""
    meanings = {column.meaning for column in columns}
    mode_index = next((column.index for column in columns if column.meaning == "failure_mode"), 0)
    meanings_on_the_left = {column.meaning for column in columns if column.index < mode_index}

    def is_misplaced(column: Column) -> bool:
        if column.meaning in ACTION:
            # A date before the analysis is when the row was written, not when an action is due.
            return column.index < mode_index
        if column.meaning in (*PLACES, "function"):
            return column.index > mode_index and column.meaning in meanings_on_the_left
        return column.meaning in MIL_FIGURES and "severity_class" not in meanings

    for column in columns:
        if column.chosen:
            continue
        may_be_element = column.meaning == "other" and column.index < mode_index and "element" not in meanings
        if may_be_element and vocabulary.is_one_of("descriptions", column.heading.text):
            column.meaning = "element"
        if column.meaning == "other" or is_misplaced(column):
            column.meaning = "other" if str(column.heading) else "ignore"


def _ignore_beside_the_table(columns: list[Column]) -> None:
    """Unrecognised columns past an empty one hold a key, or someone's jottings."""
    indices = {column.index for column in columns}
    recognised = [
        column.index
        for column in columns
        if column.meaning not in ("other", "ignore") and not column.meaning.endswith(AFTER)
    ]
    first_gap = max(recognised, default=0)
    while first_gap in indices:
        first_gap += 1
    for column in columns:
        if column.index > first_gap and column.meaning == "other" and not column.chosen:
            column.meaning = "ignore"
