"""Membership functions, under MATLAB's names and with its order of parameters."""

from collections.abc import Callable
from dataclasses import dataclass

import numpy as np
from numpy.typing import NDArray

Floats = NDArray[np.float64]


def _rise(x: Floats, a: float, b: float) -> Floats:
    """0 up to a and 1 from b. With a = b the edge is vertical, and the point itself is inside."""
    return np.clip((x - a) / (b - a), 0, 1) if b > a else (x >= a).astype(float)


def _fall(x: Floats, a: float, b: float) -> Floats:
    return _rise(-x, -b, -a)


def _smooth(ramp: Floats) -> Floats:
    return np.where(ramp <= 0.5, 2 * ramp**2, 1 - 2 * (1 - ramp) ** 2)


def _trapezoid(x: Floats, a: float, b: float, c: float, d: float) -> Floats:
    return np.minimum(_rise(x, a, b), _fall(x, c, d))


def _gaussian(x: Floats, sigma: float, mean: float) -> Floats:
    return np.exp(-0.5 * ((x - mean) / sigma) ** 2)


def _two_gaussians(x: Floats, sigma1: float, mean1: float, sigma2: float, mean2: float) -> Floats:
    return _gaussian(np.minimum(x, mean1), sigma1, mean1) * _gaussian(np.maximum(x, mean2), sigma2, mean2)


def _bell(x: Floats, width: float, slope: float, centre: float) -> Floats:
    return np.asarray(1 / (1 + np.abs((x - centre) / width) ** (2 * slope)))


def _sigmoid(x: Floats, slope: float, centre: float) -> Floats:
    return np.asarray(1 / (1 + np.exp(-slope * (x - centre))))


def _around(centre: float, width: float) -> list[float]:
    return [float(centre + width * step) for step in np.linspace(-8, 8, 321)]


def _along(a: float, b: float) -> list[float]:
    return [float(x) for x in np.linspace(a, b, 161)]


def _sigmoid_points(*p: float) -> list[float]:
    return [x for slope, centre in zip(p[::2], p[1::2], strict=True) if slope for x in _around(centre, 1 / slope)]


@dataclass(frozen=True)
class Shape:
    parameters: tuple[str, ...]
    membership: Callable[..., Floats]
    #: Where a curve bends, so that a sampling grid can be dense there. None for a shape of straight lines.
    bends: Callable[..., list[float]] | None = None
    #: Pairs of parameter positions that must not decrease.
    ordered: tuple[tuple[int, int], ...] = ()
    #: Parameter positions that divide, so cannot be zero.
    widths: tuple[int, ...] = ()


_PAIR = ((0, 1),)
SHAPES: dict[str, Shape] = {
    "trimf": Shape(("a", "b", "c"), lambda x, a, b, c: _trapezoid(x, a, b, b, c), ordered=((0, 1), (1, 2))),
    "trapmf": Shape(("a", "b", "c", "d"), _trapezoid, ordered=((0, 1), (1, 2), (2, 3))),
    "linsmf": Shape(("a", "b"), _rise, ordered=_PAIR),
    "linzmf": Shape(("a", "b"), _fall, ordered=_PAIR),
    "gaussmf": Shape(("σ", "c"), _gaussian, lambda s, c: _around(c, s), widths=(0,)),
    "gauss2mf": Shape(
        ("σ1", "c1", "σ2", "c2"),
        _two_gaussians,
        lambda s1, c1, s2, c2: _around(c1, s1) + _around(c2, s2),
        widths=(0, 2),
    ),
    "gbellmf": Shape(
        ("a", "b", "c"),
        _bell,
        lambda a, b, c: _around(c, a) + [x for s in (-a, a) for x in _around(c + s, a / max(2 * abs(b), 8))],
        widths=(0,),
    ),
    "sigmf": Shape(("a", "c"), _sigmoid, _sigmoid_points),
    "dsigmf": Shape(
        ("a1", "c1", "a2", "c2"),
        lambda x, a1, c1, a2, c2: np.abs(_sigmoid(x, a1, c1) - _sigmoid(x, a2, c2)),
        _sigmoid_points,
    ),
    "psigmf": Shape(
        ("a1", "c1", "a2", "c2"),
        lambda x, a1, c1, a2, c2: _sigmoid(x, a1, c1) * _sigmoid(x, a2, c2),
        _sigmoid_points,
    ),
    "smf": Shape(("a", "b"), lambda x, a, b: _smooth(_rise(x, a, b)), _along, _PAIR),
    "zmf": Shape(("a", "b"), lambda x, a, b: _smooth(_fall(x, a, b)), _along, _PAIR),
    "pimf": Shape(
        ("a", "b", "c", "d"),
        lambda x, a, b, c, d: _smooth(_rise(x, a, b)) * _smooth(_fall(x, c, d)),
        lambda a, b, c, d: _along(a, b) + _along(c, d),
        ((0, 1), (2, 3)),
    ),
}
#: The outputs of a Sugeno system are functions of the inputs, not memberships.
SUGENO_SHAPES = ("constant", "linear")
