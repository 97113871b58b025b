"""The functions of each element, with the failure modes that take them away."""

from collections import defaultdict
from collections.abc import Iterable
from dataclasses import dataclass
from typing import NamedTuple

from fmeca.models import System


class ModeRef(NamedTuple):
    pk: int
    ref: str


@dataclass(frozen=True)
class Function:
    #: Empty for the failure modes that name no function.
    text: str
    modes: list[ModeRef]


def functions_by_element(system: System, subset_ids: Iterable[int]) -> dict[int, list[Function]]:
    """The functions of each element of these subsets, by the element's id, in the worksheet's order."""
    modes = system.failure_modes.filter(archived_at=None, element__subset__in=subset_ids).order_by("position")
    modes_by_function = defaultdict(list)
    for element_id, text, pk, ref in modes.values_list("element", "function", "pk", "ref"):
        modes_by_function[element_id, text].append(ModeRef(pk, ref))

    functions = defaultdict(list)
    for (element_id, text), mode_refs in modes_by_function.items():
        functions[element_id].append(Function(text, mode_refs))
    return dict(functions)
