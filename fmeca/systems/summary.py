"""A system in a few figures."""

from dataclasses import dataclass

from django.db.models import Count, Q

from fmeca.models import System
from fmeca.scoring import ranking


@dataclass(frozen=True)
class Summary:
    system: System
    modes: int
    rated: int
    critical: int


def summarise(system: System) -> Summary:
    counts = ranking.active_modes(system).aggregate(
        modes=Count("pk"),
        rated=Count("pk", filter=Q(score__rpn__isnull=False)),
        critical=Count("pk", filter=ranking.critical(system)),
    )
    return Summary(system, **counts)
