"""How well each meaning suits one column of a worksheet, going by its heading and then by its values.

A fit is on the vocabulary's scale: 100 for an exact heading.
"""

from fmeca.domain.imports.recognition.columns import MOST, Column, top_in
from fmeca.domain.imports.recognition.meanings import PLACES, TEXTS
from fmeca.methods.maths.scores import STANDARD_CRITERIA
from fmeca.methods.presets import FIXED_SCALES
from fmeca.tabular.cells import text_of
from fmeca.tabular.headers import Heading
from fmeca.tabular.vocabulary import EXACT, LETTER, STRONG, Fits, Vocabulary

SCORE_MEANINGS = (*STANDARD_CRITERIA, "rpn")
_TEXT_MEANINGS = {*PLACES, *TEXTS, "action_taken", "owner"}
_MEANINGS_FOR_ANY_VALUES = {"notes", "other", "ignore", "due", "severity_class", "probability_level"}
#: A group's meaning, and those that it overrules: "System" under "Effects" is the effect on the system.
_OVERRULED_BY_GROUP = {
    "effect": set(PLACES),
    "recommended_action": {"detection_method"},
    "action_taken": {"detection_method"},
}
#: Other methods' criteria have short scales. Over higher numbers, their names mean the usual ratings.
_RATING_IF_TOO_HIGH = {"severity_number": "severity", "severity_class": "severity", "probability_level": "occurrence"}
#: The most of an export's rows that are taken for copies.
_COPIED_SHARE = 0.1

#: What a fit loses when it comes from one line of the heading, or from the group over the column.
_PENALTY_ONE_LINE = 3
_PENALTY_GROUP_ALONE = 1
_PENALTY_GROUP_OVER_HEADING = 30
#: What it loses when the values do not bear it out.
_PENALTY_NUMBERS_AS_TEXT = 10
_PENALTY_EMPTY_TEXT = 6
_PENALTY_WORDS_AS_NUMBERS = 45
_PENALTY_EMPTY_NUMBERS = 4


def heading_fits(heading: Heading, vocabulary: Vocabulary) -> Fits:
    """The meanings that the heading allows."""
    fits = _own_fits(heading, vocabulary)
    if not heading.groups:
        return fits

    group = heading.groups[-1]
    group_fits = vocabulary.meanings(group)
    for meaning, overruled in _OVERRULED_BY_GROUP.items():
        if group_fits.get(meaning, 0) >= STRONG and fits and fits.keys() <= overruled:
            return {meaning: STRONG}
    if fits:
        return fits
    if not heading.own:
        return _lowered(group_fits, _PENALTY_GROUP_ALONE)

    together = vocabulary.meanings(f"{group} {heading.text}")
    whole = {meaning: fit for meaning, fit in together.items() if fit >= STRONG}
    return whole or {meaning: fit - _PENALTY_GROUP_OVER_HEADING for meaning, fit in group_fits.items()}


def _own_fits(heading: Heading, vocabulary: Vocabulary) -> Fits:
    fits = dict(vocabulary.meanings(heading.text))
    readings = []
    if len(heading.own) > 1:
        readings += [_lowered(vocabulary.meanings(line), _PENALTY_ONE_LINE) for line in reversed(heading.own)]
    if max(fits.values(), default=0) < STRONG:
        without_stage = vocabulary.meanings_without(heading.text, "after", "before", "past", "current", "stages")
        readings.append({meaning: fit for meaning, fit in without_stage.items() if meaning in SCORE_MEANINGS})

    for reading in readings:
        for meaning, fit in reading.items():
            fits[meaning] = max(fits.get(meaning, 0), fit)
    return fits


def _lowered(fits: Fits, penalty: int) -> Fits:
    """What was a whole heading stays one."""
    return {meaning: max(fit - penalty, STRONG if fit >= STRONG else 0) for meaning, fit in fits.items()}


