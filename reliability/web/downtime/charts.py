"""The charts of downtime."""

from typing import Any

import numpy as np
from django.utils.translation import gettext as _
from django.utils.translation import gettext_lazy

from fmeca.core.formatting import format_number
from fmeca.web.charts import ACCENT, INK, MUTED, axis, figure_json, label
from reliability.domain.downtime.figures import system_pareto
from reliability.maths.availability import Availability, maintainability
from reliability.models import Log
from reliability.web.curves import chart_over_time, line_trace

MEASURE_NAMES = {
    "hours": gettext_lazy("Downtime, in hours"),
    "failures": gettext_lazy("Failures"),
    "cost": gettext_lazy("Cost"),
}
_CLASSES = {"A": ACCENT, "B": "#7fa6db", "C": MUTED}
_BARS, _LANES = 40, 15


def pareto_chart(items: list[dict[str, Any]], by: str) -> str:
    """A bar opens its item. Places stand in for names on the axis, since two items may share a name."""
    shown = list(enumerate(items[:_BARS]))
    traces: list[dict[str, Any]] = [
        {
            "type": "bar",
            "name": _("Class %(letter)s") % {"letter": letter},
            "x": [n for n, item in shown if item["class"] == letter],
            **{
                key: [value(item) for __, item in shown if item["class"] == letter]
                for key, value in (
                    ("y", lambda item: item[by]),
                    ("hovertext", lambda item: label(item["name"])),
                    ("customdata", lambda item: item["url"]),
                )
            },
            "hoverinfo": "text+y",
            "marker": {"color": colour},
        }
        for letter, colour in _CLASSES.items()
    ]
    running = {
        "y": [item["cumulative"] for __, item in shown],
        "yaxis": "y2",
        "line": {"color": INK},
        "hoverinfo": "skip",
    }
    names = {"tickvals": [n for n, __ in shown], "ticktext": [label(item["name"], 26) for __, item in shown]}
    return figure_json(
        [*traces, running | {"name": _("Running total")}],
        xaxis=axis("", showgrid=False, **names),
        yaxis=axis(str(MEASURE_NAMES[by])),
        yaxis2=axis("", overlaying="y", side="right", range=[0, 1.02], tickformat=".0%", showgrid=False, dtick=0.2),
        barmode="overlay",
    )


def timeline_chart(log: Log) -> str:
    lanes = {item["id"]: item["name"] for item in system_pareto(log)[:_LANES]}
    stops, order = log.analysis["timeline"], {pk: n for n, pk in enumerate(lanes)}
    longest = max(hours for __, hours, __ in stops) or 1
    trace = {
        "mode": "markers",
        "x": [start for start, __, __ in stops],
        "y": [order.get(pk, _LANES) for *__, pk in stops],
        "text": [f"{format_number(hours)} h" for __, hours, __ in stops],
        "hoverinfo": "x+text",
        "marker": {
            "color": ACCENT,
            "opacity": 0.6,
            "size": [5 + 15 * (hours / longest) ** 0.5 for __, hours, __ in stops],
        },
    }
    names = [*(label(name, 26) for name in lanes.values()), _("Others")]
    ticks = {"tickvals": [*order.values(), _LANES], "ticktext": names, "autorange": "reversed"}
    return figure_json([trace], xaxis=axis("", type="date"), yaxis=axis("", **ticks))


def monthly_chart(months: list[dict[str, Any]]) -> str:
    def series(key: str) -> dict[str, Any]:
        return {"x": [month["month"] for month in months], "y": [month[key] for month in months], "name": key.upper()}

    dots = {"mode": "lines+markers", "yaxis": "y2", "line": {"color": INK}}
    return figure_json(
        [series("mtbf") | {"type": "bar", "marker": {"color": ACCENT}}, series("mttr") | dots],
        xaxis=axis("", type="category"),
        yaxis=axis(_("MTBF, in hours")),
        yaxis2=axis(
            _("MTTR, in hours"), overlaying="y", side="right", rangemode="tozero", showgrid=False, tickmode="auto"
        ),
    )


def repair_curves(figures: dict[str, Any] | None) -> list[tuple[str, str]]:
    if not (figures and figures["mttr"]):
        return []
    hours, percent = np.linspace(0, 5 * figures["mttr"], 80), {"tickformat": ".0%"}
    repaired = [line_trace(hours, maintainability(hours, figures["mttr"]), "")]
    charts = [
        (
            _("Maintainability M(t)"),
            chart_over_time(repaired, _("Share of repairs done"), _("Hours of repair"), percent),
        )
    ]
    if figures["mtbf"]:
        up = [line_trace(hours, Availability(figures["mtbf"], figures["mttr"]).at(hours), "")]
        chart = chart_over_time(
            up, _("Chance that it runs"), _("Hours since it was known to run"), {"tickformat": ".2%"}
        )
        charts.append((_("Instantaneous availability"), chart))
    return charts
