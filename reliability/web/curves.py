"""What the charts of life and of repair are drawn with."""

from typing import Any, NamedTuple

import numpy as np
from django.utils.translation import gettext as _

from fmeca.web.charts import ACCENT, axis, figure_json
from reliability.maths.distributions import Floats


class TitledChart(NamedTuple):
    title: str
    #: Plotly's JSON.
    figure: str


def line_trace(x: Floats, y: Floats, name: str, colour: str = ACCENT, **options: object) -> dict[str, Any]:
    """Points that are not finite are left out, since JSON cannot hold them."""
    is_finite = np.isfinite(y)
    return {
        "x": x[is_finite].tolist(),
        "y": y[is_finite].tolist(),
        "name": name,
        "mode": "lines",
        "line": {"color": colour},
        **options,
    }


def chart_over_time(
    traces: list[dict[str, Any]],
    y_title: str,
    x_title: str = "",
    y_options: dict[str, Any] | None = None,
    **layout: object,
) -> str:
    """By default the x axis is in operating hours, and the y axis starts at zero."""
    if y_options is None:
        y_options = {"rangemode": "tozero", "exponentformat": "none"}
    x_axis = axis(x_title or _("Operating hours"))
    return figure_json(traces, xaxis=x_axis, yaxis=axis(y_title, **y_options), **layout)
