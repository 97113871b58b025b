"""Whether a distribution describes the data: goodness of fit, and the other families."""

from contextlib import suppress

import numpy as np
import scipy

from reliability.maths.distributions import FAMILIES, Law
from reliability.maths.estimators import NoEstimate, estimate, log_likelihood
from reliability.maths.samples import Sample

_MOST_UNITS = 100_000


def distance(law: Law, sample: Sample) -> float:
    """Kolmogorov and Smirnov's D. With suspensions it is measured against the Kaplan-Meier curve."""
    times, after = sample.kaplan_meier()
    expected, before = law.reliability(times), np.concatenate([[1], after[:-1]])
    return float(max(np.abs(expected - after).max(), np.abs(expected - before).max()))


def critical_distance(size: int, significance: float) -> float:
    """The table's value, which holds only for parameters that were not fitted to the same data."""
    return float(scipy.stats.kstwo.isf(significance, size))


def bootstrap(law: Law, sample: Sample, method: str | None, positions: str) -> float | None:
    """The chance of so large a D if the law were true. Each draw is refitted, unless there is no method."""
    if sample.size > _MOST_UNITS or sample.failures < 4:
        return None
    chance, seen, distances = np.random.default_rng(1), distance(law, sample), []
    # Units are withdrawn as they were in the data, by the Kaplan-Meier curve of the suspensions.
    ends, staying = Sample(sample.times, sample.counts - sample.failed, sample.counts).kaplan_meier()
    ends, ones = np.append(ends, np.inf), np.ones(sample.size)
    draws = 39 if sample.size > 2000 else 199 if law.family == "weibull3" or sample.size > 300 else 499
    # A refit of γ at each draw would take seconds, so it is held.
    held, family = Law(law.family, law.mu, law.sigma), law.family.removesuffix("3")
    for _ in range(draws):
        lives = np.maximum(held.age(chance.uniform(1e-12, 1, sample.size)), 1e-300)
        limits = ends[np.searchsorted(-staying, -chance.random(sample.size))] - law.gamma
        drawn = Sample(np.minimum(lives, limits), (lives <= limits).astype(np.float64), ones).where(limits > 0)
        with suppress(NoEstimate):
            if drawn.failures:
                distances.append(distance(estimate(drawn, family, method, positions) if method else held, drawn))
    return (1 + sum(found >= seen for found in distances)) / (1 + len(distances))


def aicc_by_family(sample: Sample) -> dict[str, float]:
    """Lowest, which is best, first."""
    found = {}
    for family in FAMILIES:
        k = {"exponential": 1, "weibull3": 3}.get(family, 2)
        with suppress(NoEstimate):
            if sample.size > k + 1 and (law := estimate(sample, family)).family == family:
                found[family] = 2 * k - 2 * log_likelihood(law, sample) + 2 * k * (k + 1) / (sample.size - k - 1)
    return dict(sorted(found.items(), key=lambda item: item[1]))
