from django.http import HttpRequest, HttpResponse
from django.views.decorators.http import require_safe

from fmeca.domain.permissions import get_system
from fmeca.domain.scoring import ranking, stability
from fmeca.domain.scoring.comparison import compare_methods, with_standings
from fmeca.domain.scoring.outranked import outranked
from fmeca.domain.worksheet.filters import RankingFilter
from fmeca.methods.maths.scales import ONE_TO_TEN
from fmeca.methods.maths.scores import STANDARD_CRITERIA
from fmeca.models import Method
from fmeca.web.authentication import current_user
from fmeca.web.pages import answer_if_unchanged, ids_in, paginate, render_page
from fmeca.web.scoring.charts import ranking_chart

#: With more failure modes than this to resample, the page waits to be asked.
_STABILITY_UNASKED = 100


@require_safe
def ranking_page(request: HttpRequest, id: int) -> HttpResponse:
    system = get_system(current_user(request), id)
    if nothing_new := answer_if_unchanged(request, system.state):
        return nothing_new
    by = request.GET.get("by", "")
    by = by if by in system.methods else system.ranking_method
    filters = RankingFilter(request.GET, system=system)
    listed = paginate(request, ranking.in_rank_order(filters.qs, by), 100)
    standings = ranking.Ranking(system, by).standings(listed)
    criteria = system.criteria_in_use()
    most = stability.MOST_PANELS if "top" in request.GET else _STABILITY_UNASKED
    panels = stability.count_panels(system, most) if by in (Method.RPN, Method.FRPN) else 0
    top = min(max(next(iter(ids_in(request.GET, "top")), 5), 1), 1000)
    return render_page(
        request,
        "scoring/ranking.html",
        system=system,
        tab="ranking",
        by=by,
        methods=system.methods_in_use,
        ranked=[info.key for info in system.methods_in_use if info.key in (Method.RPN, Method.FRPN, by)],
        both=Method.RPN in system.methods and Method.FRPN in system.methods,
        bands=system.bands,
        filters=filters,
        listed=listed,
        standings=standings,
        criteria=criteria,
        factors=[criterion for criterion in criteria if not criterion.has_fixed_range],
        mapped=any(criterion.scale != ONE_TO_TEN for criterion in criteria if criterion.key in STANDARD_CRITERIA),
        chart=ranking_chart(system, standings, by),
        outranked=outranked(system, standings) if Method.FRPN in system.methods else {},
        panels=panels,
        most_panels=stability.MOST_PANELS,
        top=top,
        stability=stability.stability_of(system, by, top) if 0 < panels <= most else None,
        ties=ranking.separated_ties(system),
    )


@require_safe
def methods_page(request: HttpRequest, id: int) -> HttpResponse:
    system = get_system(current_user(request), id)
    if nothing_new := answer_if_unchanged(request, system.state):
        return nothing_new
    comparison = compare_methods(system)
    listed = paginate(request, comparison.gaps, 100)
    return render_page(
        request,
        "scoring/methods.html",
        system=system,
        tab="ranking",
        comparison=comparison,
        agreement=zip(comparison.methods, comparison.agreement, strict=True),
        listed=listed,
        rows=with_standings(system, list(listed)),
    )
