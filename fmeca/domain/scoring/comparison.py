"""The methods that a system uses, compared."""

from dataclasses import dataclass
from typing import NamedTuple

import numpy as np

from fmeca.domain.scoring.ranking import Ranking, Standing
from fmeca.methods.catalogue import MethodInfo
from fmeca.methods.maths.agreement import agreement, disagreement
from fmeca.models import System


class Gap(NamedTuple):
    """By how many places the methods differ about one failure mode."""

    mode_id: int
    places: int


@dataclass(frozen=True)
class Comparison:
    methods: list[MethodInfo]
    #: Kendall's tau, with a row and a column for each method.
    agreement: list[list[float | None]]
    #: The widest first.
    gaps: list[Gap]


@dataclass(frozen=True)
class ComparedMode:
    """A failure mode with its rank by each method, and the gap between those ranks."""

    standing: Standing
    gap: int


def compare_methods(system: System) -> Comparison:
    methods = system.methods_in_use
    fields = ["failure_mode", *(info.ranked_field for info in methods)]
    rows = system.scores.order_by("failure_mode").values_list(*fields)
    # A missing score becomes NaN. The reshaping keeps the columns when there is no row.
    table = np.array(list(rows), float).reshape(-1, len(fields))
    mode_ids, *scores_by_method = table.T

    gaps = []
    if len(mode_ids):
        places = disagreement(scores_by_method)
        gaps = [Gap(int(mode_id), int(gap)) for mode_id, gap in zip(mode_ids, places, strict=True)]
        gaps.sort(key=lambda gap: gap.places, reverse=True)

    taus = [[agreement(first, second) for second in scores_by_method] for first in scores_by_method]
    return Comparison(methods, taus, gaps)


def with_standings(system: System, gaps: list[Gap]) -> list[ComparedMode]:
    """Reads the failure modes of one page of gaps."""
    modes = system.failure_modes.select_related("score", "element").in_bulk([gap.mode_id for gap in gaps])
    ranking = Ranking(system, *system.methods)
    return [ComparedMode(ranking.standing(modes[gap.mode_id]), gap.places) for gap in gaps]
