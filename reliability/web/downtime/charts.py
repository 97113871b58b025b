"""The charts of downtime."""

from collections.abc import Sequence
from typing import Any

import numpy as np
from django.utils.translation import gettext as _
from django.utils.translation import gettext_lazy

from fmeca.core.formatting import format_number
from fmeca.web.charts import ACCENT, INK, MUTED, axis, figure_json, label
from reliability.domain.downtime.figures import Figures, LogAnalysis, MonthFigures, TimelineStop
from reliability.domain.downtime.pareto import DowntimeItem
from reliability.maths.availability import Availability, maintainability
from reliability.web.curves import TitledChart, chart_over_time, line_trace

MEASURE_NAMES = {
    "hours": gettext_lazy("Downtime, in hours"),
    "failures": gettext_lazy("Failures"),
    "cost": gettext_lazy("Cost"),
}
_CLASS_COLOURS = {"A": ACCENT, "B": "#7fa6db", "C": MUTED}
_MAX_BARS = 40
_TICK_LABEL_LENGTH = 26
#: On the timeline, the elements with the most downtime have a lane each. The rest share the next one.
_NAMED_LANES = 15
#: In pixels: the marker of a stop of no length, and what that of the longest stop adds to it.
_SMALLEST_MARKER = 5
_MARKER_GROWTH = 15
#: The repair curves run to this many times the MTTR, by which 99% of repairs are done.
_CURVE_SPAN = 5
_CURVE_POINTS = 80


def _bars_of_class(items: Sequence[DowntimeItem], abc_class: str, by: str) -> dict[str, Any]:
    bars = {position: item for position, item in enumerate(items) if item.abc_class == abc_class}
    return {
        "type": "bar",
        "name": _("Class %(letter)s") % {"letter": abc_class},
        "x": list(bars),
        "y": [item.amount(by) for item in bars.values()],
        "hovertext": [label(item.name) for item in bars.values()],
        "customdata": [item.url for item in bars.values()],
        "hoverinfo": "text+y",
        "marker": {"color": _CLASS_COLOURS[abc_class]},
    }


def pareto_chart(items: Sequence[DowntimeItem], by: str) -> str:
    """A bar opens its item. Bars are placed by position rather than by name, since two items may share a name."""
    items = items[:_MAX_BARS]
    bars = [_bars_of_class(items, abc_class, by) for abc_class in _CLASS_COLOURS]
    running_total = {
        "y": [item.cumulative for item in items],
        "yaxis": "y2",
        "line": {"color": INK},
        "hoverinfo": "skip",
        "name": _("Running total"),
    }
    names = [label(item.name, _TICK_LABEL_LENGTH) for item in items]
    return figure_json(
        [*bars, running_total],
        xaxis=axis("", showgrid=False, tickvals=list(range(len(items))), ticktext=names),
        yaxis=axis(str(MEASURE_NAMES[by])),
        yaxis2=axis("", overlaying="y", side="right", range=[0, 1.02], tickformat=".0%", showgrid=False, dtick=0.2),
        barmode="overlay",
    )


def _length_of(stop: TimelineStop) -> str:
    return _("Unknown length") if stop.hours is None else f"{format_number(stop.hours)} h"


def _timeline_chart(stops: Sequence[TimelineStop], ranked_elements: Sequence[DowntimeItem]) -> str:
    named_elements = ranked_elements[:_NAMED_LANES]
    lanes = {element.id: lane for lane, element in enumerate(named_elements)}
    lane_names = [label(element.name, _TICK_LABEL_LENGTH) for element in named_elements]

    longest = max(stop.hours or 0 for stop in stops) or 1
    sizes = [_SMALLEST_MARKER + _MARKER_GROWTH * ((stop.hours or 0) / longest) ** 0.5 for stop in stops]
    markers = {
        "mode": "markers",
        "x": [stop.start for stop in stops],
        "y": [lanes.get(stop.element_id, _NAMED_LANES) for stop in stops],
        "text": [_length_of(stop) for stop in stops],
        "hoverinfo": "x+text",
        "marker": {"color": ACCENT, "opacity": 0.6, "size": sizes},
    }
    return figure_json(
        [markers],
        xaxis=axis("", type="date"),
        yaxis=axis(
            "", tickvals=[*lanes.values(), _NAMED_LANES], ticktext=[*lane_names, _("Others")], autorange="reversed"
        ),
    )


def _monthly_chart(months: Sequence[MonthFigures]) -> str:
    names = [month.month for month in months]
    mtbf_bars = {
        "x": names,
        "y": [month.mtbf for month in months],
        "name": "MTBF",
        "type": "bar",
        "marker": {"color": ACCENT},
    }
    mttr_line = {
        "x": names,
        "y": [month.mttr for month in months],
        "name": "MTTR",
        "mode": "lines+markers",
        "yaxis": "y2",
        "line": {"color": INK},
    }
    return figure_json(
        [mtbf_bars, mttr_line],
        xaxis=axis("", type="category"),
        yaxis=axis(_("MTBF, in hours")),
        yaxis2=axis(
            _("MTTR, in hours"), overlaying="y", side="right", rangemode="tozero", showgrid=False, tickmode="auto"
        ),
    )


def _maintainability_chart(mttr: float) -> str:
    hours = np.linspace(0, _CURVE_SPAN * mttr, _CURVE_POINTS)
    line = line_trace(hours, maintainability(hours, mttr), "")
    return chart_over_time([line], _("Share of repairs done"), _("Hours of repair"), {"tickformat": ".0%"})


def _availability_chart(mtbf: float, mttr: float) -> str:
    hours = np.linspace(0, _CURVE_SPAN * mttr, _CURVE_POINTS)
    line = line_trace(hours, Availability(mtbf, mttr).at(hours), "")
    return chart_over_time(
        [line], _("Chance that it runs"), _("Hours since it was known to run"), {"tickformat": ".2%"}
    )


def repair_curves(figures: Figures | None) -> list[TitledChart]:
    """Maintainability needs an MTTR, and availability an MTBF as well."""
    if figures is None or not figures.mttr:
        return []
    charts = [TitledChart(_("Maintainability M(t)"), _maintainability_chart(figures.mttr))]
    if figures.mtbf:
        charts.append(TitledChart(_("Instantaneous availability"), _availability_chart(figures.mtbf, figures.mttr)))
    return charts


def system_curves(analysis: LogAnalysis, ranked_elements: Sequence[DowntimeItem]) -> list[TitledChart]:
    """The charts that follow the Pareto of a system or a subset."""
    charts = []
    if analysis.timeline:
        charts.append(TitledChart(_("When each failed"), _timeline_chart(analysis.timeline, ranked_elements)))
    if analysis.months:
        title = _("MTBF and MTTR by month")
        if analysis.findings.undated_failures or analysis.findings.undated_hours:
            title = _("MTBF and MTTR by month, without the totals")
        charts.append(TitledChart(title, _monthly_chart(analysis.months)))
    return charts + repair_curves(analysis.system)
