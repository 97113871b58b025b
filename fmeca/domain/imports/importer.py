"""The importer of worksheets."""

from collections.abc import Callable, Mapping
from typing import Any

from django.utils.translation import gettext as _

from fmeca.domain.changes import Change
from fmeca.domain.imports.planning import Plan, plan_import
from fmeca.domain.imports.recognition.worksheets import Options, Worksheet, meanings, read_worksheet
from fmeca.domain.imports.undoing import undo_plan
from fmeca.domain.imports.writing import write_plan
from fmeca.domain.registry import Importer
from fmeca.domain.scoring.inputs import scales_of
from fmeca.methods.maths.scales import Scale
from fmeca.methods.maths.scores import STANDARD_CRITERIA
from fmeca.methods.presets import CRITERIA, shown_rating
from fmeca.models import Import, System


def _own_names(system: System) -> dict[str, str]:
    return {c.key: c.name for c in system.criteria.all() if c.custom_name and c.in_use}


class WorksheetImporter(Importer):
    kind = "worksheet"
    options_template = "imports/_worksheet_options.html"
    tab = "worksheet"
    result_route = "worksheet"

    def meanings(self, system: System) -> dict[str, str]:
        return meanings(_own_names(system))

    def read(
        self, system: System, content: bytes, options: Mapping[str, Any], progress: Callable[[float], None]
    ) -> Worksheet:
        scales = scales_of(system.criteria.all())
        if top := options.get("scale"):
            scales |= dict.fromkeys(STANDARD_CRITERIA, Scale(1, top))
        asked = Options(
            scales,
            _own_names(system),
            options.get("sheets", ()),
            options.get("columns", {}),
            options.get("keep_unrated", False),
        )
        return read_worksheet(content, asked, progress)

    def plan(self, system: System, reading: Worksheet, options: Mapping[str, Any]) -> Plan:
        return plan_import(system, reading, options.get("scale"))

    def describe(self, reading: Worksheet, plan: Plan) -> dict[str, Any]:
        keys = [key for key in (*CRITERIA, *sorted(reading.criteria - CRITERIA.keys())) if key in reading.criteria]
        headings = [_("Ref"), _("Subset"), _("Element"), _("Failure mode"), _("Cause")]
        headings += [str(CRITERIA[key].symbol) if key in CRITERIA else key for key in keys]
        refs = {id(step.row): step.ref for step in plan.steps}
        rows = []
        for row in reading.rows:
            texts = [row.texts.get(name, "")[:120] for name in ("failure_mode", "cause")]
            ratings = [shown_rating(key, row.ratings.get(key)) for key in keys]
            rows.append(
                (row.sheet, row.number, [refs.get(id(row), row.ref), row.subset, row.element, *texts, *ratings])
            )
        known = [step for step in plan.steps if step.mode]
        updated = sum(step.changes_anything for step in known)
        return {
            "added": len(plan.steps) - len(known),
            "updated": updated,
            "unchanged": len(known) - updated,
            "differences": plan.differences,
            "table": (headings, rows),
            "system_name": reading.system_name,
            "proposed_scale": reading.proposed_scale,
        }

    def write(self, change: Change, plan: Plan) -> dict[str, Any]:
        return write_plan(change, plan)

    def undo(self, change: Change, job: Import) -> None:
        undo_plan(change, job)


def import_worksheet(change: Change, content: bytes) -> None:
    """For the examples, which need no preview and are never undone."""
    importer = WorksheetImporter()
    reading = importer.read(change.system, content, {}, lambda share: None)
    reading.check()
    write_plan(change, plan_import(change.system, reading))
