"""From rule strengths to a number, through the sampled output curve. It serves every operator."""

from functools import cached_property

import numpy as np

from fuzzy.engine.definition import Definition
from fuzzy.engine.operators import OPERATIONS
from fuzzy.engine.sampling import grid
from fuzzy.engine.shapes import Floats

_STEPS = 4000
_MATLAB_SAMPLES = 101
#: Curves are built in blocks of about this many numbers, which bounds memory and stays in the cache.
_BLOCK = 100_000

#: One value for each point. A point where no rule fired is masked.
Outputs = np.ma.MaskedArray[tuple[int, ...], np.dtype[np.float64]]


def quotient(numerator: Floats, weight: Floats) -> Outputs:
    """numerator / weight, masked where there is no weight."""
    fired = weight > 0
    return np.ma.MaskedArray(numerator / np.where(fired, weight, 1), mask=~fired)


class Defuzzifier:
    """Turns the strengths of `definition.rules_for(output)` into that output's value."""

    def __init__(self, definition: Definition, output: int = 0) -> None:
        self.definition = definition
        self.variable = definition.outputs[output]
        self.conclusions = np.array([rule.conclusions[output] for rule in definition.rules_for(output)], int)

    @cached_property
    def x(self) -> Floats:
        if self.definition.matlab_mode:
            return np.linspace(self.variable.low, self.variable.high, _MATLAB_SAMPLES)
        return grid(self.variable, _STEPS)

    @cached_property
    def _memberships(self) -> dict[int, tuple[slice, Floats]]:
        """For each conclusion, the samples where it is not zero and its values there."""
        result = {}
        for index in set(self.conclusions.tolist()):
            values = self.variable.terms[abs(index) - 1].membership(self.x)
            values = values if index > 0 else 1 - values
            inside = np.flatnonzero(values)
            support = slice(inside[0], inside[-1] + 1) if inside.size else slice(0)
            result[index] = support, values[support]
        return result

    def __call__(self, strengths: Floats, points: Floats) -> Outputs:
        """`strengths` has a row for each rule and a column for each row of `points`."""
        if self.definition.kind == "sugeno":
            return self._sugeno(strengths, points)
        size = max(1, _BLOCK // len(self.x))
        values, fired = np.zeros(len(points)), np.zeros(len(points), bool)
        for start in range(0, len(points), size):
            block = slice(start, start + size)
            values[block], fired[block] = self._locate(self.curves(strengths[:, block]))
        return np.ma.MaskedArray(values, mask=~fired)

    def curves(self, strengths: Floats) -> Floats:
        """The aggregated output curve over `x`, a row for each point."""
        imply = OPERATIONS[self.definition.implication]
        aggregate = OPERATIONS[self.definition.aggregation]
        operators = self.definition.implication, self.definition.aggregation
        curves = np.zeros((strengths.shape[1], len(self.x)))
        active = strengths.any(axis=1)
        for index, (support, membership) in self._memberships.items():
            levels = strengths[active & (self.conclusions == index)]
            # With these operators, the rules of one conclusion act as a single rule.
            if len(levels) and operators[1] == "max":
                levels = levels.max(axis=0, keepdims=True)
            elif len(levels) and operators == ("prod", "sum"):
                levels = levels.sum(axis=0, keepdims=True)
            for level in levels:
                curves[:, support] = aggregate(curves[:, support], imply(level[:, None], membership))
        return curves

    @cached_property
    def _quadrature(self) -> tuple[Floats, Floats]:
        """Weights that give a curve's area and moment: exact between samples, or MATLAB's plain sums."""
        x = self.x
        if self.definition.matlab_mode:
            return np.ones_like(x), x
        step = np.diff(x)
        area = (np.append(step, 0) + np.insert(step, 0, 0)) / 2
        left, right = step * (2 * x[:-1] + x[1:]) / 6, step * (x[:-1] + 2 * x[1:]) / 6
        return area, np.append(left, 0) + np.insert(right, 0, 0)

    def area_and_moment(self, conclusion: int) -> tuple[float, float]:
        support, membership = self._memberships[conclusion]
        weights, moments = self._quadrature
        return float(membership @ weights[support]), float(membership @ moments[support])

    def _locate(self, curves: Floats) -> tuple[Floats, np.ndarray]:
        weights, moments = self._quadrature
        peak = curves.max(axis=1)
        fired = peak > 0
        curves = curves / np.where(fired, peak, 1)[:, None]
        curves[~fired] = 1
        method = self.definition.defuzzifier
        if method == "centroid":
            return (curves * moments).sum(axis=1) / (curves * weights).sum(axis=1), fired
        if method == "bisector":
            return self._bisector(curves), fired
        top = curves >= 1 - 1e-12
        if method == "som":
            return self.x[top.argmax(axis=1)], fired
        if method == "lom":
            return self.x[::-1][top[:, ::-1].argmax(axis=1)], fired
        return self._mean_of_maxima(top), fired

    def _bisector(self, curves: Floats) -> Floats:
        x, rows = self.x, np.arange(len(curves))
        if self.definition.matlab_mode:
            running = curves.cumsum(axis=1)
            return np.asarray(x[(running >= running[:, -1:] / 2).argmax(axis=1)])
        running = np.zeros_like(curves)
        np.cumsum((curves[:, 1:] + curves[:, :-1]) * np.diff(x) / 2, axis=1, out=running[:, 1:])
        total = np.zeros(len(curves))
        # When the halves are apart, every point between them bisects. Approaching from both sides
        # gives the middle of the gap.
        for share in (0.5 - 1e-7, 0.5 + 1e-7):
            target = running[:, -1] * share
            after = np.maximum((running >= target[:, None]).argmax(axis=1), 1)
            low, high = running[rows, after - 1], running[rows, after]
            total += x[after - 1] + (x[after] - x[after - 1]) * (target - low) / np.maximum(high - low, 1e-300)
        return total / 2.0

    def _mean_of_maxima(self, top: np.ndarray) -> Floats:
        x = self.x
        of_points: Floats = (top @ x) / top.sum(axis=1)
        if self.definition.matlab_mode:
            return of_points
        # The samples are uneven, so a plateau counts by its length. Single peaks count only without one.
        lengths = (top[:, 1:] & top[:, :-1]) * np.diff(x)
        length = lengths.sum(axis=1)
        flat = length > 1e-6 * (x[-1] - x[0])
        starts = top & ~np.pad(top[:, :-1], ((0, 0), (1, 0)))
        of_peaks: Floats = (starts @ x) / starts.sum(axis=1)
        return np.where(flat, lengths @ ((x[1:] + x[:-1]) / 2) / np.where(flat, length, 1), of_peaks)

    def _sugeno(self, strengths: Floats, points: Floats) -> Outputs:
        total = np.zeros(len(points))
        for index, term in enumerate(self.variable.terms, 1):
            level = term.params[-1] + (points @ term.params[:-1] if term.shape == "linear" else 0)
            total += strengths[self.conclusions == index].sum(axis=0) * level
        weight = strengths.sum(axis=0)
        return quotient(total, weight if self.definition.defuzzifier == "wtaver" else np.sign(weight))
