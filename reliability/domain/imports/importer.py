"""The importer of logs."""

import json
from collections.abc import Callable, Mapping
from typing import Any

from django.core.serializers.json import DjangoJSONEncoder
from django.db.models import F
from django.utils.translation import gettext as _

from fmeca.core.batches import batches
from fmeca.core.errors import Conflict
from fmeca.domain.changes import Change
from fmeca.domain.imports.undoing import archive_empty_parts
from fmeca.domain.registry import Importer
from fmeca.domain.worksheet.structure import Tree
from fmeca.models import Import, System
from fmeca.tabular.cells import text_of
from reliability.domain.imports import columns
from reliability.domain.imports.planning import LISTS, Place, Plan, plan_import
from reliability.domain.imports.reading import LogFile, read_log
from reliability.domain.log.changes import mark_log_changed
from reliability.models import Event, Lifetime, Total


class LogImporter(Importer):
    kind = "log"
    options_template = "reliability/imports/_log_options.html"
    tab = "reliability"
    result_route = "downtime"

    def meanings(self, system: System) -> dict[str, str]:
        return columns.meanings()

    def read(
        self, system: System, content: bytes, options: Mapping[str, Any], progress: Callable[[float], None]
    ) -> LogFile:
        return read_log(content, options, progress)

    def plan(self, system: System, reading: LogFile, options: Mapping[str, Any]) -> Plan:
        return plan_import(system, reading, options.get("element", ""))

    def describe(self, reading: LogFile, plan: Plan) -> dict[str, Any]:
        dated = reading.kind == "events"
        headings = [_("Element"), _("Start") if dated else _("Count"), _("Hours"), _("Description")]
        rows = []
        for row in reading.rows:
            words = row.texts["description"][:120] if row.failed else _("Suspension")
            cells = [row.texts["element"], text_of(row.start) if dated else row.count, round(row.hours, 2), words]
            rows.append((row.sheet, row.number, cells))
        return {
            "added": len(plan.added),
            "updated": len(plan.updated),
            "unchanged": plan.unchanged,
            "differences": plan.differences,
            "table": (headings, rows),
            "kind": reading.kind,
            "needs_element": any(not row.texts["element"] for row in reading.rows),
        }

    def write(self, change: Change, plan: Plan) -> dict[str, Any]:
        tree, system, model = Tree(change), change.system, LISTS.get(plan.kind, Event)
        places = {place for place, __ in (*plan.added, *plan.updated.values())}
        ids: dict[Place, int] = {place: place for place in places if isinstance(place, int)}
        ids |= {place: tree.element(*place).pk for place in sorted(p for p in places if not isinstance(p, int))}
        before = []
        for elements in batches(plan.replaced):
            before += model.objects.filter(element__in=elements).values()
            model.objects.filter(element__in=elements).delete()
        for pk, (place, values) in plan.updated.items():
            before += Event.objects.filter(pk=pk).values()
            Event.objects.filter(pk=pk).update(element=ids[place], version=F("version") + 1, **values)
        added = []
        for rows in batches(plan.added):
            new = (model(system_id=system.pk, element_id=ids[place], **values) for place, values in rows)
            added += [row.pk for row in model.objects.bulk_create(new)]
        if added or before:
            mark_log_changed(change)
        undo = {"kind": plan.kind, "added": added, "before": json.loads(json.dumps(before, cls=DjangoJSONEncoder))}
        return undo | tree.added

    def undo(self, change: Change, job: Import) -> None:
        undo, model = job.undo, LISTS.get(job.undo["kind"], Event)
        untouched = {"version": 1} if model is Event else {}
        intact = sum(model.objects.filter(pk__in=ids, **untouched).count() for ids in batches(undo["added"]))
        edited = model is Event and any(
            not Event.objects.filter(pk=row["id"], version=row["version"] + 1).exists() for row in undo["before"]
        )
        if edited or intact < len(undo["added"]):
            raise Conflict(_("Its rows have been changed since, so this import can no longer be undone."))
        for ids in batches(undo["added"]):
            model.objects.filter(pk__in=ids).delete()
        for row in undo["before"]:
            model(**row).save()
        kinds: tuple[Any, ...] = Event, Total, Lifetime
        logged = {
            pk for kind in kinds for pk in kind.objects.filter(system=change.system).values_list("element", flat=True)
        }
        archive_empty_parts(change, undo | {"elements": set(undo["elements"]) - logged})
        mark_log_changed(change)
