"""The charts of a rulebase."""

from typing import Any

import numpy as np
from django.utils.translation import gettext as _

from fmeca.core.formatting import format_number
from fmeca.domain.rulebases import wording
from fmeca.domain.rulebases.wording import name_of
from fmeca.web import charts
from fuzzy.engine.definition import Definition, Variable
from fuzzy.engine.inference import Inference, surface
from fuzzy.engine.sampling import grid
from fuzzy.engine.terms import centres, decimals

_FILL = "rgba(29, 95, 184, 0.16)"


def _term_traces(variable: Variable, strong: list[bool]) -> tuple[list[dict[str, Any]], list[dict[str, Any]]]:
    """A line for each term, and its name above it."""
    x = grid(variable, 100)
    traces, names = [], []
    for term, centre, is_strong in zip(variable.terms, centres(variable), strong, strict=True):
        y = term.membership(x)
        # Leaving out the inside of flat stretches makes the page much lighter.
        kept = np.concatenate([[True], (y[1:-1] != y[:-2]) | (y[1:-1] != y[2:]), [True]])
        colour = charts.ACCENT if is_strong else charts.MUTED
        line = {"color": colour, "width": 2 if is_strong else 1}
        points = {"x": [float(f"{value:.6g}") for value in x[kept]], "y": y[kept].round(4).tolist()}
        traces.append({"type": "scatter", "mode": "lines", "name": charts.label(term.name), "line": line, **points})
        names.append(
            {"x": centre, "y": 1, "yanchor": "bottom", "text": charts.label(term.name, 14), "showarrow": False}
        )
    return traces, names


def _membership_chart(variable: Variable, traces: list[dict[str, Any]], top: float = 1, **layout: Any) -> str:
    return charts.figure_json(
        traces,
        xaxis=charts.axis(name_of(variable), range=[variable.low, variable.high]),
        yaxis=charts.axis(_("Membership"), range=[0, 1.18 * top]),
        showlegend=False,
        **layout,
    )


def terms_chart(variable: Variable, value: float | None = None, memberships: list[float] | None = None) -> str:
    """Empty for a Sugeno output, whose terms have no shape."""
    if any(term.shape in ("constant", "linear") for term in variable.terms):
        return ""
    traces, names = _term_traces(
        variable, [m >= 0.005 for m in memberships] if memberships else [True] * len(variable.terms)
    )
    marks = [] if value is None else [charts.level_line(value, "", vertical=True, colour=charts.INK)]
    return _membership_chart(variable, traces, annotations=names, shapes=marks)


def output_chart(definition: Definition, inference: Inference) -> str:
    if not inference.x or inference.value is None:
        return ""
    output = definition.outputs[0]
    traces, names = _term_traces(output, [False] * len(output.terms))
    curve = {"x": inference.x, "y": np.round(inference.curve, 4).tolist(), "fill": "tozeroy", "fillcolor": _FILL}
    traces.append({"type": "scatter", "mode": "lines", "name": _("Output"), "line": {"color": charts.ACCENT}, **curve})
    text = (
        f"{wording.METHODS[definition.defuzzifier]} {format_number(round(inference.value, decimals(definition) + 1))}"
    )
    names.append({"x": inference.value, "y": 1, "yref": "paper", "yanchor": "bottom", "text": text, "showarrow": False})
    mark = charts.level_line(inference.value, text, vertical=True, colour=charts.INK)
    margin = {"l": 10, "r": 10, "t": 24, "b": 10}
    return _membership_chart(output, traces, max(1, *inference.curve), annotations=names, shapes=[mark], margin=margin)


def surface_charts(definition: Definition, point: list[float], across: int, up: int) -> dict[str, Any]:
    x, y, z = surface(definition, point, across, up)
    output, names = definition.outputs[0], [name_of(definition.inputs[n]) for n in (across, up)]
    data = {"x": x.tolist(), "y": y.tolist(), "z": z, "colorscale": charts.RISK_SCALE}
    limits = (output.low, output.high) if definition.kind == "mamdani" else (None, None)
    scene = {
        "xaxis": {"title": {"text": charts.label(names[0])}},
        "yaxis": {"title": {"text": charts.label(names[1])}},
        "zaxis": {"title": {"text": charts.label(name_of(output))}, "range": limits},
        "camera": {"eye": {"x": -1.35, "y": -1.6, "z": 0.7}, "center": {"x": 0, "y": 0, "z": -0.2}},
        "aspectratio": {"x": 1, "y": 1, "z": 0.75},
        "dragmode": "turntable",
    }
    solid = {"type": "surface", "cmin": limits[0], "cmax": limits[1], "showscale": False}
    flat = {"type": "heatmap", "zmin": limits[0], "zmax": limits[1]}
    flat |= {"colorbar": {"title": {"text": charts.label(name_of(output))}, "thickness": 12}}  # type: ignore[dict-item]
    return {
        "surface": charts.figure_json([data | solid], scene=scene, dragmode="turntable"),
        "heat_map": charts.figure_json([data | flat], xaxis=charts.axis(names[0]), yaxis=charts.axis(names[1])),
        "across_values": x[::4].round(3).tolist(),
        "table": [(round(float(value), 3), row[::4]) for value, row in zip(y[::4], z[::4], strict=True)][::-1],
    }
