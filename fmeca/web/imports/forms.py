from collections.abc import Mapping, Sequence
from typing import Any

from django import forms
from django.http import QueryDict
from django.utils.translation import gettext_lazy

from fmeca.core import limits
from fmeca.domain import registry
from fmeca.domain.imports.profiles import named_profile, options_in_force, profile_in
from fmeca.domain.imports.report import ImportReport
from fmeca.models import Import
from fmeca.tabular.options import Choices
from fmeca.tabular.reading import SheetReport
from fmeca.web.imports.questionnaire import posted_answers


class UploadForm(forms.Form):
    file = forms.FileField(label=gettext_lazy("Drop a file here, or choose one"))


def posted_options(job: Import, posted: QueryDict) -> dict[str, Any]:
    """The job's options after the preview's form, whose fields depend on the file's sheets, columns and questions.

    A field becomes an option only where it differs from what the file was read with.
    """
    report = ImportReport.from_json(job.report)
    choices = registry.importer_for(job.kind).choices

    options = dict(job.options) | _changed_choices(options_in_force(job.options), choices, posted)
    if ticked_sheets := _changed_sheets(report.sheets, posted):
        options["sheets"] = ticked_sheets
    if meanings := _changed_columns(report.sheets, posted):
        options["columns"] = job.options.get("columns", {}) | meanings
    for answer in posted_answers(report, posted):
        options = answer.applied_to(options)
    if "forget_matches" in posted:
        options.pop("matches", None)

    element = " ".join("".join(filter(str.isprintable, posted.get("element", ""))).split())
    if element != options.get("element", ""):
        options["element"] = element[: limits.NAME]
    if "profile" in posted:
        options = _with_profile(job, options, posted.get("profile", ""))
    return options


def _changed_choices(in_force: Mapping[str, Any], choices: Choices, posted: QueryDict) -> dict[str, object]:
    """A tick box comes after a hidden field of its name, so that it is posted even when it is clear."""
    changed = {}
    for option, values in choices.single.items():
        if option in posted:
            value = {str(value): value for value in values}.get(posted.get(option, ""))
            if (value or None) != (in_force.get(option) or None):
                changed[option] = value
    return changed


def _with_profile(job: Import, options: dict[str, Any], name: str) -> dict[str, Any]:
    profile = profile_in(options)
    name_in_use = profile.name if profile else ""
    if name == name_in_use:
        return options
    return {**options, "profile": named_profile(job.system, job.kind, name).to_json() if name else None}


def _changed_sheets(sheets: Sequence[SheetReport], posted: QueryDict) -> list[str]:
    """The names of the ticked sheets. Empty if they are the ones that were read."""
    ticked = [sheet.name for number, sheet in enumerate(sheets) if f"sheet-{number}" in posted]
    read = [sheet.name for sheet in sheets if not sheet.left_out]
    return ticked if len(sheets) > 1 and ticked != read else []


def _changed_columns(sheets: Sequence[SheetReport], posted: QueryDict) -> dict[str, str]:
    """The meanings that were corrected, by "Sheet!letter"."""
    meanings = {}
    for number, sheet in enumerate(sheets):
        for column in sheet.columns:
            meaning = posted.get(f"column-{number}-{column.letter}") or column.meaning
            if meaning != column.meaning:
                meanings[f"{sheet.name}!{column.letter}"] = meaning
    return meanings
