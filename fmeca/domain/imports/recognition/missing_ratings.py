"""What is said of a worksheet that has no column for severity, occurrence or detection."""

from collections.abc import Sequence

from django.utils.translation import gettext as _

from fmeca.domain.imports.recognition.context import Context
from fmeca.domain.imports.recognition.questions import TableCheck, keep_unrated_answer
from fmeca.domain.imports.recognition.results import Worksheet
from fmeca.domain.imports.recognition.sheets import WorksheetPart
from fmeca.methods.maths.scores import STANDARD_CRITERIA
from fmeca.tabular.questions import Question
from fmeca.tabular.reading import Note


def check_standard_criteria(worksheet: Worksheet, parts: Sequence[WorksheetPart], context: Context) -> None:
    """A missing column is a question, unless another method ranks the rows or they may stay unrated."""
    if not worksheet.rows:
        return
    _warn_of_sheets_without(worksheet, parts, context)
    missing_keys = [key for key in STANDARD_CRITERIA if key not in worksheet.criteria]
    if not missing_keys:
        return

    has_other_method = bool(worksheet.methods)
    if not has_other_method and not context.keep_unrated:
        if not worksheet.open_questions:
            worksheet.questions += _questions(missing_keys, parts, context)
        return

    is_for_other_method = has_other_method and len(missing_keys) == len(STANDARD_CRITERIA)
    if not is_for_other_method:
        worksheet.warnings.insert(0, Note(f"{_no_column(missing_keys, context)} {_('So it gives no RPN.')}"))


def _no_column(keys: Sequence[str], context: Context) -> str:
    return " ".join(_("The file has no column “%(name)s”.") % {"name": context.names[key]} for key in keys)


def _questions(missing_keys: Sequence[str], parts: Sequence[WorksheetPart], context: Context) -> list[Question]:
    """One for each criterion that some column could hold, and one for all the others."""
    checks = [TableCheck(table.columns, context, part.sheet.name) for part in parts for table in part.tables]
    questions = []
    keys_without_candidates = []
    for key in missing_keys:
        answers = [answer for check in checks for answer in check.rating_answers(key)]
        if answers:
            text = f"{_no_column([key], context)} {_('Does one of these hold it?')}"
            questions.append(Question(text, [*answers, keep_unrated_answer()]))
        else:
            keys_without_candidates.append(key)
    if keys_without_candidates:
        text = f"{_no_column(keys_without_candidates, context)} {_('So it gives no RPN.')}"
        questions.append(Question(text, [keep_unrated_answer()]))
    return questions


def _warn_of_sheets_without(worksheet: Worksheet, parts: Sequence[WorksheetPart], context: Context) -> None:
    """Where other sheets have the column, nothing else would show that this one's rows get no RPN."""
    for part in parts:
        lacking = [key for key in STANDARD_CRITERIA if key in worksheet.criteria - part.reading.criteria]
        if lacking and part.reading.rows:
            names = ", ".join(context.names[key] for key in lacking)
            text = _("This sheet has no column for: %(names)s. So its rows get no RPN.") % {"names": names}
            worksheet.warnings.append(context.note(text, part.sheet.name))
