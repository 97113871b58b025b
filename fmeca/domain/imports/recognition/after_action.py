"""Telling the ratings that are expected after the action from those of today."""

from collections.abc import Mapping, Sequence

from django.utils.translation import gettext as _

from fmeca.domain.imports.recognition.columns import Column
from fmeca.domain.imports.recognition.meanings import AFTER
from fmeca.domain.imports.recognition.rating_columns import RatingHeadings
from fmeca.domain.imports.recognition.stages import Stage, says_after_action, stage_of
from fmeca.methods.maths.scores import STANDARD_CRITERIA
from fmeca.tabular.column_questions import column_label
from fmeca.tabular.questions import Confidence
from fmeca.tabular.vocabulary import Vocabulary

#: By criterion key, from left to right.
ByCriterion = Mapping[str, Sequence[Column]]


def named_as_after(named: ByCriterion, vocabulary: Vocabulary, has_unnamed_set: bool) -> set[Column]:
    """A criterion's first column is today's whatever it is called, as "Expected frequency" is.

    That is unless it is the only one, and other criteria have a column of each kind, or a set stands under headings
    that are not known.
    """
    marked = {column for columns in named.values() for column in columns if says_after_action(column, vocabulary)}
    if has_unnamed_set and len(marked) > 1:
        return marked
    has_both_kinds = any(marked.intersection(columns) and not marked.issuperset(columns) for columns in named.values())
    for columns in named.values():
        if columns and marked.issuperset(columns) and (len(columns) > 1 or not has_both_kinds):
            marked.remove(columns[0])
    return marked


def placed_as_after(unmarked: ByCriterion, marked: set[Column], headings: RatingHeadings) -> set[Column]:
    """Those to the right of all the first ratings that repeat a heading, or are a second set, as in S O D … S O D."""
    firsts = {key: headings.contenders(columns, key)[0] for key, columns in unmarked.items() if columns}
    last_index = max((column.index for column in firsts.values()), default=0)
    marked_keys = {column.best_meaning for column in marked}
    later = {
        column: key
        for key, columns in unmarked.items()
        for column in columns
        if key not in marked_keys and column.index > last_index and headings.may_hold_ratings(column)
    }
    later_keys = {*later.values(), *(column.best_meaning for column in marked if column.index > last_index)}
    if len(set(later.values())) < 2:
        later = {column: key for column, key in later.items() if headings.is_sure(column, key)}
    if len(later_keys) > 1:
        return set(later)
    return {column for column, key in later.items() if column.heading.text == firsts[key].heading.text}


def doubt_placed_after(placed: set[Column], columns: Sequence[Column]) -> None:
    """Its place proves enough only if the action stands between the two ratings, and the second is no worse."""
    by_meaning = {column.meaning: column for column in columns}
    for column in placed:
        key = column.meaning.removesuffix(AFTER)
        first = by_meaning.get(key)
        if column.chosen or not column.meaning.endswith(AFTER) or first is None or not column.filled:
            continue
        if follows_action(column, first, columns) and not is_mostly_higher(column, first):
            continue
        column.confidence = Confidence.LIKELY
        column.alternatives = [key, "other"]
        text = _("%(column)s stands after %(first)s, so it was read as the rating after the action.")
        column.doubt = text % {"column": column_label(column), "first": column_label(first)}


def doubt_past_ratings(columns: Sequence[Column], vocabulary: Vocabulary) -> None:
    """Last year's ratings were read because today's column is still empty."""
    for column in columns:
        if column.meaning not in STANDARD_CRITERIA or column.chosen or stage_of(column, vocabulary) is not Stage.PAST:
            continue
        if any(other.best_meaning == column.meaning and not other.filled for other in columns):
            column.confidence = Confidence.LIKELY
            column.alternatives = ["other"]


def doubt_lone_early_after(columns: Sequence[Column]) -> None:
    """One word made it a rating after the action, and its place is against that: "POST detection" may be a test."""
    after_columns = [column for column in columns if column.meaning.endswith(AFTER)]
    if len(after_columns) != 1:
        return
    [column] = after_columns
    key = column.meaning.removesuffix(AFTER)
    is_early = any(other.meaning == key and other.index > column.index for other in columns)
    if is_early and column.filled and not column.chosen:
        column.confidence = Confidence.LIKELY
        column.alternatives = [key, "other"]


def follows_action(second: Column, first: Column, columns: Sequence[Column]) -> bool:
    """Whether a column of actions stands between the two."""
    between = [column for column in columns if first.index < column.index < second.index]
    meanings = {column.meaning if column.chosen else column.best_meaning for column in between}
    return not meanings.isdisjoint(("recommended_action", "action_taken"))


def is_mostly_higher(second: Column, first: Column) -> bool:
    changes = [after - before for before, after in zip(first.numbers, second.numbers, strict=True) if before and after]
    return sum(change > 0 for change in changes) > sum(change < 0 for change in changes)
