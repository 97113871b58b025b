"""The bounds are checked by how often they hold the truth, in seeded samples from known laws."""

import math

import numpy as np
import pytest

from reliability.maths import known_shape
from reliability.maths.bounds import Bounds
from reliability.maths.conditional import Conditional
from reliability.maths.distributions import Distribution
from reliability.maths.estimators import estimate
from reliability.maths.samples import Sample


def given(times, limit=math.inf):
    sample = Sample.of((min(time, limit), time <= limit, 1) for time in times)
    return Conditional.of(sample, estimate(sample, "weibull").parameters["beta"])


@pytest.mark.parametrize("size", [3, 4, 6, 15])
def test_random_failures_seldom_look_like_wear_out(size):
    samples = np.random.default_rng(size).exponential(100, (400, size))
    assert 0.02 <= np.mean([given(times).beta_bounds.low > 1 for times in samples]) <= 0.08


def test_bounds_on_five_failures_hold_nine_times_in_ten():
    """With β 2 and η 100, B10 is 32.46, and exp(−(0.8² − 0.5²)) survive from 50 to 80."""
    fits = [given(times) for times in 100 * np.random.default_rng(1).weibull(2, (300, 5))]

    def share_holding(truth, all_bounds):
        return np.mean([bounds.low <= truth <= bounds.high for bounds in all_bounds])

    assert share_holding(2, [fit.beta_bounds for fit in fits]) == pytest.approx(0.9, abs=0.04)
    assert share_holding(32.46, [fit.age_bounds(0.9) for fit in fits]) == pytest.approx(0.9, abs=0.04)
    assert share_holding(math.exp(-0.39), [fit.survival_bounds(50, 30) for fit in fits]) == pytest.approx(0.9, abs=0.04)


def test_neither_bound_claims_too_much_under_planned_replacement():
    """Sixty parts of β 3 are replaced at 400 h, by which about five have failed."""
    samples = [times for times in 900 * np.random.default_rng(1).weibull(3, (400, 60)) if (times <= 400).sum() >= 3]
    all_bounds = [given(times, limit=400).beta_bounds for times in samples]
    assert np.mean([bounds.low > 3 for bounds in all_bounds]) < 0.07
    assert np.mean([bounds.high < 3 for bounds in all_bounds]) < 0.08


def test_two_failures_have_bounds_in_closed_form():
    """β·ln(t₂/t₁) is the size of a logistic variable, whose quantile at p is ln((1 + p) / (1 − p))."""
    bounds = given([100, 300]).beta_bounds
    expected = [math.log((1 + p) / (1 - p)) / math.log(3) for p in (0.05, 0.95)]
    assert bounds.to_json() == pytest.approx(expected, rel=2e-3)


def test_a_known_shape():
    """With β 2, Σ t² is 2,660,000. The table gives χ² of 1.635 and 12.592 for six degrees of freedom."""
    sample = Sample.of((time, True, 1) for time in (400, 900, 1300))
    assert known_shape.fit_scale(sample, 2).parameters["eta"] == pytest.approx(math.sqrt(2_660_000 / 3))
    expected = Bounds(math.sqrt(5_320_000 / 12.592), math.sqrt(5_320_000 / 1.635))
    assert known_shape.scale_bounds(sample, 2).to_json() == pytest.approx(expected.to_json(), rel=2e-4)


def test_the_chance_of_lasting_longer():
    law = Distribution.weibull(2, 100)
    assert law.survival(50, 30) == pytest.approx(math.exp(-0.39))
    assert law.survival(0, 30) == pytest.approx(math.exp(-0.09))
    assert Distribution.weibull(100, 1).survival(1e6, 1) == 0
