"""The charts of a rulebase."""

from collections.abc import Sequence
from dataclasses import dataclass
from typing import Any

import numpy as np
from django.utils.translation import gettext as _

from fmeca.core.formatting import format_number
from fmeca.domain.rulebases.inference_steps import FAINT, InferenceSteps
from fmeca.domain.rulebases.wording import name_of
from fmeca.web import charts
from fuzzy.engine.definition import Definition, Term, Variable
from fuzzy.engine.inference import surface
from fuzzy.engine.sampling import grid
from fuzzy.engine.shapes import SUGENO_SHAPES, Floats
from fuzzy.engine.terms import centres

_FILL = "rgba(29, 95, 184, 0.16)"
_TERM_POINTS = 100
_TERM_NAME_LENGTH = 14
#: The axis runs higher than the curves by this factor, to leave room for the terms' names.
_HEADROOM = 1.18
#: The table under a surface has every fourth of its points: on 1 to 10, the whole ratings.
_TABLE_STEP = 4


def _term_trace(term: Term, x: Floats, *, highlighted: bool) -> dict[str, Any]:
    y = term.membership(x)
    # Leaving out the inside of flat stretches makes the page much lighter.
    differs_from_a_neighbour = (y[1:-1] != y[:-2]) | (y[1:-1] != y[2:])
    is_drawn = np.concatenate([[True], differs_from_a_neighbour, [True]])
    return {
        "type": "scatter",
        "mode": "lines",
        "name": charts.label(term.name),
        "line": {"color": charts.ACCENT, "width": 2} if highlighted else {"color": charts.MUTED, "width": 1},
        "x": [float(f"{value:.6g}") for value in x[is_drawn]],
        "y": y[is_drawn].round(4).tolist(),
    }


def _term_traces(variable: Variable, highlights: Sequence[bool]) -> list[dict[str, Any]]:
    x = grid(variable, _TERM_POINTS)
    terms = zip(variable.terms, highlights, strict=True)
    return [_term_trace(term, x, highlighted=highlighted) for term, highlighted in terms]


def _term_labels(variable: Variable) -> list[dict[str, Any]]:
    """Each term's name, above its centre."""
    return [
        {
            "x": centre,
            "y": 1,
            "yanchor": "bottom",
            "text": charts.label(term.name, _TERM_NAME_LENGTH),
            "showarrow": False,
        }
        for term, centre in zip(variable.terms, centres(variable), strict=True)
    ]


def _membership_chart(variable: Variable, traces: list[dict[str, Any]], top: float = 1, **layout: Any) -> str:
    return charts.figure_json(
        traces,
        xaxis=charts.axis(name_of(variable), range=[variable.low, variable.high]),
        yaxis=charts.axis(_("Membership"), range=[0, _HEADROOM * top]),
        showlegend=False,
        **layout,
    )


def terms_chart(variable: Variable, value: float | None = None, memberships: list[float] | None = None) -> str:
    """Marks the value, if any, and highlights the terms that it belongs to.

    Empty for a Sugeno output, whose terms have no shape.
    """
    if any(term.shape in SUGENO_SHAPES for term in variable.terms):
        return ""
    highlights = [True] * len(variable.terms)
    if memberships:
        highlights = [membership >= FAINT for membership in memberships]
    marks = [] if value is None else [charts.level_line(value, "", vertical=True, colour=charts.INK)]
    traces = _term_traces(variable, highlights)
    return _membership_chart(variable, traces, annotations=_term_labels(variable), shapes=marks)


def output_chart(output: Variable, steps: InferenceSteps) -> str:
    """The combined curve over the output's terms, and the score. Empty if there is no curve or no score."""
    if not steps.curve_x or steps.value is None:
        return ""
    curve = {
        "type": "scatter",
        "mode": "lines",
        "name": _("Output"),
        "line": {"color": charts.ACCENT},
        "x": steps.curve_x,
        "y": np.round(steps.curve_membership, 4).tolist(),
        "fill": "tozeroy",
        "fillcolor": _FILL,
    }
    text = f"{steps.defuzzifier} {format_number(round(steps.value, steps.decimal_places))}"
    score_label = {"x": steps.value, "y": 1, "yref": "paper", "yanchor": "bottom", "text": text, "showarrow": False}
    return _membership_chart(
        output,
        [*_term_traces(output, [False] * len(output.terms)), curve],
        top=max(1, *steps.curve_membership),
        annotations=[*_term_labels(output), score_label],
        shapes=[charts.level_line(steps.value, text, vertical=True, colour=charts.INK)],
        margin={"l": 10, "r": 10, "t": 24, "b": 10},
    )


@dataclass(frozen=True)
class SurfaceRow:
    up_value: float
    #: None where no rule fires.
    scores: list[float | None]


@dataclass(frozen=True)
class SurfaceCharts:
    """The output over two inputs: as a solid, as a heat map, and as a table."""

    across_name: str
    up_name: str
    solid: str
    heat_map: str
    across_values: list[float]
    #: From the highest value down.
    rows: list[SurfaceRow]


def surface_charts(definition: Definition, point: list[float], across: int, up: int) -> SurfaceCharts:
    """`across` and `up` are the positions of two inputs. The others stay at `point`."""
    x, y, z = surface(definition, point, across, up)
    across_name = name_of(definition.inputs[across])
    up_name = name_of(definition.inputs[up])
    output = definition.outputs[0]
    output_title = {"text": charts.label(name_of(output))}
    # A Sugeno output is not bound by its range, so Plotly finds the limits.
    low, high = (output.low, output.high) if definition.kind == "mamdani" else (None, None)

    points = {"x": x.tolist(), "y": y.tolist(), "z": z, "colorscale": charts.RISK_SCALE}
    solid = {**points, "type": "surface", "cmin": low, "cmax": high, "showscale": False}
    colour_bar = {"title": output_title, "thickness": 12}
    heat_map = {**points, "type": "heatmap", "zmin": low, "zmax": high, "colorbar": colour_bar}
    scene = {
        "xaxis": {"title": {"text": charts.label(across_name)}},
        "yaxis": {"title": {"text": charts.label(up_name)}},
        "zaxis": {"title": output_title, "range": (low, high)},
        "camera": {"eye": {"x": -1.35, "y": -1.6, "z": 0.7}, "center": {"x": 0, "y": 0, "z": -0.2}},
        "aspectratio": {"x": 1, "y": 1, "z": 0.75},
        "dragmode": "turntable",
    }

    rows = [
        SurfaceRow(round(float(up_value), 3), scores[::_TABLE_STEP])
        for up_value, scores in zip(y[::_TABLE_STEP], z[::_TABLE_STEP], strict=True)
    ]
    return SurfaceCharts(
        across_name=across_name,
        up_name=up_name,
        solid=charts.figure_json([solid], scene=scene, dragmode="turntable"),
        heat_map=charts.figure_json([heat_map], xaxis=charts.axis(across_name), yaxis=charts.axis(up_name)),
        across_values=x[::_TABLE_STEP].round(3).tolist(),
        rows=list(reversed(rows)),
    )
