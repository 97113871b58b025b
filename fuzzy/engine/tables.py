"""The centroid without a sampled curve, for the two usual sets of operators."""

from itertools import combinations

import numpy as np

from fuzzy.engine.definition import Definition, Term, Variable
from fuzzy.engine.defuzzify import Defuzzifier
from fuzzy.engine.shapes import SHAPES, Floats

_LEVELS = 1024
#: Below this peak, too few of a table's levels would fall on the term.
_LOWEST_PEAK = 0.2


class ScaledTerms:
    """Product implication and sum aggregation: area and moment are linear in each conclusion's total strength."""

    def __init__(self, defuzzifier: Defuzzifier, conclusions: list[int]) -> None:
        self._weights = np.array([defuzzifier.area_and_moment(index) for index in conclusions]).reshape(-1, 2).T

    def __call__(self, levels: Floats) -> tuple[Floats, Floats]:
        area, moment = self._weights @ levels
        return area, moment


def _corners(variable: Variable, terms: tuple[Term, ...]) -> tuple[Floats, Floats]:
    """The corners of the lowest of one or two straight-sided terms. A vertical side has two."""
    x = np.array([variable.low, variable.high, *(param for term in terms for param in term.params)])
    hair = 1e-11 * (variable.high - variable.low)
    x = np.unique(np.clip(np.concatenate([x - hair, x, x + hair]), variable.low, variable.high))
    gap = terms[0].membership(x) - terms[-1].membership(x)
    at = np.flatnonzero(gap[:-1] * gap[1:] < 0)
    x = np.union1d(x, x[at] + (x[at + 1] - x[at]) * gap[at] / (gap[at] - gap[at + 1]))
    return x, np.minimum(terms[0].membership(x), terms[-1].membership(x))


def _table(x: Floats, y: Floats) -> Floats:
    """Area and moment of the shape cut at each level, divided by the level, and their steps to the next level.

    Divided so, a triangle's area is linear in the level, and a low cut loses no relative precision.
    """
    level = np.maximum(np.arange(_LEVELS + 2) / _LEVELS, 1e-9)[:, None]
    rise = np.diff(y)
    share = np.clip((level - y[:-1]) / np.where(np.abs(rise) > 1e-200, rise, 1), 0, 1)
    xs = x[:-1], x[:-1] + share * np.diff(x), x[1:]
    ys = [np.minimum(level, height) for height in (y[:-1], y[:-1] + share * rise, y[1:])]
    values = np.zeros((2, len(level)))
    for (x0, x1), (y0, y1) in ((xs[:2], ys[:2]), (xs[1:], ys[1:])):
        values[0] += ((x1 - x0) * (y0 + y1) / 2).sum(axis=1)
        values[1] += ((x1 - x0) * (y0 * (2 * x0 + x1) + y1 * (x0 + 2 * x1)) / 6).sum(axis=1)
    values /= level.T
    return np.concatenate([values[:, :-1], np.diff(values)])


class CutTerms:
    """Min implication and max aggregation, where no three terms overlap.

    Then max(a, b) = a + b − min(a, b), and the min of two cut terms is their overlap cut at the lower level. So the
    curve's area and moment are sums of one-dimensional tables.
    """

    def __init__(self, variable: Variable, terms: list[Term], overlaps: list[tuple[int, int]]) -> None:
        self._parts = [(n, n, _table(*_corners(variable, (term,)))) for n, term in enumerate(terms)]
        self._parts += [(i, j, -_table(*_corners(variable, (terms[i], terms[j])))) for i, j in overlaps]

    def __call__(self, levels: Floats) -> tuple[Floats, Floats]:
        area, moment = np.zeros((2, levels.shape[1]))
        for i, j, (areas, moments, area_steps, moment_steps) in self._parts:
            level = levels[i] if i == j else np.minimum(levels[i], levels[j])
            place = level * _LEVELS
            below = place.astype(np.intp)
            place -= below
            area += (areas.take(below) + area_steps.take(below) * place) * level
            moment += (moments.take(below) + moment_steps.take(below) * place) * level
        return area, moment


def shortcut(definition: Definition, defuzzifier: Defuzzifier, conclusions: list[int]) -> ScaledTerms | CutTerms | None:
    """None where only the sampled curve will do. `conclusions` gives the order of the rows of levels."""
    if definition.kind != "mamdani" or definition.defuzzifier != "centroid" or not conclusions:
        return None
    operators = definition.implication, definition.aggregation
    if operators == ("prod", "sum"):
        return ScaledTerms(defuzzifier, conclusions)
    if operators != ("min", "max") or definition.matlab_mode or min(conclusions) < 0:
        return None
    variable = defuzzifier.variable
    terms = [variable.terms[index - 1] for index in conclusions]
    if any(SHAPES[term.shape].bends for term in terms):
        return None
    memberships = np.array([term.membership(defuzzifier.x) for term in terms])
    inside = memberships > 1e-12
    if inside.sum(axis=0).max() > 2 or memberships.max(axis=1).min() < _LOWEST_PEAK:
        return None
    overlaps = [(i, j) for i, j in combinations(range(len(terms)), 2) if (inside[i] & inside[j]).any()]
    return CutTerms(variable, terms, overlaps)
