"""The chart of total risk over time."""

from collections.abc import Sequence
from typing import Any

from django.utils import timezone
from django.utils.translation import gettext as _

from fmeca.models import System
from fmeca.web import charts

_POINTS = 300


def total_risk(systems: Sequence[System]) -> dict[str, Any]:
    """The sum of each system's scores over time: a chart, and the first and last figure of each line."""
    traces, lines = [], []
    for system in systems:
        if method := system.summed_method:
            totals = reversed(system.risk_totals.order_by("-at")[:_POINTS])
            points = [(timezone.localtime(t.at), t.totals[method.key]) for t in totals if method.key in t.totals]
            if points:
                name = f"{system.name} ({method.symbol})"
                lines.append({"name": name, "first": points[0], "last": points[-1]})
                times = [at.strftime("%Y-%m-%d %H:%M") for at, __ in points]
                style = {"type": "scatter", "mode": "lines+markers", "line": {"shape": "hv"}, "marker": {"size": 5}}
                traces.append(
                    {"name": charts.label(name, 40), "x": times, "y": [total for __, total in points], **style}
                )
    moved = any(line["first"] != line["last"] for line in lines)
    layout: dict[str, Any] = {
        "colorway": charts.SERIES,
        "showlegend": len(traces) > 1,
        "legend": {"orientation": "h", "y": -0.4},
    }
    axes = {"xaxis": charts.axis(_("Date")), "yaxis": charts.axis(_("Sum of the scores"), rangemode="tozero")}
    return {"chart": charts.figure_json(traces, **axes, **layout) if moved else "", "lines": lines}
