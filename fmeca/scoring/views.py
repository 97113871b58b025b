from django.http import HttpRequest, HttpResponse
from django.urls import path
from django.views.decorators.http import require_safe

from fmeca.access.authentication import signed_in
from fmeca.access.rules import get_system
from fmeca.models import Method
from fmeca.pages import ids_in, page, paginate, unchanged
from fmeca.scoring import ranking, stability
from fmeca.scoring.chart import ranking_chart
from fmeca.scoring.maths.scales import TEN
from fmeca.scoring.outranked import outranked
from fmeca.worksheet.filters import RankingFilter

#: With more failure modes than this to resample, the page waits to be asked.
_STABILITY_UNASKED = 100


@require_safe
def ranking_page(request: HttpRequest, id: int) -> HttpResponse:
    system = get_system(signed_in(request), id)
    if nothing_new := unchanged(request, system.state):
        return nothing_new
    by = request.GET.get("by", "")
    by = by if by in Method.values else system.ranking_method
    filters = RankingFilter(request.GET, system=system)
    listed = paginate(request, ranking.in_rank_order(filters.qs, by), 100)
    standings = ranking.Ranking(system).standings(listed)
    criteria = system.criteria_in_use()
    panels = stability.with_several_experts(system).count()
    top = min(max(next(iter(ids_in(request.GET, "top")), 5), 1), 1000)
    wanted = 0 < panels <= (stability.MOST_PANELS if "top" in request.GET else _STABILITY_UNASKED)
    return page(
        request,
        "scoring/ranking.html",
        system=system,
        tab="ranking",
        by=by,
        methods=Method.choices,
        filters=filters,
        listed=listed,
        standings=standings,
        criteria=criteria,
        mapped=any(criterion.scale != TEN for criterion in criteria),
        chart=ranking_chart(system, standings, by),
        outranked=outranked(system, standings),
        panels=0 < panels <= stability.MOST_PANELS,
        top=top,
        stability=stability.stability_of(system, by, top) if wanted else None,
        ties=ranking.separated_ties(system),
    )


urlpatterns = [path("systems/<int:id>/ranking/", ranking_page, name="ranking")]
