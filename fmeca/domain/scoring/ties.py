"""Failure modes that share an RPN, and that FRPN tells apart."""

from collections import defaultdict
from dataclasses import dataclass

from django.db.models import Count

from fmeca.domain.scoring.ranking import in_rank_order
from fmeca.methods.maths import criticality
from fmeca.methods.maths.scores import STANDARD_CRITERIA
from fmeca.models import FailureMode, Method, System

_TIES_LISTED = 6
_MODES_LISTED_A_TIE = 8


def _ratings_of(mode: FailureMode) -> list[float]:
    return [mode.score.ratings[key] for key in STANDARD_CRITERIA]


@dataclass(frozen=True)
class Tie:
    rpn: float
    #: How many failure modes have this RPN.
    size: int
    #: Those of them with the highest FRPN.
    modes: list[FailureMode]
    #: The CFMI of all of them, listed or not.
    critical_index: float

    @property
    def modes_with_codes(self) -> list[tuple[FailureMode, int]]:
        """Each listed mode, with its risk priority code within the tie."""
        return [(mode, criticality.risk_priority_code(_ratings_of(mode), self.critical_index)) for mode in self.modes]

    @property
    def unlisted(self) -> int:
        return self.size - len(self.modes)


def separated_ties(system: System) -> list[Tie]:
    """The highest RPNs that several failure modes share although their FRPNs differ."""
    scored = system.scores.exclude(rpn=None).exclude(frpn_shown=None)
    groups = scored.values("rpn").annotate(size=Count("*"), frpns=Count("frpn_shown", distinct=True))
    sizes = dict(groups.filter(frpns__gt=1).order_by("-rpn").values_list("rpn", "size")[:_TIES_LISTED])

    modes_by_rpn = defaultdict(list)
    tied = FailureMode.objects.filter(score__system=system, score__rpn__in=sizes, score__frpn_shown__isnull=False)
    for mode in in_rank_order(tied, Method.FRPN):
        modes_by_rpn[mode.score.rpn].append(mode)

    ties = []
    for rpn, size in sizes.items():
        assert rpn is not None
        modes = modes_by_rpn[rpn]
        critical_index = criticality.critical_index(map(_ratings_of, modes)) or 0
        ties.append(Tie(rpn, size, modes[:_MODES_LISTED_A_TIE], critical_index))
    return ties
