"""The importer of logs."""

import json
from collections.abc import Mapping, Sequence
from dataclasses import dataclass
from typing import Any, NamedTuple, Self

from django.core.serializers.json import DjangoJSONEncoder
from django.db.models import F
from django.utils.translation import gettext as _

from fmeca.core.batches import batches
from fmeca.core.errors import Conflict
from fmeca.domain.changes import Change
from fmeca.domain.imports.undo import archive_empty_parts
from fmeca.domain.registry import Importer
from fmeca.domain.worksheet.structure import Tree, save_part
from fmeca.models import Element, Import, System
from fmeca.tabular.cells import Progress
from fmeca.tabular.options import FILE_CHOICES, Choices
from fmeca.tabular.preview import PREVIEW_TEXT_LENGTH, Preview, PreviewRow
from reliability.domain.imports import columns
from reliability.domain.imports.file_totals import log_totals
from reliability.domain.imports.log_file import WORK_MARKS, LogFile, LogOptions, LogRow
from reliability.domain.imports.matching import ElementRef, NewElement
from reliability.domain.imports.planning import MODELS, plan_import
from reliability.domain.imports.plans import Plan
from reliability.domain.imports.reading import read_log
from reliability.domain.imports.row_notes import work_label
from reliability.domain.imports.values import UNITS, format_clock
from reliability.domain.log.changes import mark_log_changed, positions_in_the_log
from reliability.models import Event, Lifetime, Total


class RaisedQuantity(NamedTuple):
    element_id: int
    before: int | None
    after: int


@dataclass(frozen=True)
class LogUndo:
    """What undoing the import of a log needs."""

    kind: str
    #: The ids of what the import added.
    added_rows: Sequence[int]
    added_subsets: Sequence[int]
    added_elements: Sequence[int]
    #: The rows that it changed or deleted, as they were, by column.
    earlier_rows: Sequence[Mapping[str, Any]]
    quantities: Sequence[RaisedQuantity]

    def to_json(self) -> dict[str, object]:
        return {
            "kind": self.kind,
            "added": self.added_rows,
            "before": json.loads(json.dumps(self.earlier_rows, cls=DjangoJSONEncoder)),
            "subsets": self.added_subsets,
            "elements": self.added_elements,
            "quantities": self.quantities,
        }

    @classmethod
    def from_json(cls, data: Mapping[str, Any]) -> Self:
        return cls(
            kind=data["kind"],
            added_rows=data["added"],
            added_subsets=data["subsets"],
            added_elements=data["elements"],
            earlier_rows=data["before"],
            # The first release recorded none.
            quantities=[RaisedQuantity(*raised) for raised in data.get("quantities", ())],
        )


class LogImporter(Importer[LogFile, Plan]):
    kind = "log"
    options_template = "reliability/imports/_log_options.html"
    choices = Choices({**FILE_CHOICES, "duration_unit": tuple(UNITS)}, by_subject={"work_types": WORK_MARKS})
    tab = "reliability"
    result_route = "downtime"

    def meanings(self, system: System) -> dict[str, str]:
        return columns.meanings()

    def read(self, system: System, content: bytes, options: Mapping[str, Any], progress: Progress) -> LogFile:
        return read_log(content, LogOptions.from_json(options), progress)

    def plan(self, system: System, reading: LogFile, options: Mapping[str, Any]) -> Plan:
        return plan_import(system, reading, options.get("element", ""))

    def preview(self, reading: LogFile, plan: Plan) -> Preview:
        is_dated = reading.kind == "events"
        headings = [_("Element"), _("Start") if is_dated else _("Count"), _("Hours"), _("Description")]
        has_positions = any(row.unit for row in reading.rows)
        has_planned_work = any(row.planned for row in reading.rows)
        if has_positions:
            headings.append(_("Position"))
        if has_planned_work:
            headings.append(_("Read as"))

        rows = []
        for row in reading.rows:
            cells = _preview_cells(row, is_dated)
            if has_positions:
                cells.append(row.unit)
            if has_planned_work:
                cells.append(work_label(row))
            rows.append(PreviewRow(row.sheet, row.number, cells))
        rows += [PreviewRow(sheet, number, [""] * len(headings)) for sheet, number in reading.left_out]
        rows.sort(key=lambda row: (row.sheet, row.number))

        return Preview(
            added=len(plan.added),
            updated=len(plan.updated),
            unchanged=plan.unchanged,
            totals=log_totals(reading),
            differences=plan.differences,
            headings=headings,
            rows=rows,
            details={"kind": reading.kind, "needs_element": reading.needs_element},
        )

    def write(self, change: Change, plan: Plan) -> LogUndo:
        tree = Tree(change)
        element_ids = _element_ids(plan, tree)
        earlier_rows = _delete_replaced_rows(plan) + _update_events(plan, element_ids)
        added_rows = _add_rows(change.system, plan, element_ids)
        quantities = _raise_quantities(change, plan, element_ids)
        if added_rows or earlier_rows:
            mark_log_changed(change)
        return LogUndo(
            kind=plan.kind,
            added_rows=added_rows,
            added_subsets=tree.added["subsets"],
            added_elements=tree.added["elements"],
            earlier_rows=earlier_rows,
            quantities=quantities,
        )

    def undo(self, change: Change, job: Import) -> None:
        undo = LogUndo.from_json(job.undo)
        if _has_changed_since(undo):
            raise Conflict(_("Its rows have been changed since, so this import can no longer be undone."))

        model = MODELS[undo.kind]
        for ids in batches(undo.added_rows):
            model.objects.filter(pk__in=ids).delete()
        for row in undo.earlier_rows:
            model(**row).save()
        for raised in undo.quantities:
            _lower_quantity(change, raised)

        unused_elements = set(undo.added_elements) - _elements_in_the_log(change.system)
        archive_empty_parts(change, element_ids=unused_elements, subset_ids=set(undo.added_subsets))
        mark_log_changed(change)


