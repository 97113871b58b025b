"""Corrects the meanings of a worksheet's columns by their neighbours. Where order decides, a doubt says so."""

from collections.abc import Sequence

from django.utils.translation import gettext as _

from fmeca.domain.imports.recognition.columns import Column
from fmeca.domain.imports.recognition.meanings import ACTION, AFTER, PLACES
from fmeca.methods.maths.criticality import MIL_FIGURES
from fmeca.methods.maths.scores import STANDARD_CRITERIA
from fmeca.tabular.column_questions import column_label
from fmeca.tabular.questions import Confidence
from fmeca.tabular.vocabulary import STRONG, Vocabulary


def correct_by_position(columns: Sequence[Column], vocabulary: Vocabulary) -> None:
    """What fails is named to the left of the failure mode, and what is done about it to the right."""
    guessed = [column for column in columns if not column.chosen]
    meanings = {column.meaning for column in columns}
    mode_index = next((column.index for column in columns if column.meaning == "failure_mode"), 0)
    meanings_on_the_left = {column.meaning for column in columns if column.index < mode_index}

    for column in guessed:
        is_on_the_left = column.index < mode_index
        if column.meaning in ACTION:
            _check_action_column(column, is_on_the_left, columns, vocabulary)
        elif column.meaning in (*PLACES, "function"):
            if not is_on_the_left and column.meaning in meanings_on_the_left:
                _set_aside_late_place(column)
        elif column.meaning in MIL_FIGURES:
            if "severity_class" not in meanings:
                column.settle("other")
        elif column.meaning == "other" and is_on_the_left and "element" not in meanings:
            _take_description_for_element(column, vocabulary)

    _find_level_above_focus(guessed, vocabulary)
    _drop_rivals_past_the_rpn(columns)
    _ignore_beside_the_table(columns)


def _check_action_column(
    column: Column, is_on_the_left: bool, columns: Sequence[Column], vocabulary: Vocabulary
) -> None:
    """A date before the analysis is when the row was written, not when an action is due."""
    is_vague = vocabulary.heading_is("vague", column.heading.text)
    if column.heading_fits.get(column.meaning, 0) >= STRONG and not is_vague:
        return
    if is_on_the_left:
        column.settle("other")
        return
    action_indices = [other.index for other in columns if other.meaning in ("recommended_action", "action_taken")]
    if column.filled and action_indices:
        column.confidence = Confidence.LIKELY
        column.alternatives = ["other"]


def _set_aside_late_place(column: Column) -> None:
    """Such as "Task" among the actions."""
    meaning = column.meaning
    column.settle("other")
    if column.filled and column.heading_fits.get(meaning, 0) >= STRONG:
        column.confidence = Confidence.LIKELY
        column.alternatives = [meaning]
        text = _("%(column)s stands after the failure mode, so it is kept in the notes.")
        column.doubt = text % {"column": column_label(column)}


def _take_description_for_element(column: Column, vocabulary: Vocabulary) -> None:
    if vocabulary.heading_is("descriptions", column.heading.text):
        column.settle("element", Confidence.LIKELY if column.filled else Confidence.SURE)
        column.alternatives = ["other"]


def _find_level_above_focus(columns: Sequence[Column], vocabulary: Vocabulary) -> None:
    elements = [column for column in columns if column.meaning == "element"]
    if not any(vocabulary.contains("focus_elements", column.heading.text) for column in elements):
        return
    for column in columns:
        if column.meaning == "effect" and vocabulary.heading_is("higher_levels", column.heading.text):
            column.settle("subset")


def _drop_rivals_past_the_rpn(columns: Sequence[Column]) -> None:
    """A column beyond the RPN is unlikely to be one of its factors, so it is only pointed out."""
    rpn = next((column for column in columns if column.meaning == "rpn"), None)
    if rpn is None:
        return
    for column in columns:
        if column.meaning in STANDARD_CRITERIA and column.index < rpn.index:
            column.runners_up = [rival for rival in column.rivals if rival.index > rpn.index]
            column.rivals = [rival for rival in column.rivals if rival.index < rpn.index]


def _ignore_beside_the_table(columns: Sequence[Column]) -> None:
    """Unrecognised columns with no heading, or past an empty one, hold a key or someone's jottings."""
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
        is_beside = column.index > first_gap or not str(column.heading)
        if is_beside and column.meaning == "other" and not column.chosen:
            column.settle("ignore")
