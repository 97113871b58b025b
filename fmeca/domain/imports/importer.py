"""The importer of worksheets."""

import math
from collections.abc import Mapping, Sequence
from typing import Any

from django.utils.translation import gettext as _
from django.utils.translation import gettext_noop

from fmeca.domain.changes import Change
from fmeca.domain.imports.planning import Plan, plan_import
from fmeca.domain.imports.recognition.meanings import SCALE_TOPS, meaning_labels
from fmeca.domain.imports.recognition.results import FileRow, Worksheet
from fmeca.domain.imports.recognition.worksheets import Options, read_worksheet
from fmeca.domain.imports.undo import undo_import
from fmeca.domain.imports.undo_record import WorksheetUndo
from fmeca.domain.imports.writing import write_plan
from fmeca.domain.registry import Importer
from fmeca.domain.scoring.inputs import scales_of
from fmeca.methods.maths.scales import Scale
from fmeca.methods.maths.scores import STANDARD_CRITERIA
from fmeca.methods.presets import CRITERIA, shown_rating
from fmeca.models import Import, System
from fmeca.tabular.cells import Progress
from fmeca.tabular.options import FILE_CHOICES, YES_OR_NO, Choices
from fmeca.tabular.preview import PREVIEW_TEXT_LENGTH, Figure, Preview, PreviewRow


class WorksheetImporter(Importer[Worksheet, Plan]):
    kind = "worksheet"
    options_template = "imports/_worksheet_options.html"
    choices = Choices({**FILE_CHOICES, "scale": SCALE_TOPS, "keep_unrated": YES_OR_NO})
    tab = "worksheet"
    result_route = "worksheet"

    def meanings(self, system: System) -> dict[str, str]:
        return meaning_labels(_custom_names(system))

    def read(self, system: System, content: bytes, options: Mapping[str, Any], progress: Progress) -> Worksheet:
        scales = scales_of(system.criteria.all())
        if scale_top := options.get("scale"):
            scales |= dict.fromkeys(STANDARD_CRITERIA, Scale(1, scale_top))
        reading_options = Options.from_json(options, scales=scales, names=_custom_names(system))
        return read_worksheet(content, reading_options, progress)

    def plan(self, system: System, reading: Worksheet, options: Mapping[str, Any]) -> Plan:
        return plan_import(system, reading, options.get("scale"), options.get("matches"))

    def preview(self, reading: Worksheet, plan: Plan) -> Preview:
        standard_keys = [key for key in CRITERIA if key in reading.criteria]
        custom_keys = sorted(reading.criteria - CRITERIA.keys())
        symbols = [str(CRITERIA[key].symbol) for key in standard_keys]
        keys = standard_keys + custom_keys

        planned_refs = {id(step.row): step.ref for step in plan.steps}
        added = len(plan.additions)
        updated = len(plan.updates)
        return Preview(
            added=added,
            updated=updated,
            unchanged=len(plan.steps) - added - updated,
            totals=_totals(reading),
            differences=plan.differences,
            headings=[_("Ref"), _("Subset"), _("Element"), _("Failure mode"), _("Cause"), *symbols, *custom_keys],
            rows=[_preview_row(row, planned_refs.get(id(row), row.ref), keys) for row in reading.rows],
            details={"system_name": reading.system_name, "proposed_scale": reading.proposed_scale},
            row_names={
                mode.ref: f"{mode.element.name}: {mode.failure_mode}"[:PREVIEW_TEXT_LENGTH] for mode in plan.updates
            },
        )

    def write(self, change: Change, plan: Plan) -> WorksheetUndo:
        return write_plan(change, plan)

    def undo(self, change: Change, job: Import) -> None:
        undo_import(change, job)


def _custom_names(system: System) -> dict[str, str]:
    """By key, the names that the team has given to the criteria in use."""
    criteria = system.criteria.all()
    return {criterion.key: criterion.name for criterion in criteria if criterion.custom_name and criterion.in_use}


def _totals(worksheet: Worksheet) -> list[Figure]:
    rows = worksheet.rows
    totals = [
        Figure("failure_modes", gettext_noop("Failure modes"), len(rows)),
        Figure("elements", gettext_noop("Elements"), len({(row.subset, row.element) for row in rows})),
        Figure("rated", gettext_noop("With ratings"), sum(1 for row in rows if row.ratings)),
    ]
    complete_ratings = [row.ratings for row in rows if row.ratings.keys() >= set(STANDARD_CRITERIA)]
    rpns = [float(math.prod(ratings[key] for key in STANDARD_CRITERIA)) for ratings in complete_ratings]
    if rpns:
        totals.append(Figure("highest_rpn", gettext_noop("Highest RPN"), max(rpns)))
    return totals


def _preview_row(row: FileRow, ref: str, criterion_keys: Sequence[str]) -> PreviewRow:
    texts = [row.texts.get(name, "")[:PREVIEW_TEXT_LENGTH] for name in ("failure_mode", "cause")]
    ratings = [shown_rating(key, row.ratings.get(key)) for key in criterion_keys]
    return PreviewRow(row.sheet, row.number, [ref, row.subset, row.element, *texts, *ratings])


def import_worksheet(change: Change, content: bytes) -> None:
    """For the examples, which need no preview and are never undone."""
    worksheet = WorksheetImporter().read(change.system, content, {}, lambda share: None)
    worksheet.check()
    write_plan(change, plan_import(change.system, worksheet))
