"""Choosing which of a file's sheets make up the worksheet."""

from collections.abc import Callable, Sequence

from django.utils.translation import gettext as _

from fmeca.domain.imports.recognition.sheets import WorksheetPart
from fmeca.tabular.vocabulary import Vocabulary

#: A sheet repeats earlier ones if they have this share of its rows.
_REPEATED_SHARE = 0.9


def leave_out_secondary_sheets(parts: Sequence[WorksheetPart], vocabulary: Vocabulary) -> None:
    """Says, in the report of each sheet that is not one of the study's own, why it is left out."""

    def leave_out(is_unwanted: Callable[[WorksheetPart], bool], reason: str) -> None:
        """A test that every remaining sheet fails leaves none out."""
        remaining = [part for part in parts if not part.report.left_out]
        unwanted = [part for part in remaining if is_unwanted(part)]
        if len(unwanted) < len(remaining):
            for part in unwanted:
                part.report.left_out = reason

    leave_out(lambda part: not part.reading.rows and not part.reading.is_blocked, _("It is an empty form."))
    leave_out(lambda part: part.sheet.hidden, _("It is hidden."))
    leave_out(lambda part: not part.reading.has_ratings and not part.reading.is_blocked, _("It has no ratings."))
    leave_out(
        lambda part: vocabulary.contains("secondary_sheets", part.sheet.name),
        _("It looks like an example or a summary."),
    )
    leave_out(lambda part: not part.reading.rows, _("Its columns are not those of a worksheet."))
    _leave_out_repeats(parts)


def _leave_out_repeats(parts: Sequence[WorksheetPart]) -> None:
    earlier_rows: set[object] = set()
    for part in parts:
        if part.report.left_out:
            continue
        rows = [(row.element, row.texts["failure_mode"], *row.ratings.values()) for row in part.reading.rows]
        repeated = sum(row in earlier_rows for row in rows)
        if len(rows) > 2 and repeated >= _REPEATED_SHARE * len(rows):
            part.report.left_out = _("It repeats an earlier sheet.")
        earlier_rows.update(rows)
