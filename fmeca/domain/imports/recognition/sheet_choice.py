"""Choosing which of a file's sheets make up the worksheet."""

from collections.abc import Sequence

from django.utils.translation import gettext as _

from fmeca.domain.imports.recognition.columns import Column
from fmeca.domain.imports.recognition.meanings import FAILURE_TEXTS
from fmeca.domain.imports.recognition.results import Worksheet
from fmeca.domain.imports.recognition.sheets import WorksheetPart
from fmeca.domain.imports.recognition.table_choice import is_rated
from fmeca.methods.maths.scores import STANDARD_CRITERIA
from fmeca.methods.presets import FIXED_SCALES
from fmeca.tabular import sheet_names
from fmeca.tabular.sheet_choice import SheetChoice, have_same_layout
from fmeca.tabular.sheet_copies import Content, leave_out_copies
from fmeca.tabular.vocabulary import Vocabulary, simplify

#: A guide shows the form with no more rows than this.
_MOST_SPECIMENS = 3
_MOST_CELLS_OF_PROSE = 2


def choose_worksheets(parts: Sequence[WorksheetPart], whole: Worksheet, vocabulary: Vocabulary) -> None:
    """Says, in the report of each sheet that is not one of the study's own, why it is left out."""
    choice = SheetChoice(parts, whole)
    choice.leave_out_each(_is_empty, _("It is an empty form."))
    choice.leave_out_each(lambda part: part.sheet.hidden, _("It is hidden."))
    choice.leave_out_each(_is_unrated, _("It has no ratings."))
    choice.leave_out_each(_is_named_as_aside, _("It looks like an example or a summary."))
    choice.leave_out_each(
        lambda part: sheet_names.says_only(part.sheet.name, "old"), _("Its name says that it is old.")
    )

    if any(map(_has_columns_of_worksheet, choice.remaining)):
        choice.leave_out_each(_is_scale, _("It looks like a rating scale."))

    with_rows = [part for part in choice.remaining if part.reading.rows]
    choice.leave_out_each(
        lambda part: not part.reading.rows and not _may_be_worksheet(part, with_rows),
        _("Its columns are not those of a worksheet."),
    )
    prose = {part: _prose(part) for part in choice.remaining}
    choice.leave_out_each(
        lambda part: _is_guide(part, prose), _("It looks like a guide to the form, with specimen rows.")
    )
    choice.leave_out_strays()
    if len(with_rows) > 1:
        contents = [_content(part) for part in choice.remaining if part.reading.rows]
        leave_out_copies(contents, choice, allows_twins=True)

    read = choice.remaining
    choice.finish(lambda part: _may_be_missed(part, read, vocabulary))


def _is_empty(part: WorksheetPart) -> bool:
    return not part.reading.rows and not part.reading.is_blocked


def _is_unrated(part: WorksheetPart) -> bool:
    return not part.reading.has_ratings and not part.reading.is_blocked


def _is_named_as_aside(part: WorksheetPart) -> bool:
    name = part.sheet.name
    is_said = any(sheet_names.says(name, kind) for kind in ("guides", "summaries"))
    return is_said or any(sheet_names.says_only(name, kind) for kind in ("asides", "totals"))


def _has_columns_of_worksheet(part: WorksheetPart) -> bool:
    return any(is_rated(table) for table in part.tables) and not part.meanings.isdisjoint(FAILURE_TEXTS)


def _is_scale(part: WorksheetPart) -> bool:
    """It has levels of one criterion at most, and no failure modes to go with them."""
    has_ratings = not part.meanings.isdisjoint(STANDARD_CRITERIA)
    # A title such as "Frequency of the failure", merged over the table, heads no column of its own.
    names_modes = any(column.heading.own for table in part.tables for column in table.columns_meaning("failure_mode"))
    is_study = names_modes or any(is_rated(table) for table in part.tables)
    return has_ratings and not is_study and part.meanings.isdisjoint(FIXED_SCALES)


def _may_be_worksheet(part: WorksheetPart, with_rows: Sequence[WorksheetPart]) -> bool:
    """For a sheet whose rows cannot be read yet. If it is like the others, its problem must be settled."""
    if not part.meanings.intersection(FAILURE_TEXTS):
        return False
    return any(have_same_layout(part, other) for other in with_rows) and _has_columns_of_worksheet(part)


def _prose(part: WorksheetPart) -> set[str]:
    """The lines of text round the sheet's table, if they speak to whoever fills it in."""
    read = {row.number for row in part.reading.rows}
    lines = set()
    for number, row in part.sheet.rows.items():
        if number in read or len(row) > _MOST_CELLS_OF_PROSE:
            continue
        for value in row.values():
            if isinstance(value, str) and sheet_names.says(value, "instructing"):
                lines.add(simplify(value))
    return lines


def _is_guide(part: WorksheetPart, prose: dict[WorksheetPart, set[str]]) -> bool:
    """Instructions that are printed on every sheet of a form show nothing."""
    if part.report.rows > _MOST_SPECIMENS:
        return False
    return bool(prose[part].difference(*(lines for other, lines in prose.items() if other is not part)))


def _content(part: WorksheetPart) -> Content[Column, Worksheet]:
    rows = part.reading.rows
    subjects = {"failure_mode": [row.texts["failure_mode"].casefold() for row in rows]}
    if any(row.element for row in rows):
        subjects["element"] = [row.element.casefold() for row in rows]
    elif any(row.texts.get("cause") for row in rows):
        # Many machines have a leak. With no element, only the cause tells one from another.
        subjects["cause"] = [row.texts.get("cause", "").casefold() for row in rows]
    if any(row.subset for row in rows):
        subjects["subset"] = [row.subset.casefold() for row in rows]
    criteria = {key for row in rows for key in row.ratings}
    return Content(part, subjects, {key: [row.ratings.get(key) for row in rows] for key in criteria})


def _may_be_missed(part: WorksheetPart, read: Sequence[WorksheetPart], vocabulary: Vocabulary) -> bool:
    """Nobody misses a sheet of scales, or the further sheets of this product's own export."""
    if vocabulary.is_one_of("exported_sheets", part.sheet.name) or _is_scale(part):
        return False
    if part.reading.has_ratings or _has_columns_of_worksheet(part):
        return True
    return bool(part.reading.rows) and any(have_same_layout(part, other) for other in read)
