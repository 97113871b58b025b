"""What the charts of life and of repair are drawn with."""

from typing import Any

import numpy as np
from django.utils.translation import gettext as _

from fmeca.web.charts import ACCENT, axis, figure_json
from reliability.maths.distributions import Floats


def line_trace(x: Floats, y: Floats, name: str, colour: str = ACCENT, **options: Any) -> dict[str, Any]:
    kept = np.isfinite(y)
    return {
        "x": x[kept].tolist(),
        "y": y[kept].tolist(),
        "name": name,
        "mode": "lines",
        "line": {"color": colour},
    } | options


def chart_over_time(traces: list[dict[str, Any]], title: str, along: str = "", up: Any = None, **layout: Any) -> str:
    up = {"rangemode": "tozero", "exponentformat": "none"} if up is None else up
    return figure_json(traces, xaxis=axis(along or _("Operating hours")), yaxis=axis(title, **up), **layout)
