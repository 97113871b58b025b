"""Takes a log's import out again, as long as nobody has changed its rows since."""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass
from datetime import datetime
from typing import Any, NamedTuple, Self

from django.utils.translation import gettext as _

from fmeca.core.batches import batches
from fmeca.core.errors import Conflict
from fmeca.domain.changes import Change
from fmeca.domain.imports.undo import archive_empty_parts
from fmeca.domain.worksheet.structure import save_part
from fmeca.models import Element, Import, System
from reliability.domain.imports.plans import MODELS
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
            "before": [_row_to_json(row) for row in self.earlier_rows],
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


def _row_to_json(row: Mapping[str, Any]) -> dict[str, object]:
    """Django's encoder would cut the times to milliseconds."""
    return {name: value.isoformat() if isinstance(value, datetime) else value for name, value in row.items()}


def undo_import(change: Change, job: Import) -> None:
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
