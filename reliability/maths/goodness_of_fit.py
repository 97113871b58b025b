"""Whether a distribution describes the data, and how the families compare."""

from collections.abc import Iterator
from dataclasses import dataclass
from typing import NamedTuple

import numpy as np
import scipy

from reliability.maths import known_shape
from reliability.maths.distributions import FAMILIES, TINY_TIME, Distribution, Floats, without_shift
from reliability.maths.estimators import NoEstimate, estimate
from reliability.maths.likelihood import log_likelihood
from reliability.maths.samples import SAME_DAY_GAP, Sample

_SIGNIFICANCE = 0.05
#: Outside these limits there is no bootstrap.
_MIN_FAILURES = 4
_MAX_UNITS = 100_000
#: Any two times lie on a grid.
_MIN_GRID_POINTS = 3
_PARAMETER_COUNTS = {"weibull": 2, "weibull3": 3, "exponential": 1, "lognormal": 2, "normal": 2}


@dataclass(frozen=True)
class GoodnessOfFit:
    #: Kolmogorov and Smirnov's D.
    distance: float
    #: The table's critical D at 0.05. None for a sample with suspensions.
    table_value: float | None
    #: The largest gap between F(t) and the points of the probability plot.
    largest_gap: float
    #: From the bootstrap. None where the sample is too small or too large for it.
    p: float | None

    @property
    def is_tested(self) -> bool:
        return self.p is not None

    @property
    def is_rejected(self) -> bool:
        return self.p is not None and self.p < _SIGNIFICANCE

    def to_json(self) -> dict[str, object]:
        return {
            "d": self.distance,
            "table_value": self.table_value,
            "largest_gap": self.largest_gap,
            "p": self.p,
            "accepted": not self.is_rejected if self.is_tested else None,
        }


def assess(distribution: Distribution, sample: Sample, method: str | None, positions: str) -> GoodnessOfFit:
    """`method` is how the distribution was fitted to this sample, or None if it was not."""
    times, shares = sample.plotting_positions(positions)
    return GoodnessOfFit(
        distance=distance(distribution, sample),
        table_value=critical_distance(sample.size, _SIGNIFICANCE) if sample.is_complete else None,
        largest_gap=float(abs(1 - distribution.reliability(times) - shares).max()),
        p=bootstrap_p(distribution, sample, method, positions),
    )


def distance(distribution: Distribution, sample: Sample) -> float:
    """Kolmogorov and Smirnov's D = max |R(t) − S(t)|, on both sides of each step of the Kaplan-Meier curve S."""
    times, after_step = sample.kaplan_meier()
    before_step = np.concatenate([[1], after_step[:-1]])
    expected = distribution.reliability(times)
    return float(max(np.abs(expected - after_step).max(), np.abs(expected - before_step).max()))


def critical_distance(size: int, significance: float) -> float:
    """The table's value of D, which holds only for parameters that were not fitted to the same data."""
    return float(scipy.stats.kstwo.isf(significance, size))


def bootstrap_p(distribution: Distribution, sample: Sample, method: str | None, positions: str) -> float | None:
    """The chance of so large a D if the distribution were true: p = (1 + draws with a D as large) / (1 + draws).

    Each draw is refitted, unless there is no method. A draw that gives no estimate does not count.
    """
    if not _can_be_tested(sample):
        return None
    observed = distance(distribution, sample)
    distances = list(_simulated_distances(distribution, sample, method, positions))
    as_large = [simulated for simulated in distances if simulated >= observed]
    return (1 + len(as_large)) / (1 + len(distances))


def is_rejected(distribution: Distribution, sample: Sample, method: str | None, positions: str) -> bool:
    """The verdict of `bootstrap_p`, from the same draws. It stops as soon as p can no longer fall below 0.05."""
    if not _can_be_tested(sample):
        return False
    observed = distance(distribution, sample)
    most_draws = _number_of_draws(distribution, sample)
    draws = 0
    as_large = 0
    for simulated in _simulated_distances(distribution, sample, method, positions):
        draws += 1
        if simulated >= observed:
            as_large += 1
        if (1 + as_large) / (1 + most_draws) >= _SIGNIFICANCE:
            return False
    return (1 + as_large) / (1 + draws) < _SIGNIFICANCE


def least_p(distribution: Distribution, sample: Sample) -> float:
    """The smallest that `bootstrap_p` can be: 1 / (1 + draws)."""
    return 1 / (1 + _number_of_draws(distribution, sample))


