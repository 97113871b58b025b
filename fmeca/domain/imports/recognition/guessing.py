"""What each column of a worksheet means, going by its whole heading and by its values."""

from collections.abc import Iterator, Mapping, Sequence

from django.utils.translation import gettext as _

from fmeca.domain.imports.recognition.after_action import doubt_lone_early_after, doubt_past_ratings, doubt_placed_after
from fmeca.domain.imports.recognition.columns import Column, SetDoubt
from fmeca.domain.imports.recognition.fits import (
    SCORE_MEANINGS,
    column_fits,
    describes_things,
    heading_fits,
    is_named_as_reference,
)
from fmeca.domain.imports.recognition.meanings import PLACES, REPEATABLE
from fmeca.domain.imports.recognition.positions import correct_by_position
from fmeca.domain.imports.recognition.rating_sets import SetChoice
from fmeca.domain.imports.recognition.score_claims import ScoreClaims
from fmeca.domain.imports.recognition.stages import name_qualified_letters
from fmeca.methods.maths.criticality import MIL_FIGURES
from fmeca.methods.maths.scores import STANDARD_CRITERIA
from fmeca.methods.presets import FIXED_SCALES
from fmeca.tabular.assignment import Claim, assign_meanings
from fmeca.tabular.cells import Row, Value
from fmeca.tabular.column_questions import column_label
from fmeca.tabular.headers import Heading
from fmeca.tabular.questions import Confidence
from fmeca.tabular.vocabulary import LETTER, PARTIAL, STRONG, Vocabulary

USUAL_HIGHEST_RATING = 10
#: A further column of a repeatable meaning needs at least this fit.
_FIT_TO_REPEAT = PARTIAL - 4
#: What a heading such as "Failure" loses, so that "Failure mode" comes first wherever it stands.
_PENALTY_VAGUE = 25
#: A wrong guess at one of these changes neither a score nor which row is which, so a hint is enough.
_HARMLESS = {"function", "detection_method", "recommended_action", "action_taken", "owner", "notes", "other"}
#: Where two columns fit one of these alike, the first is used and the other is pointed out.
_POINTED_OUT = {"ref", "failure_mode", "functional_failure", "failure_probability", *FIXED_SCALES, *MIL_FIGURES}
#: The tiers of a filled column's best meaning, and of every other.
_BEST, _SECOND_BEST = range(2)


def guess_columns(
    headings: Mapping[int, Heading],
    rows: Sequence[Row],
    vocabulary: Vocabulary,
    chosen: Mapping[int, str],
    highest_rating: float = USUAL_HIGHEST_RATING,
) -> list[Column]:
    """Every column, with its meaning. `chosen` has the meanings that someone has given, by column index."""
    columns = Column.all_in(headings, rows, chosen, unassigned="other")
    for column in columns:
        column.values = [None if _is_placeholder(value, vocabulary) else value for value in column.values]
        column.heading_fits = heading_fits(column.heading, vocabulary)
    name_qualified_letters(columns)
    for column in columns:
        column.fits = column_fits(column, vocabulary)

    scores = ScoreClaims(columns, vocabulary, highest_rating)
    claims = list(scores.claims())
    if not any(_is_called_the_mode(column) for column in columns):
        claims += _claims_of_stand_ins(columns, vocabulary)
    for column in columns:
        claims += _other_claims(column, vocabulary)
    assign_meanings(columns, claims, _may_repeat, contested=STANDARD_CRITERIA, pointed_out=_POINTED_OUT)

    for column in columns:
        if column.confidence == Confidence.LIKELY:
            column.alternatives = ["other"]
    doubt_placed_after(scores.placed_after, columns)
    doubt_lone_early_after(columns)
    doubt_past_ratings(columns, vocabulary)
    _doubt_set(scores.set_choice)
    correct_by_position(columns, vocabulary)
    _doubt_repeated_references(columns, vocabulary)
    return columns


def is_worksheet_header(headings: Mapping[int, Heading], vocabulary: Vocabulary) -> bool:
    """It names two of these: the failure mode, something that goes with one, and ratings."""
    meanings: set[str] = set()
    rating_columns = 0
    for heading in headings.values():
        fits = heading_fits(heading, vocabulary)
        meanings.update(fits)
        if any(meaning in STANDARD_CRITERIA or meaning in FIXED_SCALES for meaning in fits):
            rating_columns += 1

    has_related_column = not meanings.isdisjoint({"cause", "effect", "element", "rpn"})
    if "failure_mode" in meanings:
        return rating_columns > 0 or has_related_column
    return rating_columns >= 2 and has_related_column


def _is_placeholder(value: Value | None, vocabulary: Vocabulary) -> bool:
    """A dash or "N/A" says nothing of what a column holds."""
    return isinstance(value, str) and vocabulary.is_one_of("nothing", value)


def _other_claims(column: Column, vocabulary: Vocabulary) -> Iterator[Claim]:
    """To everything but the ratings and the RPN."""
    if column.best_meaning in SCORE_MEANINGS and column.holds_numbers:
        return
    penalty = _PENALTY_VAGUE if vocabulary.heading_is("vague", column.heading.text) else 0
    for meaning, fit in column.fits.items():
        if meaning in SCORE_MEANINGS:
            continue
        is_whole = max(fit, column.heading_fits.get(meaning, 0)) >= STRONG
        is_sure = is_whole or meaning in _HARMLESS or not column.filled
        tier = _BEST if column.filled and fit == column.fits[column.best_meaning] else _SECOND_BEST
        yield Claim(column, meaning, fit - penalty, tier, Confidence.SURE if is_sure else Confidence.LIKELY)


def _is_called_the_mode(column: Column) -> bool:
    return column.best_meaning == "failure_mode" and column.fits["failure_mode"] > LETTER


def _claims_of_stand_ins(columns: Sequence[Column], vocabulary: Vocabulary) -> Iterator[Claim]:
    """Where no column is called the failure mode, "Component / Failure" or "Hazard" is likely to hold it."""
    for column in columns:
        if not describes_things(column, vocabulary):
            continue
        names_place_too = column.best_meaning in PLACES and column.fits[column.best_meaning] < STRONG
        if names_place_too and "failure_mode" in column.fits:
            yield Claim(column, "failure_mode", STRONG, _BEST, Confidence.LIKELY)
        elif vocabulary.heading_is("stand_ins", column.heading.text):
            yield Claim(column, "failure_mode", LETTER, _SECOND_BEST)


def _may_repeat(claim: Claim) -> bool:
    return claim.meaning in REPEATABLE and claim.fit >= _FIT_TO_REPEAT


def _doubt_set(choice: SetChoice | None) -> None:
    if choice and choice.confidence != Confidence.SURE:
        sets = [each.columns for each in (choice.today, *choice.after, *choice.set_aside)]
        choice.today.columns[0].set_doubt = SetDoubt(sets, choice.confidence)


def _doubt_repeated_references(columns: Sequence[Column], vocabulary: Vocabulary) -> None:
    """Whoever called a column "Ref" expects it to be used, so they are told why it is not."""
    if any(column.meaning == "ref" for column in columns):
        return
    for column in columns:
        if column.meaning != "other" or column.chosen or not column.looks_like_ids:
            continue
        if is_named_as_reference(column, vocabulary):
            column.confidence = Confidence.LIKELY
            column.alternatives = ["ref"]
            text = _("%(column)s has the same value on several rows, so it is kept in the notes and is no reference.")
            column.doubt = text % {"column": column_label(column)}
