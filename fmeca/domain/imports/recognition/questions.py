"""What someone must settle about a sheet's columns before its rows can be read."""

from collections import Counter
from collections.abc import Iterator

from django.utils.translation import gettext as _

from fmeca.domain.imports.recognition.columns import Column, multiplies_to
from fmeca.domain.imports.recognition.context import Context
from fmeca.domain.imports.recognition.meanings import FAILURE_TEXTS, INVERTED, REPEATABLE, meaning_labels
from fmeca.methods.maths.scales import Scale
from fmeca.methods.maths.scores import STANDARD_CRITERIA
from fmeca.tabular.cells import text_of

_EXAMPLE_LENGTH = 30


def questions_about(columns: list[Column], context: Context) -> list[str]:
    by_meaning = {column.meaning: column for column in columns}
    rating_columns = [by_meaning[key] for key in STANDARD_CRITERIA if key in by_meaning]

    questions = list(_repeated_meanings(columns, context))
    if by_meaning.keys().isdisjoint(FAILURE_TEXTS):
        questions.append(_("No column holds the failure mode. Say which one does."))
    questions += _unreadable_ratings(rating_columns, context)
    for column in rating_columns:
        if not column.chosen and _seems_inverted(column, rating_columns, by_meaning.get("rpn"), context):
            questions.append(_whether_inverted(column, context))
    return questions


def _label(meaning: str, context: Context) -> str:
    return meaning_labels(context.names)[meaning]


def _repeated_meanings(columns: list[Column], context: Context) -> Iterator[str]:
    counts = Counter(column.meaning.removesuffix(INVERTED) for column in columns if column.meaning not in REPEATABLE)
    for meaning, count in counts.items():
        if count > 1:
            yield _("Two columns are marked as “%(name)s”. Only one can be.") % {"name": _label(meaning, context)}


def _is_on_another_scale(column: Column, scale: Scale) -> bool:
    numbers = column.nonzero_numbers
    if not numbers:
        return False
    outside = sum(not scale.low <= number <= scale.high for number in numbers)
    mostly_outside = outside > 1 and outside > len(numbers) / 2
    return column.is_percentage or mostly_outside


def _unreadable_ratings(rating_columns: list[Column], context: Context) -> Iterator[str]:
    """One question for each column of words, and one for all the columns that are on another scale."""
    ranges = []
    for column in rating_columns:
        if _is_on_another_scale(column, context.scales[column.meaning]):
            words = {"name": column.heading, "low": min(column.nonzero_numbers), "high": max(column.nonzero_numbers)}
            ranges.append(_("“%(name)s” runs from %(low)g to %(high)g") % words)
        elif len(column.filled) > 1 and column.holds_words and not context.keep_unrated:
            text = _("“%(name)s” holds words, such as “%(example)s”, and not ratings. Replace them with numbers.")
            yield text % {"name": column.heading, "example": text_of(column.filled[0])[:_EXAMPLE_LENGTH]}
    if ranges:
        scale = context.scales["severity"]
        text = _(
            "%(columns)s. These are percentages or another scale, not ratings from %(low)s to %(high)s. "
            "Choose the right scale, or convert them so that higher is worse."
        )
        yield text % {"columns": "; ".join(ranges), "low": scale.low, "high": scale.high}


def _seems_inverted(column: Column, rating_columns: list[Column], rpn: Column | None, context: Context) -> bool:
    """Its heading says so, or the file's own RPN comes out only if it is turned round."""
    if context.vocabulary.contains("inverted", str(column.heading)):
        return True
    if rpn is None or len(rating_columns) < len(STANDARD_CRITERIA):
        return False
    return not multiplies_to(rating_columns, rpn) and multiplies_to(rating_columns, rpn, inverted=column)


def _whether_inverted(column: Column, context: Context) -> str:
    text = _(
        "“%(name)s” seems to be inverted: here higher must be worse. "
        "Mark it as “%(inverted_name)s” (%(inverted)s) to turn it round, or as %(plain)s if it is right."
    )
    inverted = column.meaning + INVERTED
    return text % {
        "name": column.heading,
        "inverted": inverted,
        "plain": column.meaning,
        "inverted_name": _label(inverted, context),
    }
