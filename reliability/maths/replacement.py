"""Age replacement: its cost for each hour of service, and the cheapest age."""

import numpy as np
import scipy

from reliability.maths.distributions import Distribution, Floats, is_gaussian

_QUADRATURE_POINTS = 24
#: The cheapest age is looked for among this many, up to the age that this share survives to.
_SEARCHED_AGES = 600
_LAST_SURVIVORS = 1e-4
#: Replacement pays only if it costs less than this share of running to failure.
_WORTHWHILE = 0.999


def cost_rates(distribution: Distribution, ages: Floats, planned_cost: float, failure_cost: float) -> Floats:
    """The cost an hour of replacing at each of these rising ages, or at failure if that comes first.

    C(T) = (Cp·R(T) + Cf·(1 − R(T))) / ∫₀ᵀ R(t) dt, with the planned cost Cp and the cost of a failure Cf.
    """
    surviving = distribution.reliability(ages)
    return (planned_cost * surviving + failure_cost * (1 - surviving)) / _mean_service(distribution, ages)


def _mean_service(distribution: Distribution, ages: Floats) -> Floats:
    """∫₀ᵀ R(t) dt at each age T, by Gauss-Legendre quadrature from each age to the next."""
    nodes, weights = np.polynomial.legendre.leggauss(_QUADRATURE_POINTS)
    half_widths = np.diff(ages, prepend=0) / 2
    middles = ages - half_widths
    points = middles[:, None] + half_widths[:, None] * nodes
    return np.cumsum(half_widths * (distribution.reliability(points) @ weights))


def wears_out(distribution: Distribution) -> bool:
    """Whether replacing it at an age could help: always for normal and lognormal, and for a Weibull if β = 1/σ > 1."""
    return is_gaussian(distribution.family) or distribution.sigma < 1


def best_replacement_age(distribution: Distribution, planned_cost: float, failure_cost: float) -> float | None:
    """The age T with the lowest C(T). None unless that is clearly below Cf / mean life, the cost of run to failure."""
    if not wears_out(distribution) or failure_cost <= planned_cost:
        return None

    oldest = float(distribution.age(_LAST_SURVIVORS))
    ages = np.geomspace(oldest * 1e-6, oldest, _SEARCHED_AGES)
    cheapest = int(cost_rates(distribution, ages, planned_cost, failure_cost).argmin())
    if cheapest in (0, len(ages) - 1):
        return None

    def cost_rate(age: float) -> float:
        ages_so_far = np.append(ages[:cheapest], age)
        return float(cost_rates(distribution, ages_so_far, planned_cost, failure_cost)[-1])

    refined = scipy.optimize.minimize_scalar(
        cost_rate,
        bounds=(ages[cheapest - 1], ages[cheapest + 1]),
        options={"xatol": ages[cheapest] * 1e-8},
    )
    if refined.fun < _WORTHWHILE * failure_cost / distribution.mean:
        return float(refined.x)
    return None
