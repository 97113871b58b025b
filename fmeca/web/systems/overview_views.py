"""The first page, across systems, and each system's own."""

from collections import Counter
from collections.abc import Sequence
from dataclasses import dataclass
from typing import Any

from django.db.models import Count, Q
from django.http import HttpRequest, HttpResponse
from django.urls import path
from django.utils import timezone
from django.utils.translation import gettext as _
from django.views.decorators.http import require_safe

from fmeca.domain.history.wording import tell
from fmeca.domain.matrices.matrix import Cell, Matrix, matrices_of
from fmeca.domain.permissions import get_system, team_of, visible_systems
from fmeca.domain.scoring import ranking
from fmeca.domain.worksheet.filters import showing
from fmeca.methods.maths.scales import round_half_up
from fmeca.models import Action, Criterion, System
from fmeca.web import charts
from fmeca.web.authentication import signed_in
from fmeca.web.pages import page, paginate, unchanged

_POINTS = 300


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


def total_risk(systems: Sequence[System]) -> dict[str, Any]:
    """The sum of each system's scores over time: a chart, and the first and last figure of each line."""
    traces, lines = [], []
    for system in systems:
        if method := system.summed_method:
            totals = reversed(system.risk_totals.order_by("-at")[:_POINTS])
            points = [(timezone.localtime(t.at), t.totals[method.key]) for t in totals if method.key in t.totals]
            if points:
                name = f"{system.name} ({method.symbol})"
                lines.append({"name": name, "first": points[0], "last": points[-1]})
                times = [at.strftime("%Y-%m-%d %H:%M") for at, __ in points]
                style = {"type": "scatter", "mode": "lines+markers", "line": {"shape": "hv"}, "marker": {"size": 5}}
                traces.append(
                    {"name": charts.label(name, 40), "x": times, "y": [total for __, total in points], **style}
                )
    moved = any(line["first"] != line["last"] for line in lines)
    layout: dict[str, Any] = {
        "colorway": charts.SERIES,
        "showlegend": len(traces) > 1,
        "legend": {"orientation": "h", "y": -0.4},
    }
    axes = {"xaxis": charts.axis(_("Date")), "yaxis": charts.axis(_("Sum of the scores"), rangemode="tozero")}
    return {"chart": charts.figure_json(traces, **axes, **layout) if moved else "", "lines": lines}


def _plant_matrix(systems: Sequence[System]) -> dict[str, Any] | None:
    """Severity by occurrence for all the systems, each mapped onto 1 to 10, with the usual zones."""
    counts: Counter[Cell | None] = Counter()
    for system in systems:
        if own := matrices_of(system).get("severity-occurrence"):
            for cell, count in own.counts().items():
                if cell:
                    counts[
                        int(round_half_up(own.up.on_ten(cell[0]))), int(round_half_up(own.along.on_ten(cell[1])))
                    ] += count
    axes = (Criterion(key=key, minimum=1, maximum=10) for key in ("severity", "occurrence"))
    return Matrix(System(), "severity-occurrence", *axes).drawing(counts) if counts else None


@require_safe
def home(request: HttpRequest) -> HttpResponse:
    systems = visible_systems(signed_in(request))
    archived = "archived" in request.GET
    listed = paginate(request, systems.filter(archived_at__isnull=not archived), 30)
    return page(
        request,
        "systems/home.html",
        listed=listed,
        summaries=[summarise(system, 3) for system in listed],
        archived=archived,
        any_archived=systems.exclude(archived_at=None).exists(),
        overdue=Action.objects.filter(system__in=list(listed)).overdue().for_display()[:10],
        drawing=_plant_matrix(list(listed)),
        total=total_risk(list(listed)[: len(charts.SERIES)]),
    )


@require_safe
def overview(request: HttpRequest, id: int) -> HttpResponse:
    system = get_system(signed_in(request), id)
    if nothing_new := unchanged(request, system.state):
        return nothing_new
    matrix = next(iter(matrices_of(system).values()), None)
    return page(
        request,
        "systems/overview.html",
        system=system,
        tab="overview",
        summary=summarise(system, 5),
        differing=showing(system, ranking.active_modes(system), "differ").count(),
        drawing=matrix.drawing(matrix.counts()) if matrix else None,
        overdue=Action.objects.filter(system=system).overdue().for_display()[:10],
        total=total_risk([system]),
        members=team_of(system).select_related("user"),
        history=tell(system.history.select_related("actor")[:3], system.criteria.all()),
    )


urlpatterns = [path("", home, name="home"), path("systems/<int:id>/", overview, name="overview")]
