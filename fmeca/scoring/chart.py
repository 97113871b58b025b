from django.utils.translation import gettext as _

from fmeca import charts
from fmeca.models import Method, System
from fmeca.scoring.ranking import RANKED_FIELD, Standing
from fmeca.templatetags.figures import figure

_BARS = 25


def ranking_chart(system: System, standings: list[Standing], by: str) -> str:
    """The first rows of the ranking, with RPN and FRPN side by side. Empty if none is scored."""
    shown = [s for s in standings if getattr(s.score, RANKED_FIELD[by], None) is not None][:_BARS]
    if not shown:
        return ""
    traces = [
        {
            "type": "bar",
            "name": str(method.label),
            "x": [charts.label(s.mode.ref) for s in shown],
            "y": [getattr(s.score, RANKED_FIELD[method]) for s in shown],
            "customdata": [charts.label(f"{s.mode.element}: {s.mode.failure_mode}") for s in shown],
            "hovertemplate": "%{x} %{customdata}<br>%{fullData.name} %{y}<extra></extra>",
            "marker": {"color": charts.ACCENT if method == by else charts.MUTED},
        }
        for method in sorted((Method.FRPN, Method.RPN), key=lambda method: method != by)
    ]
    threshold = _("Threshold: %(method)s %(value)s") % {
        "method": system.get_ranking_method_display(),
        "value": figure(system.threshold),
    }
    return charts.figure_json(
        traces,
        xaxis=charts.axis(_("Failure mode, highest risk first"), type="category", showgrid=False),
        yaxis=charts.axis(_("Score (points)"), rangemode="tozero"),
        shapes=[charts.level_line(system.threshold, threshold)],
        bargap=0.25,
    )
