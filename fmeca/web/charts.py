"""Plotly figures as plain data. static/js/charts.js draws them."""

import html
import json
from typing import Any

from django.core.serializers.json import DjangoJSONEncoder
from django.utils.dates import MONTHS, MONTHS_AP
from django.utils.formats import get_format
from django.utils.text import Truncator

ACCENT = "#1d5fb8"
MUTED = "#a9b6c6"
INK = "#1b2430"
RISK = "#b42318"
#: Lines that are told apart without red, amber or green.
SERIES = [ACCENT, INK, "#7a2e9d", "#0e8ca8", "#8793a3", "#c45fb0", "#6d8fe0", "#6b5b4e"]
RISK_SCALE = [[0, "#dcf2e3"], [0.3, "#fdeec6"], [0.6, "#f2a65a"], [1, "#a8200f"]]
_GRID = "#e6eaef"


def label(text: object, length: int = 60) -> str:
    """Users' text, made safe for Plotly, which reads tags in labels."""
    return html.escape(Truncator(" ".join(str(text).split())).chars(length), quote=False)


def axis(title: str, **options: Any) -> dict[str, Any]:
    title_style = {"text": label(title), "standoff": 10}
    return {"title": title_style, "gridcolor": _GRID, "zeroline": False, "automargin": True} | options


def level_line(value: float, text: str, *, vertical: bool = False, colour: str = RISK) -> dict[str, Any]:
    along, across = ("y", "x") if vertical else ("x", "y")
    return {
        "type": "line",
        f"{along}ref": "paper",
        f"{along}0": 0,
        f"{along}1": 1,
        f"{across}0": value,
        f"{across}1": value,
        "line": {"color": colour, "width": 1.5, "dash": "dash"},
        "name": label(text),
        "showlegend": True,
    }


def figure_json(traces: list[dict[str, Any]], **layout: Any) -> str:
    defaults = {
        "font": {"family": "system-ui, sans-serif", "size": 12, "color": INK},
        "margin": {"l": 10, "r": 10, "t": 10, "b": 10},
        "paper_bgcolor": "rgba(0,0,0,0)",
        "plot_bgcolor": "rgba(0,0,0,0)",
        "legend": {"orientation": "h", "y": 1.02, "yanchor": "bottom", "x": 1, "xanchor": "right"},
        "separators": f"{get_format('DECIMAL_SEPARATOR')} ",
        "dragmode": False,
        "uirevision": "kept",
    }
    dates = {
        "months": list(MONTHS.values()),
        "shortMonths": list(MONTHS_AP.values()),
        "dayMonth": "%-d %b",
        "dayMonthYear": "%-d %b %Y",
    }
    return json.dumps({"data": traces, "layout": defaults | layout, "dates": dates}, cls=DjangoJSONEncoder)
