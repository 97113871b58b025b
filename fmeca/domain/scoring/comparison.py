"""The methods that a system uses, compared."""

from dataclasses import dataclass

import numpy as np

from fmeca.domain.scoring.ranking import Ranking, Standing
from fmeca.methods.catalogue import MethodInfo
from fmeca.methods.maths.agreement import agreement, disagreement
from fmeca.models import System


@dataclass(frozen=True)
class Comparison:
    methods: list[MethodInfo]
    #: A row and a column for each method.
    agreement: list[list[float | None]]
    #: Failure mode id, and by how many places the methods differ about it. The widest first.
    gaps: list[tuple[int, int]]


def compare_methods(system: System) -> Comparison:
    methods = system.methods_in_use
    rows = system.scores.order_by("failure_mode").values_list("failure_mode", *(info.ranked for info in methods))
    ids, *columns = np.array(list(rows), float).reshape(-1, 1 + len(methods)).T
    gaps = zip(map(int, ids), map(int, disagreement(columns)), strict=True) if len(ids) else ()
    table = [[agreement(first, second) for second in columns] for first in columns]
    return Comparison(methods, table, sorted(gaps, key=lambda pair: -pair[1]))


def with_standings(system: System, gaps: list[tuple[int, int]]) -> list[tuple[Standing, int]]:
    modes = system.failure_modes.select_related("score", "element").in_bulk([pk for pk, __ in gaps])
    ranking = Ranking(system, *system.methods)
    return [(ranking.standing(modes[pk]), gap) for pk, gap in gaps]
