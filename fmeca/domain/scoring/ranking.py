"""Reads a system's ranking from its stored scores."""

from collections import defaultdict
from collections.abc import Iterable, Mapping
from dataclasses import dataclass, field

from django.db.models import Count, F, Q, QuerySet

from fmeca.methods.catalogue import METHODS
from fmeca.methods.maths import criticality
from fmeca.methods.maths.ranks import Ranks
from fmeca.methods.maths.scores import STANDARD_CRITERIA
from fmeca.models import FailureMode, Method, Score, System

#: The Score field that each method ranks on.
RANKED_FIELD: dict[str, str] = {key: info.ranked for key, info in METHODS.items()}


def active_modes(system: System) -> QuerySet[FailureMode]:
    return system.failure_modes.filter(archived_at=None)


def in_rank_order(modes: QuerySet[FailureMode], method: str) -> QuerySet[FailureMode]:
    """Highest risk first and unrated last. Ties go by severity, then occurrence, then reference."""
    fields = (RANKED_FIELD[method], "severity", "occurrence")
    return modes.select_related("score", "element__subset").order_by(
        *(F(f"score__{name}").desc(nulls_last=True) for name in fields), "ref_order", "pk"
    )


def critical(system: System) -> Q:
    """For failure modes: at or over the threshold, or of top severity whatever the score."""
    over = Q(**{f"score__{system.method.shown}__gte": system.critical_from})
    return over | Q(score__top_severity=True)


def ranks_of(system: System, method: str) -> Ranks:
    name = RANKED_FIELD[method]
    return Ranks(dict(system.scores.exclude(**{name: None}).values_list(name).annotate(count=Count("*"))))


@dataclass(frozen=True)
class Standing:
    """A failure mode with its scores and its place among the system's others."""

    mode: FailureMode
    #: None until the mode has been scored for the first time, and while it is archived.
    score: Score | None
    #: By method.
    ranks: Mapping[str, int | None] = field(default_factory=dict)
    #: By the system's own method.
    rank: int | None = None
    over_threshold: bool = False

    @property
    def rpn_rank(self) -> int | None:
        return self.ranks.get(Method.RPN)

    @property
    def frpn_rank(self) -> int | None:
        return self.ranks.get(Method.FRPN)

    @property
    def critical(self) -> bool:
        return self.over_threshold or bool(self.score and self.score.top_severity)

    @property
    def rise(self) -> int:
        """How many places higher FRPN puts it than RPN does."""
        return self.rpn_rank - self.frpn_rank if self.rpn_rank and self.frpn_rank else 0


class Ranking:
    def __init__(self, system: System, *further: str) -> None:
        """It ranks by RPN, by FRPN, by the system's own method, and by any further ones."""
        self._system = system
        self._ranks = {key: ranks_of(system, key) for key in {Method.RPN, Method.FRPN, system.ranking_method, *further}}

    def standing(self, mode: FailureMode) -> Standing:
        score: Score | None = getattr(mode, "score", None)
        if score is None:
            return Standing(mode, None)
        ranks = {key: among.of(getattr(score, RANKED_FIELD[key])) for key, among in self._ranks.items()}
        shown = getattr(score, self._system.method.shown)
        over = shown is not None and shown >= self._system.critical_from
        return Standing(mode, score, ranks, ranks[self._system.ranking_method], over)

    def standings(self, modes: Iterable[FailureMode]) -> list[Standing]:
        return [self.standing(mode) for mode in modes]


@dataclass(frozen=True)
class Tie:
    rpn: float
    size: int
    modes: list[FailureMode]

    @property
    def coded(self) -> list[tuple[FailureMode, int]]:
        """Each mode with its risk priority code within this group."""
        triples = [[mode.score.ratings[key] for key in STANDARD_CRITERIA] for mode in self.modes]
        index = criticality.critical_index(triples) or 0
        return [(mode, criticality.risk_priority_code(t, index)) for mode, t in zip(self.modes, triples, strict=True)]

    @property
    def unlisted(self) -> int:
        return self.size - len(self.modes)


def separated_ties(system: System, most: int = 6, rows: int = 8) -> list[Tie]:
    """The highest RPNs that several failure modes share although their FRPNs differ."""
    scored = system.scores.exclude(rpn=None).exclude(frpn_shown=None)
    groups = scored.values("rpn").annotate(size=Count("*"), kinds=Count("frpn_shown", distinct=True))
    sizes = dict(groups.filter(kinds__gt=1).order_by("-rpn").values_list("rpn", "size")[:most])
    members = defaultdict(list)
    tied = FailureMode.objects.filter(score__system=system, score__rpn__in=sizes, score__frpn_shown__isnull=False)
    for mode in in_rank_order(tied, Method.FRPN):
        members[mode.score.rpn].append(mode)
    return [Tie(rpn, size, members[rpn][:rows]) for rpn, size in sizes.items() if rpn is not None]
