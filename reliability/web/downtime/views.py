from collections.abc import Container

from django.http import HttpRequest, HttpResponse
from django.views.decorators.http import require_safe

from fmeca.domain.permissions import get_system, visible_systems
from fmeca.web.authentication import current_user
from fmeca.web.pages import answer_if_unchanged, ids_in, paginate, render_page
from reliability.domain.downtime.figures import observed_days, stored_analysis
from reliability.domain.downtime.pareto import LEVELS, plant_pareto, system_pareto
from reliability.maths.pareto import MEASURES
from reliability.models import Log
from reliability.web.downtime import charts

_PAGE_SIZE = 50


def _query_choice(request: HttpRequest, name: str, choices: Container[str], default: str) -> str:
    value = request.GET.get(name, default)
    return value if value in choices else default


@require_safe
def downtime(request: HttpRequest, id: int) -> HttpResponse:
    log = Log.of(get_system(current_user(request), id))
    if answer := answer_if_unchanged(request, log.state):
        return answer

    by = _query_choice(request, "by", MEASURES, "hours")
    level = _query_choice(request, "level", LEVELS, "element")
    subset_ids = ids_in(request.GET, "subset")
    subset_id = subset_ids[0] if subset_ids else None

    items = system_pareto(log, by, level, subset_id)
    analysis = stored_analysis(log)
    return render_page(
        request,
        "reliability/downtime/downtime.html",
        system=log.system,
        tab="reliability",
        log=log,
        analysis=analysis,
        figures=analysis.system if analysis else None,
        observed_days=observed_days(log, analysis),
        by=by,
        level=level,
        subset=subset_id,
        measures=charts.MEASURE_NAMES,
        listed=paginate(request, items, _PAGE_SIZE),
        pareto=charts.pareto_chart(items, by),
        curves=charts.system_curves(log, analysis) if analysis else [],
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
