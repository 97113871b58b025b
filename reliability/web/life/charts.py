"""The charts of one life analysis."""

from typing import Any

import numpy as np
from django.utils.translation import gettext as _

from fmeca.core.formatting import format_number
from fmeca.web.charts import INK, MUTED, axis, figure_json, level_line
from reliability.domain.life.results import Estimate, LifeAnalysis
from reliability.maths.distributions import Distribution, Floats, standard_quantile
from reliability.maths.replacement import cost_rates, wears_out
from reliability.web.curves import TitledChart, chart_over_time, line_trace

#: The shares failed that the probability plot marks. By η, 63.2% have failed.
_SHARE_TICKS = (0.001, 0.01, 0.05, 0.1, 0.2, 0.4, 0.632, 0.9, 0.99)
_MAX_PLOTTED_FAILURES = 1000
_PLOT_LINE_POINTS = 60
_CURVE_POINTS = 150
#: The curves run to the age that this share survives to.
_LAST_SURVIVORS = 0.02
#: A logarithmic axis cannot start at zero.
_SMALLEST_LOG_AGE = 1e-6
_BAND_COLOUR = "rgba(29,95,184,0.14)"


def probability_plot(life: LifeAnalysis) -> str | None:
    """The failures and the fit, on axes that make the family a straight line. Ages are counted from γ."""
    if life.estimate is None:
        return None
    distribution = life.estimate.distribution
    gamma = distribution.gamma
    times, shares = _plotted_failures(life, gamma)
    heights = standard_quantile(distribution.family, shares)

    # The line covers every failure, and at least the middle 90% of the distribution.
    covered = np.append(times, distribution.age([0.95, 0.05])) - gamma
    title = _("Operating hours after γ") if gamma else _("Operating hours")
    if distribution.family == "normal":
        ages = np.linspace(covered.min(), covered.max(), _PLOT_LINE_POINTS)
        x_axis = axis(title, type="linear")
    else:
        youngest = max(covered.min(), _SMALLEST_LOG_AGE)
        ages = np.geomspace(youngest, covered.max(), _PLOT_LINE_POINTS)
        x_axis = axis(title, type="log", **_log_ticks(youngest, covered.max()))

    traces = []
    if life.estimate.fit:
        traces += _band(ages, *life.estimate.fit.z_bounds(ages + gamma))
    traces.append(line_trace(ages, distribution.z(ages + gamma), _("Fit"), hoverinfo="skip"))
    labels = [f"{share:.1%}" for share in shares]
    traces.append(
        line_trace(times - gamma, heights, _("Failures"), INK, mode="markers", text=labels, hoverinfo="x+text")
    )
    return figure_json(traces, xaxis=x_axis, yaxis=_share_axis(distribution.family, heights))


def _plotted_failures(life: LifeAnalysis, gamma: float) -> tuple[Floats, Floats]:
    """The time and the share failed of each point. A large sample is thinned evenly."""
    times, shares = life.sample.plotting_positions(life.options.positions)
    step = life.sample.failures // _MAX_PLOTTED_FAILURES + 1
    times = times[::step]
    shares = shares[::step]
    is_after_gamma = times > gamma
    return times[is_after_gamma], shares[is_after_gamma]


def _log_ticks(low: float, high: float) -> dict[str, object]:
    """Ticks written in full, fewer to a decade on a wider axis. Plotly's own would write 500 as a small 5."""
    multiples: tuple[float, ...]
    if high > 1000 * low:
        multiples = (1,)
    elif high > 10 * low:
        multiples = (1, 2, 5)
    else:
        multiples = (1, 1.5, 2, 3, 4, 5, 6, 8)
    values = [float(f"{multiple}e{power}") for power in range(-6, 13) for multiple in multiples]
    return {"tickvals": values, "ticktext": [format_number(value) for value in values]}


def _share_axis(family: str, heights: Floats) -> dict[str, Any]:
    """It covers every point, and at least the shares from 2% to 99%."""
    covered = np.append(heights, standard_quantile(family, [0.02, 0.99]))
    return axis(
        _("Share failed"),
        range=[covered.min() - 0.3, covered.max() + 0.2],
        tickvals=standard_quantile(family, _SHARE_TICKS).tolist(),
        ticktext=[f"{format_number(round(100 * share, 1))}%" for share in _SHARE_TICKS],
    )


def _band(ages: Floats, first_edge: Floats, second_edge: Floats) -> list[dict[str, Any]]:
    """Two invisible lines, with the space between them filled."""
    invisible: dict[str, Any] = {"line": {"width": 0}, "hoverinfo": "skip"}
    return [
        line_trace(ages, first_edge, "", showlegend=False, **invisible),
        line_trace(ages, second_edge, _("90% bounds"), fill="tonexty", fillcolor=_BAND_COLOUR, **invisible),
    ]


def life_curves(life: LifeAnalysis) -> list[TitledChart]:
    estimate = life.estimate
    if estimate is None:
        return []
    distribution = estimate.distribution
    oldest = float(distribution.age(_LAST_SURVIVORS))
    ages = np.linspace(0, oldest, _CURVE_POINTS + 1)[1:]  # at zero the hazard may be infinite

    charts = [
        _reliability_chart(estimate, ages),
        _hazard_chart(distribution, ages),
        _density_chart(distribution, ages),
    ]
    options = life.options
    if options.planned_cost and options.failure_cost and wears_out(distribution):
        charts.append(_cost_chart(estimate, ages, options.planned_cost, options.failure_cost))
    return charts


def _reliability_chart(estimate: Estimate, ages: Floats) -> TitledChart:
    traces = []
    if estimate.fit:
        low, high = estimate.fit.reliability_bounds(ages)
        traces += _band(ages, high, low)
    surviving = estimate.distribution.reliability(ages)
    traces.append(line_trace(ages, surviving, "R(t)"))
    traces.append(line_trace(ages, 1 - surviving, "F(t)", MUTED))
    figure = chart_over_time(traces, _("Share"), y_options={"tickformat": ".0%"})
    return TitledChart(_("Reliability R(t), and the share failed F(t)"), figure)


def _hazard_chart(distribution: Distribution, ages: Floats) -> TitledChart:
    trace = line_trace(ages, distribution.hazard(ages), "")
    return TitledChart(_("Hazard"), chart_over_time([trace], _("Failures an hour")))


def _density_chart(distribution: Distribution, ages: Floats) -> TitledChart:
    trace = line_trace(ages, distribution.density(ages), "")
    return TitledChart(_("Density f(t)"), chart_over_time([trace], _("Share failing each hour")))


def _cost_chart(estimate: Estimate, ages: Floats, planned_cost: float, failure_cost: float) -> TitledChart:
    """The cost an hour at each age, beside that of running to failure: the cost of a failure / mean life."""
    rates = cost_rates(estimate.distribution, ages, planned_cost, failure_cost)
    run_to_failure_rate = failure_cost / estimate.mean_life

    lines = [level_line(run_to_failure_rate, _("Run to failure"), colour=MUTED)]
    if estimate.best_replacement_age:
        lines.append(level_line(estimate.best_replacement_age, _("Lowest cost"), vertical=True, colour=INK))
    figure = chart_over_time(
        [line_trace(ages, rates, "", showlegend=False)],
        y_title=_("Cost an hour"),
        x_title=_("Age at replacement, in hours"),
        y_options={"range": [0, 2 * max(run_to_failure_rate, rates.min())]},
        shapes=lines,
    )
    return TitledChart(_("Cost of replacing at each age"), figure)
