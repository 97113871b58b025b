"""The chart of total risk over time."""

from collections.abc import Sequence
from dataclasses import dataclass
from typing import Any

from django.utils.translation import gettext as _

from fmeca.domain.systems.summary import RiskCurve, risk_curve
from fmeca.models import System
from fmeca.web import charts


@dataclass(frozen=True)
class TotalRisk:
    curves: list[RiskCurve]
    #: Empty until some total has changed.
    chart: str


def _trace(curve: RiskCurve) -> dict[str, Any]:
    return {
        "name": charts.label(curve.name, 40),
        "x": [point.at.strftime("%Y-%m-%d %H:%M") for point in curve.points],
        "y": [point.total for point in curve.points],
        "type": "scatter",
        "mode": "lines+markers",
        "line": {"shape": "hv"},
        "marker": {"size": 5},
    }


def total_risk(systems: Sequence[System]) -> TotalRisk:
    curves = [curve for curve in map(risk_curve, systems) if curve]
    if all(curve.first == curve.last for curve in curves):
        return TotalRisk(curves, chart="")
    chart = charts.figure_json(
        [_trace(curve) for curve in curves],
        xaxis=charts.axis(_("Date")),
        yaxis=charts.axis(_("Sum of the scores"), rangemode="tozero"),
        colorway=charts.SERIES,
        showlegend=len(curves) > 1,
        legend={"orientation": "h", "y": -0.4},
    )
    return TotalRisk(curves, chart)
