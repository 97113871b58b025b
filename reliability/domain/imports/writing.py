"""Carries out the plan of a log's import, and notes what undoing it will need."""

from collections.abc import Mapping
from typing import Any

from django.db.models import F

from fmeca.core.batches import batches
from fmeca.domain.changes import Change
from fmeca.domain.worksheet.structure import Tree, save_part
from fmeca.models import Element, System
from reliability.domain.imports.matching import ElementRef, NewElement
from reliability.domain.imports.plans import MODELS, Plan
from reliability.domain.imports.undo import LogUndo, RaisedQuantity
from reliability.domain.log.changes import mark_log_changed
from reliability.models import Event


def write_plan(change: Change, plan: Plan) -> LogUndo:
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
