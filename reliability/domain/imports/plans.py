"""What an import of a log is to write."""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass, field
from typing import Any

from fmeca.tabular.preview import Difference
from reliability.domain.imports.matching import ElementRef
from reliability.models import Event, Lifetime, Total

#: The model that stores each kind of log. Its type is open, because callers treat the three alike.
MODELS: dict[str, Any] = {"events": Event, "totals": Total, "lifetimes": Lifetime}


@dataclass(frozen=True, slots=True)
class PlannedRow:
    """An event, a total or a lifetime to be stored."""

    element: ElementRef
    #: By the name of the model's field.
    values: Mapping[str, object]


@dataclass(frozen=True)
class Plan:
    #: "events", "totals" or "lifetimes".
    kind: str
    added: Sequence[PlannedRow] = ()
    #: What changes in stored events, by their ids.
    updated: Mapping[int, PlannedRow] = field(default_factory=dict)
    #: The ids of the elements whose totals or list of times make way for the file's.
    replaced_elements: Sequence[int] = ()
    #: The new quantity of each element whose log would name more positions than it has units.
    quantities: Mapping[ElementRef, int] = field(default_factory=dict)
    #: How many of the file's rows are already stored.
    unchanged: int = 0
    differences: Sequence[Difference] = ()

    @property
    def elements(self) -> set[ElementRef]:
        """Those whose rows it writes."""
        return {row.element for row in (*self.added, *self.updated.values())}
