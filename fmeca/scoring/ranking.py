"""Reads a system's ranking from its stored scores."""

from collections import defaultdict
from collections.abc import Iterable
from dataclasses import dataclass

from django.db.models import Count, F, Q, QuerySet

from fmeca.models import FailureMode, Method, Score, System
from fmeca.scoring.maths.ranks import Ranks

#: The Score field that each method ranks on.
RANKED_FIELD: dict[str, str] = {Method.FRPN: "frpn_shown", Method.RPN: "rpn"}


def active_modes(system: System) -> QuerySet[FailureMode]:
    return system.failure_modes.filter(archived_at=None)


def in_rank_order(modes: QuerySet[FailureMode], method: str) -> QuerySet[FailureMode]:
    """Highest risk first and unrated last. Ties go by severity, then occurrence, then reference."""
    fields = (RANKED_FIELD[method], "severity", "occurrence")
    return modes.select_related("score", "element__subset").order_by(
        *(F(f"score__{field}").desc(nulls_last=True) for field in fields), "ref_order", "pk"
    )


def critical(system: System) -> Q:
    """For failure modes: at or over the threshold, or of top severity whatever the score."""
    over = Q(**{f"score__{RANKED_FIELD[system.ranking_method]}__gte": system.threshold})
    return over | Q(score__top_severity=True)


def ranks_of(system: System, method: str) -> Ranks:
    field = RANKED_FIELD[method]
    return Ranks(dict(system.scores.exclude(**{field: None}).values_list(field).annotate(count=Count("*"))))


@dataclass(frozen=True)
class Standing:
    """A failure mode with its scores and its place among the system's others."""

    mode: FailureMode
    #: None until the mode has been scored for the first time, and while it is archived.
    score: Score | None
    rpn_rank: int | None = None
    frpn_rank: int | None = None
    #: By the system's own method.
    rank: int | None = None
    over_threshold: bool = False

    @property
    def critical(self) -> bool:
        return self.over_threshold or bool(self.score and self.score.top_severity)

    @property
    def rise(self) -> int:
        """How many places higher FRPN puts it than RPN does."""
        return self.rpn_rank - self.frpn_rank if self.rpn_rank and self.frpn_rank else 0


class Ranking:
    def __init__(self, system: System) -> None:
        self._system = system
        self._ranks = {method: ranks_of(system, method) for method in RANKED_FIELD}

    def standing(self, mode: FailureMode) -> Standing:
        score: Score | None = getattr(mode, "score", None)
        if score is None:
            return Standing(mode, None)
        ranked = getattr(score, RANKED_FIELD[self._system.ranking_method])
        return Standing(
            mode,
            score,
            rpn_rank=self._ranks[Method.RPN].of(score.rpn),
            frpn_rank=self._ranks[Method.FRPN].of(score.frpn_shown),
            rank=self._ranks[self._system.ranking_method].of(ranked),
            over_threshold=ranked is not None and ranked >= self._system.threshold,
        )

    def standings(self, modes: Iterable[FailureMode]) -> list[Standing]:
        return [self.standing(mode) for mode in modes]


@dataclass(frozen=True)
class Tie:
    rpn: float
    size: int
    modes: list[FailureMode]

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
