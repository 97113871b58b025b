"""One inference, step by step, and the output over two inputs."""

from collections.abc import Sequence
from dataclasses import dataclass
from typing import Any

import numpy as np

from fuzzy.engine.definition import Definition, Rule
from fuzzy.engine.evaluator import Evaluator
from fuzzy.engine.shapes import Floats
from fuzzy.engine.terms import whole_ratings

_CURVE_POINTS = 500
#: With 1 to 10, steps of a quarter, so that every whole rating is on the surface.
_SURFACE_POINTS = 37


@dataclass(frozen=True)
class Inference:
    point: tuple[float, ...]
    #: For each input, the membership of each of its terms.
    memberships: list[list[float]]
    #: The rules that fired, with their strengths, strongest first.
    fired: list[tuple[Rule, float]]
    #: The output curve. Empty for a Sugeno system, which has none.
    x: list[float]
    curve: list[float]
    #: None if no rule fired.
    value: float | None


def infer(definition: Definition, point: Sequence[float]) -> Inference:
    points = np.array([point], float)
    definition.check_points(points)
    evaluator = Evaluator(definition)
    strengths = evaluator.strengths(points)
    x = curve = np.empty(0)
    if definition.kind == "mamdani":
        step = len(evaluator.defuzzifier.x) // _CURVE_POINTS + 1
        x, curve = evaluator.defuzzifier.x[::step], evaluator.defuzzifier.curves(strengths)[0, ::step]
    fired = zip(evaluator.rules, strengths[:, 0].tolist(), strict=True)
    return Inference(
        point=tuple(points[0].tolist()),
        memberships=[
            [float(term.membership(values)[0]) for term in variable.terms]
            for variable, values in zip(definition.inputs, points.T, strict=True)
        ],
        fired=sorted(((rule, strength) for rule, strength in fired if strength > 0), key=lambda pair: -pair[1]),
        x=x.tolist(),
        curve=curve.tolist(),
        value=evaluator.defuzzifier(strengths, points).tolist()[0],
    )


def surface(definition: Definition, point: Sequence[float], across: int, up: int) -> tuple[Floats, Floats, list[Any]]:
    """The values of two inputs, and a row of outputs for each value of `up`, with None where no rule fires."""
    ratings = (whole_ratings(definition.inputs[n]) for n in (across, up))
    x, y = (np.linspace(axis[0], axis[-1], _SURFACE_POINTS) for axis in ratings)
    points = np.tile(np.array(point, float), (len(x) * len(y), 1))
    points[:, up], points[:, across] = np.repeat(y, len(x)), np.tile(x, len(y))
    return x, y, Evaluator(definition)(points).round(4).reshape(len(y), len(x)).tolist()