def _preview_hours(row: LogRow) -> float | str:
    if row.is_open:
        return _("Still open")
    return round(row.hours, 2) if row.length_known else _("Unknown")


def _preview_cells(row: LogRow, is_dated: bool) -> list[object]:
    start_or_count = format_clock(row.start, row.timed) if is_dated and row.start else row.count
    description = row.description[:PREVIEW_TEXT_LENGTH] if row.failed else _("Suspension")
    return [row.element, start_or_count, _preview_hours(row), description]


def _element_ids(plan: Plan, tree: Tree) -> dict[ElementRef, int]:
    """The id of each element in the plan. Those that are new are created, in the order of their names."""
    elements = plan.elements
    ids: dict[ElementRef, int] = {element: element for element in elements if isinstance(element, int)}
    for new in sorted(element for element in elements if isinstance(element, NewElement)):
        ids[new] = tree.element(new.subset, new.name).pk
    return ids


def _delete_replaced_rows(plan: Plan) -> list[Mapping[str, Any]]:
    """Gives the rows as they were."""
    model = MODELS[plan.kind]
    earlier_rows: list[Mapping[str, Any]] = []
    for elements in batches(plan.replaced_elements):
        earlier_rows += model.objects.filter(element__in=elements).values()
        model.objects.filter(element__in=elements).delete()
    return earlier_rows


def _update_events(plan: Plan, element_ids: Mapping[ElementRef, int]) -> list[Mapping[str, Any]]:
    """Gives the events as they were."""
    earlier_rows: list[Mapping[str, Any]] = []
    for pk, row in plan.updated.items():
        earlier_rows += Event.objects.filter(pk=pk).values()
        Event.objects.filter(pk=pk).update(element=element_ids[row.element], version=F("version") + 1, **row.values)
    return earlier_rows


def _add_rows(system: System, plan: Plan, element_ids: Mapping[ElementRef, int]) -> list[int]:
    """Gives their ids."""
    model = MODELS[plan.kind]
    ids = []
    for batch in batches(plan.added):
        rows = (model(system_id=system.pk, element_id=element_ids[row.element], **row.values) for row in batch)
        ids += [row.pk for row in model.objects.bulk_create(rows)]
    return ids


def _raise_quantities(change: Change, plan: Plan, element_ids: Mapping[ElementRef, int]) -> list[RaisedQuantity]:
    raised = []
    for reference, quantity in plan.quantities.items():
        element = Element.objects.get(pk=element_ids[reference])
        raised.append(RaisedQuantity(element.pk, element.quantity, quantity))
        save_part(change, element, {"quantity": quantity})
    return raised


def _lower_quantity(change: Change, raised: RaisedQuantity) -> None:
    """As far as the positions that remain in the log allow. A quantity that someone has set since stays."""
    element = Element.objects.filter(pk=raised.element_id, quantity=raised.after, archived_at=None).first()
    if element is None:
        return
    needed = len(positions_in_the_log(element))
    quantity = needed if needed > (raised.before or 1) else raised.before
    save_part(change, element, {"quantity": quantity})


def _has_changed_since(undo: LogUndo) -> bool:
    """Whether a row that the import wrote has been deleted or edited. Only events can be edited."""
    model = MODELS[undo.kind]
    unedited = Event.objects.filter(version=1) if model is Event else model.objects.all()
    intact_count = sum(unedited.filter(pk__in=ids).count() for ids in batches(undo.added_rows))
    if model is Event:
        for row in undo.earlier_rows:
            if not Event.objects.filter(pk=row["id"], version=row["version"] + 1).exists():
                return True
    return intact_count < len(undo.added_rows)


def _elements_in_the_log(system: System) -> set[int]:
    return {
        *Event.objects.filter(system=system).values_list("element", flat=True),
        *Total.objects.filter(system=system).values_list("element", flat=True),
        *Lifetime.objects.filter(system=system).values_list("element", flat=True),
    }
