import math
from dataclasses import astuple

import numpy as np
import pytest
from scipy import stats

from reliability.maths.bounds import likelihood_bounds
from reliability.maths.fitting import fit
from tests.reliability.maths.samples import sample_of


@pytest.mark.parametrize("limit", [math.inf, 110])
def test_90_percent_bounds_cover_about_90_percent(limit):
    chance, covered = np.random.default_rng(7), []
    for _ in range(1000):
        found = fit(sample_of(100 * chance.weibull(2, 50), limit))
        (low, high), bounds = found.z_bounds(np.array([70.0])), found.bounds
        spans = [(*astuple(bounds["beta"]), 2), (*astuple(bounds["eta"]), 100), (low[0], high[0], 2 * math.log(0.7))]
        covered.append([low <= truth <= high for low, high, truth in spans])
    assert np.mean(covered, axis=0) == pytest.approx([0.9] * 3, abs=0.03)


def test_likelihood_ratio_bounds_of_a_normal_mean_have_a_closed_form():
    times = np.array([48.0, 55, 61, 66, 80])
    half = times.std() * math.sqrt(math.expm1(stats.chi2.ppf(0.9, 1) / 5))
    sample = sample_of(times)
    bounds = likelihood_bounds(fit(sample, "normal").distribution, sample)
    assert astuple(bounds["mu"]) == pytest.approx((62 - half, 62 + half))
