from collections.abc import Sequence
from typing import TypeVar

from django import forms
from django.http import QueryDict
from django.utils.translation import gettext_lazy

from fmeca.core import limits
from fmeca.domain.imports.recognition.worksheets import SCALE_TOPS
from fmeca.domain.imports.report import ImportReport
from fmeca.models import Import
from fmeca.tabular.reading import SheetReport

Choice = TypeVar("Choice")


class UploadForm(forms.Form):
    file = forms.FileField(label=gettext_lazy("Drop a file here, or choose one"))


def posted_options(job: Import, posted: QueryDict) -> dict[str, object]:
    """The job's options after the preview's form, whose fields depend on the file's sheets and columns.

    A sheet or a column becomes an option only where the form differs from what was recognised.
    """
    sheets = ImportReport.from_json(job.report).sheets
    element = "".join(filter(str.isprintable, posted.get("element", "")))

    options = dict(job.options)
    if ticked_sheets := _changed_sheets(sheets, posted):
        options["sheets"] = ticked_sheets
    options["columns"] = options.get("columns", {}) | _changed_columns(sheets, posted)
    options["scale"] = _choice(posted.get("scale"), SCALE_TOPS)
    options["keep_unrated"] = "keep_unrated" in posted
    options["date_order"] = _choice(posted.get("date_order"), ("dmy", "mdy"))
    options["duration_unit"] = _choice(posted.get("duration_unit"), ("hours", "minutes"))
    options["element"] = " ".join(element.split())[: limits.NAME]
    return {name: value for name, value in options.items() if value}


def _choice(text: str | None, choices: Sequence[Choice]) -> Choice | None:
    return next((choice for choice in choices if str(choice) == text), None)


def _changed_sheets(sheets: Sequence[SheetReport], posted: QueryDict) -> list[str]:
    """The names of the ticked sheets. Empty if they are the ones that were read."""
    ticked = [sheet.name for number, sheet in enumerate(sheets) if f"sheet-{number}" in posted]
    read = [sheet.name for sheet in sheets if not sheet.left_out]
    return ticked if len(sheets) > 1 and ticked != read else []


def _changed_columns(sheets: Sequence[SheetReport], posted: QueryDict) -> dict[str, str]:
    """The meanings that were corrected, or vouched for as they stood, by "Sheet!letter"."""
    meanings = {}
    for number, sheet in enumerate(sheets):
        for column in sheet.columns:
            place = f"{number}-{column.letter}"
            meaning = posted.get(f"column-{place}") or column.meaning
            if meaning != column.meaning or posted.get("vouch") == place:
                meanings[f"{sheet.name}!{column.letter}"] = meaning
    return meanings
