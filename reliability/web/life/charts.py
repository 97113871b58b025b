"""The charts of one life analysis."""

from typing import Any

import numpy as np
from django.utils.translation import gettext as _

from fmeca.core.formatting import format_number
from fmeca.web.charts import INK, MUTED, axis, figure_json, level_line
from reliability.domain.life.analysis import Life
from reliability.maths.distributions import Floats, Law, log_survival, standard_quantile
from reliability.maths.replacement import cost_rates, wears_out
from reliability.models import LifeStudy
from reliability.web.curves import chart_over_time, line_trace

_SHARES = (0.001, 0.01, 0.05, 0.1, 0.2, 0.4, 0.632, 0.9, 0.99)
_POINTS = 1000


def _band(x: Floats, low: Floats, high: Floats) -> list[dict[str, Any]]:
    edge: dict[str, Any] = {"line": {"width": 0}, "hoverinfo": "skip"}
    return [
        line_trace(x, low, "", showlegend=False, **edge),
        line_trace(x, high, _("90% bounds"), fill="tonexty", fillcolor="rgba(29,95,184,0.14)", **edge),
    ]


def _log_ticks(low: float, high: float) -> dict[str, Any]:
    """Plotly would write 500 as a small 5."""
    steps = (1,) if high > 1000 * low else (1, 2, 5) if high > 10 * low else (1, 1.5, 2, 3, 4, 5, 6, 8)
    values = [float(f"{step}e{power}") for power in range(-6, 13) for step in steps]
    return {"tickvals": values, "ticktext": [format_number(value) for value in values]}


def probability_plot(life: Life, law: Law, positions: str) -> str:
    times, shares = (values[:: life.sample.failures // _POINTS + 1] for values in life.sample.positions(positions))
    times, shares = times[times > law.gamma], shares[times > law.gamma]
    ends = np.append(times, law.age([0.95, 0.05])) - law.gamma
    is_linear = law.family == "normal"
    ages = np.linspace(ends.min(), ends.max(), 60) if is_linear else np.geomspace(max(ends.min(), 1e-6), ends.max(), 60)
    heights = standard_quantile(law.family, shares)
    points = line_trace(
        times - law.gamma, heights, _("Failures"), INK, mode="markers", text=[f"{s:.1%}" for s in shares]
    )
    traces = _band(ages, *life.fit.z_bounds(ages + law.gamma)) if life.fit else []
    traces += [line_trace(ages, law.z(ages + law.gamma), _("Fit"), hoverinfo="skip"), points | {"hoverinfo": "x+text"}]
    ticks = {
        "tickvals": standard_quantile(law.family, _SHARES).tolist(),
        "ticktext": [f"{format_number(round(100 * s, 1))}%" for s in _SHARES],
    }
    shown = np.append(heights, standard_quantile(law.family, [0.02, 0.99]))
    along = axis(
        _("Operating hours after γ") if law.gamma else _("Operating hours"), type="linear" if is_linear else "log"
    )
    along |= {} if is_linear else _log_ticks(max(ends.min(), 1e-6), ends.max())
    up = axis(_("Share failed"), range=[shown.min() - 0.3, shown.max() + 0.2], **ticks)
    return figure_json(traces, xaxis=along, yaxis=up)


def life_curves(life: Life, law: Law, study: LifeStudy) -> list[tuple[str, str]]:
    ages = np.linspace(0, float(law.age(0.02)), 151)[1:]
    surviving = law.reliability(ages)
    band = _band(ages, *(np.exp(log_survival(law.family, z)) for z in life.fit.z_bounds(ages))) if life.fit else []
    both = [*band, line_trace(ages, surviving, "R(t)"), line_trace(ages, 1 - surviving, "F(t)", MUTED)]
    charts = [
        (_("Reliability R(t), and the share failed F(t)"), chart_over_time(both, _("Share"), up={"tickformat": ".0%"})),
        (_("Hazard"), chart_over_time([line_trace(ages, law.hazard(ages), "")], _("Failures an hour"))),
        (_("Density f(t)"), chart_over_time([line_trace(ages, law.density(ages), "")], _("Share failing each hour"))),
    ]
    if study.planned_cost and study.failure_cost and wears_out(law):
        rates, best = cost_rates(law, ages, study.planned_cost, study.failure_cost), life.data["best_replacement_age"]
        unplanned = study.failure_cost / law.mean
        lines = [level_line(unplanned, _("Run to failure"), colour=MUTED)]
        lines += [level_line(best, _("Lowest cost"), vertical=True, colour=INK)] if best else []
        up = {"range": [0, 2 * max(unplanned, rates.min())]}
        chart = chart_over_time(
            [line_trace(ages, rates, "", showlegend=False)],
            _("Cost an hour"),
            _("Age at replacement, in hours"),
            up,
            shapes=lines,
        )
        charts.append((_("Cost of replacing at each age"), chart))
    return charts
