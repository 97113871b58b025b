"""The first page, across systems, and each system's own."""

from django.http import HttpRequest, HttpResponse
from django.views.decorators.http import require_safe

from fmeca.domain.actions.critical_items import uncovered_by_rule
from fmeca.domain.history.wording import describe_entries
from fmeca.domain.matrices.matrix import matrices_of
from fmeca.domain.matrices.plant import plant_matrix
from fmeca.domain.permissions import get_system, team_of, visible_systems
from fmeca.domain.systems.summary import summarise
from fmeca.domain.worksheet.filters import where_experts_differ
from fmeca.models import Action
from fmeca.web import charts
from fmeca.web.authentication import current_user
from fmeca.web.pages import answer_if_unchanged, paginate, render_page
from fmeca.web.systems.charts import total_risk

_SYSTEMS_A_PAGE = 30
_OVERDUE_SHOWN = 10
_HISTORY_SHOWN = 3


@require_safe
def home(request: HttpRequest) -> HttpResponse:
    systems = visible_systems(current_user(request))
    archived = "archived" in request.GET
    listed = paginate(request, systems.filter(archived_at__isnull=not archived), _SYSTEMS_A_PAGE)
    return render_page(
        request,
        "systems/home.html",
        listed=listed,
        summaries=[summarise(system, top=3) for system in listed],
        archived=archived,
        any_archived=systems.exclude(archived_at=None).exists(),
        overdue=Action.objects.filter(system__in=list(listed)).overdue().for_display()[:_OVERDUE_SHOWN],
        drawing=plant_matrix(list(listed)),
        # As many systems as there are colours to tell their curves apart.
        total=total_risk(list(listed)[: len(charts.SERIES)]),
    )


@require_safe
def overview(request: HttpRequest, id: int) -> HttpResponse:
    system = get_system(current_user(request), id)
    if nothing_new := answer_if_unchanged(request, system.state):
        return nothing_new
    matrix = next(iter(matrices_of(system).values()), None)
    return render_page(
        request,
        "systems/overview.html",
        system=system,
        tab="overview",
        summary=summarise(system, top=5),
        uncovered=uncovered_by_rule(system),
        differing=where_experts_differ(system).count(),
        drawing=matrix.drawing(matrix.counts()) if matrix else None,
        overdue=Action.objects.filter(system=system).overdue().for_display()[:_OVERDUE_SHOWN],
        total=total_risk([system]),
        members=team_of(system).select_related("user"),
        history=describe_entries(system.history.select_related("actor")[:_HISTORY_SHOWN], system.criteria.all()),
    )
