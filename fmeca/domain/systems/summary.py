"""A system in a few figures, for the home page and its overview."""

from dataclasses import dataclass

from django.db.models import Count, Q

from fmeca.domain.scoring import ranking
from fmeca.models import Action, System


@dataclass(frozen=True)
class Summary:
    system: System
    modes: int
    rated: int
    critical: int
    overdue: int
    top: list[ranking.Standing]


def summarise(system: System, top: int) -> Summary:
    modes = ranking.active_modes(system)
    counts = modes.aggregate(
        modes=Count("pk"),
        rated=Count("pk", filter=Q(score__complete=True)),
        critical=Count("pk", filter=ranking.critical(system)),
    )
    highest = ranking.in_rank_order(modes.exclude(**{f"score__{system.method.ranked}": None}), system.ranking_method)
    overdue = Action.objects.filter(system=system).overdue().count()
    return Summary(system, **counts, overdue=overdue, top=ranking.Ranking(system).standings(highest[:top]))
