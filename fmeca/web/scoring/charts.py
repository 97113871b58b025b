from django.utils.translation import gettext as _

from fmeca.core.formatting import format_number, labelled
from fmeca.domain.scoring.ranking import Standing
from fmeca.methods.catalogue import METHODS
from fmeca.models import Method, System
from fmeca.web import charts

_BARS = 25


def ranking_chart(system: System, standings: list[Standing], by: str) -> str:
    """The first rows of the ranking, with RPN and FRPN side by side. Empty if there is nothing to draw."""
    info = METHODS[by]
    shown = [s for s in standings if getattr(s.score, info.shown, None) is not None][:_BARS]
    pair = {Method.RPN, Method.FRPN}
    drawn = [info, *(METHODS[key] for key in pair - {by} if by in pair and key in system.methods)]
    if not shown or info.default_threshold is None:
        return ""
    traces = [
        {
            "type": "bar",
            "name": str(method.symbol),
            "x": [charts.label(s.mode.ref) for s in shown],
            "y": [getattr(s.score, method.shown) for s in shown],
            "customdata": [charts.label(labelled(s.mode.element, s.mode.failure_mode)) for s in shown],
            "hovertemplate": "%{x} %{customdata}<br>%{fullData.name} %{y}<extra></extra>",
            "marker": {"color": charts.ACCENT if method is info else charts.MUTED},
        }
        for method in drawn
    ]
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