def column_fits(column: Column, vocabulary: Vocabulary) -> Fits:
    """Those of its heading's meanings that its values allow."""
    named = column.heading_fits
    if "severity" in named and column.mostly_matches("(I|II|III|IV)"):
        return {"severity_class": EXACT}
    if named.keys() & {"occurrence", "failure_probability"} and column.mostly_matches("[A-E]"):
        return {"probability_level": EXACT}
    if "failure_probability" in named and max(column.nonzero_numbers, default=0) > 1:
        return {"occurrence": STRONG}
    for meaning, rating in _RATING_IF_TOO_HIGH.items():
        if (
            named.get(meaning, 0) >= STRONG
            and column.holds_numbers
            and not column.is_within(FIXED_SCALES[meaning].high)
        ):
            return {rating: STRONG}
    if not named.keys().isdisjoint(STANDARD_CRITERIA) and column.mostly(top_in):
        return {meaning: fit for meaning, fit in named.items() if meaning in STANDARD_CRITERIA}
    if is_reference(column, vocabulary):
        return {"ref": EXACT if column.filled else STRONG}

    fits: Fits = {}
    for meaning, fit in named.items():
        if meaning in _TEXT_MEANINGS:
            if _may_be_text(column, fit, vocabulary):
                fits[meaning] = fit - _text_penalty(column)
        elif meaning in _MEANINGS_FOR_ANY_VALUES:
            fits[meaning] = fit
        elif meaning != "ref" and _may_be_numbers(column, meaning, fit):
            fits[meaning] = fit - _number_penalty(column)
    return fits


def is_named_as_reference(column: Column, vocabulary: Vocabulary) -> bool:
    """Some headings name one only over the numbers of the rows. Otherwise "N" is a rating, and "Line" a place."""
    if vocabulary.heading_is("items", column.heading.text):
        return column.bare_numeric_share >= MOST
    fit = column.heading_fits.get("ref", 0)
    if not fit:
        return False
    if column.heading_fits.keys() & {"detection", "severity_number"} and "°" not in column.heading.text:
        return column.counts_rows
    if vocabulary.heading_is("counters", column.heading.text):
        return column.goes_up
    return fit >= STRONG


def is_reference(column: Column, vocabulary: Vocabulary) -> bool:
    if not is_named_as_reference(column, vocabulary):
        return False
    return not column.filled or column.is_key(STRONG) or _is_export_with_copied_rows(column, vocabulary)


def _is_export_with_copied_rows(column: Column, vocabulary: Vocabulary) -> bool:
    """People add a row to an export by copying one. The other rows must keep their references."""
    if not vocabulary.heading_is("exported_references", column.heading.text) or not column.looks_like_ids:
        return False
    return column.repeats <= max(1, _COPIED_SHARE * len(column.rows))


def describes_things(column: Column, vocabulary: Vocabulary) -> bool:
    """Whether it holds words, and not numbers, codes, dates or grades such as "High"."""

    def is_description(value: object) -> bool:
        if not isinstance(value, str) or vocabulary.is_one_of("grades", value):
            return False
        letters = sum(map(str.isalpha, text_of(value)))
        return letters > 1 and letters > 2 * sum(map(str.isdigit, value))

    return column.holds_words and column.mostly(is_description)


def _may_be_text(column: Column, fit: float, vocabulary: Vocabulary) -> bool:
    """Numbers are texts only under a heading that can mean nothing else."""
    if column.bare_numeric_share < MOST:
        return True
    is_named_outright = fit >= STRONG and column.heading_fits.keys() <= _TEXT_MEANINGS
    return is_named_outright and not vocabulary.contains("numbered", column.heading.text)


def _may_be_numbers(column: Column, meaning: str, fit: float) -> bool:
    if fit <= LETTER and column.counts_rows and column.index == 0:
        return False
    if not column.holds_words:
        return True
    # A rating in words alone is still claimed, so that the import can say why it cannot be read.
    return fit >= STRONG and meaning != "rpn" and _TEXT_MEANINGS.isdisjoint(column.heading_fits)


def _text_penalty(column: Column) -> float:
    return _PENALTY_NUMBERS_AS_TEXT * column.numeric_share if column.filled else _PENALTY_EMPTY_TEXT


def _number_penalty(column: Column) -> float:
    if not column.filled:
        return _PENALTY_EMPTY_NUMBERS
    return _PENALTY_WORDS_AS_NUMBERS if column.holds_words else 0
