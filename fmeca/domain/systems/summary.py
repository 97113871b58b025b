"""A system in a few figures, for the home page and its overview."""

from dataclasses import dataclass
from datetime import datetime

from django.db.models import Count, Q
from django.utils import timezone

from fmeca.domain.scoring import ranking
from fmeca.models import Action, System

_CURVE_POINTS = 300


@dataclass(frozen=True)
class Summary:
    system: System
    #: How many failure modes it has, and how many of them are fully rated, and critical.
    modes: int
    rated: int
    critical: int
    #: How many of its actions are overdue.
    overdue: int
    #: Its highest risks.
    top: list[ranking.Standing]


@dataclass(frozen=True)
class RiskPoint:
    #: In the reader's time zone.
    at: datetime
    total: float


@dataclass(frozen=True)
class RiskCurve:
    """The sum of a system's scores over time. It has at least one point."""

    name: str
    points: list[RiskPoint]

    @property
    def first(self) -> RiskPoint:
        return self.points[0]

    @property
    def last(self) -> RiskPoint:
        return self.points[-1]


def summarise(system: System, top: int) -> Summary:
    modes = ranking.active_modes(system)
    counts = modes.aggregate(
        modes=Count("pk"),
        rated=Count("pk", filter=Q(score__complete=True)),
        critical=Count("pk", filter=ranking.critical(system)),
    )
    scored = modes.exclude(**{f"score__{system.method.ranked_field}": None})
    highest = ranking.in_rank_order(scored, system.ranking_method)[:top]
    return Summary(
        system,
        modes=counts["modes"],
        rated=counts["rated"],
        critical=counts["critical"],
        overdue=Action.objects.filter(system=system).overdue().count(),
        top=ranking.Ranking(system).standings(highest),
    )


def risk_curve(system: System) -> RiskCurve | None:
    """The system's latest risk totals. None if no method of it has scores that add up, or if there is no total yet."""
    method = system.summed_method
    if method is None:
        return None
    latest = system.risk_totals.order_by("-at")[:_CURVE_POINTS]
    points = [
        RiskPoint(timezone.localtime(row.at), row.totals[method.key])
        for row in reversed(latest)
        if method.key in row.totals
    ]
    return RiskCurve(f"{system.name} ({method.symbol})", points) if points else None
