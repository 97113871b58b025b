from typing import Any

from django.utils.translation import gettext as _

from fmeca.core.formatting import format_number, labelled
from fmeca.domain.scoring.ranking import Standing
from fmeca.methods.catalogue import METHODS, MethodInfo
from fmeca.models import Method, System
from fmeca.web import charts

_BARS = 25


def _methods_to_draw(system: System, leading: MethodInfo) -> list[MethodInfo]:
    """RPN and FRPN are drawn side by side, if the system uses both."""
    if leading.key == Method.RPN and Method.FRPN in system.methods:
        return [leading, METHODS[Method.FRPN]]
    if leading.key == Method.FRPN and Method.RPN in system.methods:
        return [leading, METHODS[Method.RPN]]
    return [leading]


def _bars(standings: list[Standing], method: MethodInfo, colour: str) -> dict[str, Any]:
    modes = [standing.mode for standing in standings]
    return {
        "type": "bar",
        "name": str(method.symbol),
        "x": [charts.label(mode.ref) for mode in modes],
        "y": [getattr(standing.score, method.shown_field) for standing in standings],
        "customdata": [charts.label(labelled(mode.element, mode.failure_mode)) for mode in modes],
        "hovertemplate": "%{x} %{customdata}<br>%{fullData.name} %{y}<extra></extra>",
        "marker": {"color": colour},
    }


def ranking_chart(system: System, standings: list[Standing], by: str) -> str:
    """The first rows of the ranking. Empty if none has a score, or if the method's scores are not quantities."""
    leading = METHODS[by]
    scored = [standing for standing in standings if getattr(standing.score, leading.shown_field, None) is not None]
    if not scored or leading.default_threshold is None:
        return ""

    drawn = _methods_to_draw(system, leading)
    traces = [_bars(scored[:_BARS], method, charts.ACCENT if method is leading else charts.MUTED) for method in drawn]
    threshold = _("Threshold: %(method)s %(value)s") % {
        "method": system.method.symbol,
        "value": format_number(system.threshold),
    }
    return charts.figure_json(
        traces,
        xaxis=charts.axis(_("Failure mode, highest risk first"), type="category", showgrid=False),
        yaxis=charts.axis(_("Score (points)"), rangemode="tozero"),
        shapes=[charts.level_line(system.threshold, threshold)] if system.method in drawn else [],
        showlegend=True,
        bargap=0.25,
    )
