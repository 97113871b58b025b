"""Age replacement: its cost for each hour of service, and the cheapest age."""

import numpy as np
import scipy

from reliability.maths.distributions import Floats, Law, is_gaussian


def cost_rates(law: Law, ages: Floats, planned: float, failure: float) -> Floats:
    """The cost an hour of replacing at each of these rising ages, or at failure if that comes first."""
    nodes, weights = np.polynomial.legendre.leggauss(24)
    half = np.diff(ages, prepend=0) / 2
    lived = np.cumsum(half * (law.reliability((ages - half)[:, None] + half[:, None] * nodes) @ weights))
    surviving = law.reliability(ages)
    return (planned * surviving + failure * (1 - surviving)) / lived


def wears_out(law: Law) -> bool:
    return is_gaussian(law.family) or law.sigma < 1


def best_replacement_age(law: Law, planned: float, failure: float) -> float | None:
    """None where no age costs noticeably less than running to failure."""
    if not wears_out(law) or failure <= planned:
        return None
    last = float(law.age(1e-4))
    ages = np.geomspace(last * 1e-6, last, 600)
    best = int(cost_rates(law, ages, planned, failure).argmin())
    if not 0 < best < len(ages) - 1:
        return None
    found = scipy.optimize.minimize_scalar(
        lambda age: cost_rates(law, np.append(ages[:best], age), planned, failure)[-1],
        bounds=(ages[best - 1], ages[best + 1]),
        options={"xatol": ages[best] * 1e-8},
    )
    return float(found.x) if found.fun < 0.999 * failure / law.mean else None
