"""What to ask, or to point out, about the meanings of a table's columns."""

from collections.abc import Mapping, Sequence

from django.utils.translation import gettext as _

from fmeca.tabular.cells import column_letter
from fmeca.tabular.columns import Column
from fmeca.tabular.questions import Answer, Confidence, Question


def column_name(column: Column, sheet_name: str) -> str:
    """What the option `columns` calls it. `sheet_name` is empty in a file of one sheet.

    "D" is the column with that heading, if there is one. "!D" is always the fourth.
    """
    letter = column_letter(column.index)
    return f"{sheet_name}!{letter}" if sheet_name or column.letter_heads_another else letter


def column_label(column: Column) -> str:
    """What people call it."""
    words = {"name": column.heading, "letter": column_letter(column.index)}
    if not str(column.heading):
        return _("Column %(letter)s") % words
    return _("“%(name)s” (column %(letter)s)") % words


def meaning_answer(label: str, column: Column, meaning: str, sheet_name: str) -> Answer:
    return Answer(label, "columns", meaning, subject=column_name(column, sheet_name))


def _which_rival(column: Column, labels: Mapping[str, str], sheet_name: str) -> Question:
    candidates = [column, *column.rivals]
    words = {"columns": ", ".join(map(column_label, candidates)), "name": labels[column.meaning]}
    return Question(
        _("Each of %(columns)s could be “%(name)s”. Which one is?") % words,
        [meaning_answer(column_label(candidate), candidate, column.meaning, sheet_name) for candidate in candidates],
    )


def _about_runners_up(column: Column, labels: Mapping[str, str], sheet_name: str) -> Question:
    candidates = [column, *column.runners_up]
    words = {
        "column": column_label(column),
        "name": labels[column.meaning],
        "others": ", ".join(map(column_label, column.runners_up)),
    }
    return Question(
        _("%(column)s was read as “%(name)s”. It could also be: %(others)s.") % words,
        [meaning_answer(column_label(candidate), candidate, column.meaning, sheet_name) for candidate in candidates],
        Confidence.LIKELY,
        taken=column.meaning,
    )


def _whether_right(column: Column, labels: Mapping[str, str], sheet_name: str) -> Question:
    words = {"column": column_label(column), "name": labels[column.meaning]}
    meanings = dict.fromkeys([column.meaning, *column.alternatives, "ignore"])
    answers = [meaning_answer(labels[meaning], column, meaning, sheet_name) for meaning in meanings]
    if column.confidence == Confidence.UNKNOWN:
        return Question(column.doubt or _("%(column)s may be “%(name)s”. Is it?") % words, answers)
    text = column.doubt or _("%(column)s was read as “%(name)s”.") % words
    return Question(text, answers, Confidence.LIKELY, taken=column.meaning)


def column_questions(columns: Sequence[Column], labels: Mapping[str, str], sheet_name: str) -> list[Question]:
    """One for each column whose meaning is not sure. `labels` has the label of each meaning."""
    questions = []
    for column in columns:
        if column.chosen:
            continue
        if column.rivals:
            questions.append(_which_rival(column, labels, sheet_name))
        elif column.runners_up and column.confidence != Confidence.UNKNOWN:
            questions.append(_about_runners_up(column, labels, sheet_name))
        elif column.confidence != Confidence.SURE:
            questions.append(_whether_right(column, labels, sheet_name))
    return questions
