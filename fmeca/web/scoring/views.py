from dataclasses import dataclass

from django.http import HttpRequest, HttpResponse
from django.views.decorators.http import require_safe

from fmeca.domain.permissions import get_system
from fmeca.domain.scoring import ranking, stability
from fmeca.domain.scoring.comparison import compare_methods, with_standings
from fmeca.domain.scoring.outranked import outranked
from fmeca.domain.scoring.ties import separated_ties
from fmeca.domain.scoring.wording import ranking_notes
from fmeca.domain.worksheet.filters import RankingFilter
from fmeca.methods.catalogue import MethodInfo
from fmeca.models import Method, System
from fmeca.web.authentication import current_user
from fmeca.web.pages import answer_if_unchanged, paginate, render_page, whole_number_in
from fmeca.web.scoring.charts import ranking_chart

_ROWS_A_PAGE = 100


@dataclass(frozen=True)
class MethodColumns:
    """The columns that one method has in the ranking: its score, and perhaps its rank and its shift from RPN's."""

    method: MethodInfo
    #: The table is sorted by it.
    leads: bool
    has_rank: bool
    has_shift: bool

    @property
    def count(self) -> int:
        if self.has_shift:
            return 3
        return 2 if self.has_rank else 1


def _method_columns(system: System, by: str) -> list[MethodColumns]:
    return [
        MethodColumns(
            method,
            leads=method.key == by,
            has_rank=method.key in (Method.RPN, Method.FRPN, by),
            has_shift=method.key == Method.FRPN and Method.RPN in system.methods,
        )
        for method in system.methods_in_use
    ]


@require_safe
def ranking_page(request: HttpRequest, id: int) -> HttpResponse:
    system = get_system(current_user(request), id)
    if nothing_new := answer_if_unchanged(request, system.state):
        return nothing_new

    by = request.GET.get("by", "")
    if by not in system.methods:
        by = system.ranking_method
    filters = RankingFilter(request.GET, system=system)
    listed = paginate(request, ranking.in_rank_order(filters.qs, by), _ROWS_A_PAGE)
    standings = ranking.Ranking(system, by).standings(listed)
    criteria = system.criteria_in_use()

    top = stability.nearest_allowed_top(whole_number_in(request.GET, "top"))
    resampling = stability.stability_for_ranking(system, by, top, asked="top" in request.GET)

    return render_page(
        request,
        "scoring/ranking.html",
        system=system,
        tab="ranking",
        by=by,
        method_columns=_method_columns(system, by),
        uses_rpn_and_frpn=Method.RPN in system.methods and Method.FRPN in system.methods,
        filters=filters,
        listed=listed,
        standings=standings,
        criteria=criteria,
        rpn_criteria=[criterion for criterion in criteria if not criterion.has_fixed_range],
        chart=ranking_chart(system, standings, by),
        outranked=outranked(system, standings) if Method.FRPN in system.methods else {},
        notes=ranking_notes(system, criteria, resampling.report, top) if standings else [],
        stability=resampling.report,
        top=top,
        has_panels=resampling.has_panels,
        too_many_panels=resampling.too_many_panels,
        most_panels=stability.MOST_PANELS,
        ties=separated_ties(system),
    )


@require_safe
def methods_page(request: HttpRequest, id: int) -> HttpResponse:
    system = get_system(current_user(request), id)
    if nothing_new := answer_if_unchanged(request, system.state):
        return nothing_new
    comparison = compare_methods(system)
    listed = paginate(request, comparison.gaps, _ROWS_A_PAGE)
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
