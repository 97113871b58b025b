from collections.abc import Iterable

from django.http import HttpRequest, HttpResponse
from django.utils.translation import gettext as _
from django.views.decorators.http import require_safe

from fmeca.domain.permissions import get_system, visible_systems
from fmeca.web.authentication import current_user
from fmeca.web.pages import answer_if_unchanged, ids_in, paginate, render_page
from reliability.domain.downtime import figures
from reliability.maths.pareto import MEASURES
from reliability.models import Log
from reliability.web.downtime import charts
from reliability.web.downtime.charts import repair_curves


def _one_of(request: HttpRequest, name: str, allowed: Iterable[str], default: str) -> str:
    return next((value for value in allowed if value == request.GET.get(name)), default)


@require_safe
def downtime(request: HttpRequest, id: int) -> HttpResponse:
    log = Log.of(get_system(current_user(request), id))
    if answer := answer_if_unchanged(request, log.state):
        return answer
    by, level = _one_of(request, "by", MEASURES, "hours"), _one_of(request, "level", figures.LEVELS, "element")
    subset = next(iter(ids_in(request.GET, "subset")), None)
    items, found = figures.system_pareto(log, by, level, subset), log.analysis
    curves = [(_("When each failed"), charts.timeline_chart(log))] if found.get("timeline") else []
    curves += [(_("MTBF and MTTR by month"), charts.monthly_chart(found["months"]))] if found.get("months") else []
    return render_page(
        request,
        "reliability/downtime/downtime.html",
        system=log.system,
        tab="reliability",
        log=log,
        figures=found.get("system"),
        by=by,
        level=level,
        subset=subset,
        measures=charts.MEASURE_NAMES,
        listed=paginate(request, items, 50),
        pareto=charts.pareto_chart(items, by),
        curves=curves + repair_curves(found.get("system")),
    )


@require_safe
def plant(request: HttpRequest) -> HttpResponse:
    by = _one_of(request, "by", MEASURES, "hours")
    items = figures.plant_pareto(visible_systems(current_user(request)).filter(archived_at=None), by)
    shown = {"listed": paginate(request, items, 50), "pareto": charts.pareto_chart(items, by)}
    return render_page(
        request, "reliability/downtime/plant.html", status=200, by=by, measures=charts.MEASURE_NAMES, **shown
    )