def _can_be_tested(sample: Sample) -> bool:
    return sample.size <= _MAX_UNITS and sample.failures >= _MIN_FAILURES


def _simulated_distances(
    distribution: Distribution, sample: Sample, method: str | None, positions: str
) -> Iterator[float]:
    # Refitting γ at each draw would take seconds, so the draws are of the time after γ.
    unshifted = Distribution(without_shift(distribution.family), distribution.mu, distribution.sigma)
    for draw in _draws(unshifted, sample, distribution.gamma, _number_of_draws(distribution, sample)):
        try:
            refitted = _refit(unshifted, draw, method, positions)
        except NoEstimate:
            continue
        yield distance(refitted, draw)


def _refit(distribution: Distribution, draw: Sample, method: str | None, positions: str) -> Distribution:
    if method is None:
        return distribution
    if method == known_shape.METHOD:
        return known_shape.fit_scale(draw, 1 / distribution.sigma)
    return estimate(draw, distribution.family, method, positions)


def _number_of_draws(distribution: Distribution, sample: Sample) -> int:
    """Fewer where the analysis is slow. Each is one short of a multiple of 20, so that p can be exactly 0.05."""
    if sample.size > 2000:
        return 39
    if sample.size > 300 or distribution.family == "weibull3":
        return 199
    return 499


class _Grid(NamedTuple):
    #: Its first point above zero.
    first: float
    step: float

    def nearest(self, times: Floats) -> Floats:
        return self.first + self.step * np.maximum(np.round((times - self.first) / self.step), 0)


def _rounding_grid(sample: Sample, gamma: float) -> _Grid | None:
    """The grid that the failures lie on, if some are tied: lives in whole weeks, or to the nearest 100 h."""
    times = np.unique(sample.times[sample.failed > 0]) - gamma
    if not _MIN_GRID_POINTS <= len(times) < sample.failures:
        return None
    step = float(np.diff(times).min())
    steps = (times - times[0]) / step
    if not np.allclose(steps, steps.round(), rtol=0, atol=0.01):
        return None
    first = times[0] % step
    return _Grid(float(first) if first > 0.01 * step else step, step)


def _draws(distribution: Distribution, sample: Sample, gamma: float, count: int) -> Iterator[Sample]:
    """Seeded random samples like this one, with their times counted from γ. Those with no failure are left out.

    Units are suspended as they were in the data: at times drawn from the Kaplan-Meier curve of its suspensions.
    Lives are rounded as the data's were, or the steps that rounding makes would reject every law.
    """
    random = np.random.default_rng(1)
    suspensions = Sample(sample.times, failed=sample.suspended, counts=sample.counts)
    suspension_times, share_not_suspended = suspensions.kaplan_meier()
    suspension_times = np.append(suspension_times, np.inf)
    one_unit_each = np.ones(sample.size)
    grid = _rounding_grid(sample, gamma)

    for _ in range(count):
        lives = np.maximum(distribution.age(random.uniform(1e-12, 1, sample.size)), TINY_TIME)
        if sample.day_length:
            days = np.floor(lives / sample.day_length + random.random(sample.size))
            lives = sample.day_length * np.maximum(days, SAME_DAY_GAP)
        elif grid:
            lives = grid.nearest(lives)
        # The curve falls, and searchsorted needs one that rises.
        steps = np.searchsorted(-share_not_suspended, -random.random(sample.size))
        limits = suspension_times[steps] - gamma
        failed = (lives <= limits).astype(np.float64)
        draw = Sample(np.minimum(lives, limits), failed, one_unit_each).where(limits > 0)
        if draw.failures:
            yield draw


def aicc_by_family(sample: Sample) -> dict[str, float]:
    """The AICc of each family that can be fitted. The lowest, which is the best, comes first."""
    scores = {}
    for family in FAMILIES:
        score = _aicc(sample, family)
        if score is not None:
            scores[family] = score
    return dict(sorted(scores.items(), key=lambda item: item[1]))


def _aicc(sample: Sample, family: str) -> float | None:
    """AICc = 2k − 2·ln L + 2k(k + 1) / (n − k − 1), for k parameters and n units, at the maximum of the likelihood."""
    k = _PARAMETER_COUNTS[family]
    n = sample.size
    if n <= k + 1:
        return None
    try:
        distribution = estimate(sample, family)
    except NoEstimate:
        return None
    if distribution.family != family:  # no three-parameter estimate exists
        return None
    return 2 * k - 2 * log_likelihood(distribution, sample) + 2 * k * (k + 1) / (n - k - 1)
