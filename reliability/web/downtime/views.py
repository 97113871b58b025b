from collections.abc import Container
from typing import Any

from django.http import HttpRequest, HttpResponse
from django.views.decorators.http import require_safe

from fmeca.domain.permissions import get_system, visible_systems
from fmeca.web.authentication import current_user
from fmeca.web.pages import answer_if_unchanged, paginate, render_page, whole_number_in
from reliability.domain.downtime.analysis import analysis_within
from reliability.domain.downtime.figures import LogAnalysis
from reliability.domain.downtime.pareto import LEVELS, plant_pareto, system_pareto
from reliability.domain.downtime.wording import basis_of, element_names, months_note, page_notices
from reliability.maths.pareto import MEASURES
from reliability.models import Log
from reliability.web.downtime import charts

_PAGE_SIZE = 50


def _query_choice(request: HttpRequest, name: str, choices: Container[str], default: str) -> str:
    value = request.GET.get(name, default)
    return value if value in choices else default


def _analysis_context(log: Log, analysis: LogAnalysis, subset_id: int | None) -> dict[str, Any]:
    set_aside = analysis.findings.totals_set_aside
    names = element_names(log, (totals.element_id for totals in set_aside))
    return {
        "has_figures": not analysis.system.is_empty,
        "figures": analysis.system,
        "basis": basis_of(log, analysis),
        "notices": page_notices(log, analysis),
        "totals_set_aside": [(names[totals.element_id], totals) for totals in set_aside],
        "with_other_period": analysis.with_other_period,
        "months": analysis.months,
        "months_note": months_note(analysis),
        "curves": charts.system_curves(analysis, system_pareto(log, subset_id=subset_id)),
    }


@require_safe
def downtime(request: HttpRequest, id: int) -> HttpResponse:
    log = Log.of(get_system(current_user(request), id))
    if answer := answer_if_unchanged(request, log.state):
        return answer

    by = _query_choice(request, "by", MEASURES, "hours")
    level = _query_choice(request, "level", LEVELS, "element")
    subset_id = whole_number_in(request.GET, "subset")

    items = system_pareto(log, by, level, subset_id)
    analysis = analysis_within(log, subset_id)
    return render_page(
        request,
        "reliability/downtime/downtime.html",
        system=log.system,
        tab="reliability",
        log=log,
        by=by,
        level=level,
        subset=subset_id,
        measures=charts.MEASURE_NAMES,
        listed=paginate(request, items, _PAGE_SIZE),
        pareto=charts.pareto_chart(items, by),
        **(_analysis_context(log, analysis, subset_id) if analysis else {}),
    )


@require_safe
def plant_downtime(request: HttpRequest) -> HttpResponse:
    by = _query_choice(request, "by", MEASURES, "hours")
    systems = visible_systems(current_user(request)).filter(archived_at=None)
    items = plant_pareto(systems, by)
    return render_page(
        request,
        "reliability/downtime/plant.html",
        by=by,
        measures=charts.MEASURE_NAMES,
        listed=paginate(request, items, _PAGE_SIZE),
        pareto=charts.pareto_chart(items, by),
    )
