import math

import numpy as np
import pytest

from reliability.maths import trend
from reliability.maths.lives import Ending, Life


def find(intervals, rest):
    return trend.find_trend(np.cumsum(intervals, dtype=float), sum(intervals) + rest)


def test_failures_that_come_faster_are_a_trend():
    # Failures at 100, 150, 175, 185 and 190, of 191 observed: their mean is 160.
    found = find([100, 50, 25, 10, 5], rest=1)
    assert (found.laplace, found.direction) == (pytest.approx((160 - 95.5) / (191 / math.sqrt(60))), "worsening")
    assert found.shape == pytest.approx(5 / sum(math.log(191 / t) for t in (100, 150, 175, 185, 190)))
    # The intervals have a mean of 38, and differ by 50, 25, 15 and 5.
    assert found.adjusted == pytest.approx(found.laplace / (math.sqrt((2500 + 625 + 225 + 25) / 8) / 38))


def test_uneven_lives_are_seldom_taken_for_a_trend():
    random = np.random.default_rng(1)
    lives = random.weibull(0.5, (1000, 36))
    found = [find(each[:35], rest=each[35] * random.random()) for each in lives]
    assert 300 < sum(abs(each.laplace) > 1.96 for each in found) < 400
    assert sum(each.direction != "none" for each in found) < 120


def test_ten_uneven_lives_are_seldom_taken_for_a_trend():
    random = np.random.default_rng(1)
    found = [find(each[:10], rest=each[10] * random.random()) for each in random.weibull(0.5, (1000, 11))]
    assert sum(each.direction != "none" for each in found) < 100


def test_real_deterioration_is_nearly_always_found():
    moments = np.sort(np.random.default_rng(1).random((1000, 45)) ** (1 / 2.5))
    assert sum(trend.find_trend(each, 1).direction == "worsening" for each in moments) >= 980


def test_too_few_failures_are_not_tested():
    assert find([100, 10, 1], rest=1) is None


def test_the_score_for_lives_that_shorten():
    """Lives of 30, 20 and 10 h begin at 0, 30 and 50. The last to begin fails first, among all three."""
    lives = [
        Life("", start, start + hours, hours, Ending.FAILURE, True) for start, hours in ((0, 30), (30, 20), (50, 10))
    ]
    score = (50 - 80 / 3) + (30 - 15)
    variance = np.var([0, 30, 50]) + np.var([0, 30])
    assert trend.shortening(lives) == pytest.approx(score / math.sqrt(variance))


def test_lives_of_unknown_age_do_not_make_later_ones_look_short():
    known = [Life("", start, start + hours, hours, Ending.FAILURE, True) for start, hours in ((40, 30), (70, 20))]
    unknown = [Life("", 0, 40, 40, Ending.FAILURE, False)] * 20
    assert trend.shortening(known + unknown) == trend.shortening(known)


def test_a_trifling_drift_among_thousands_of_failures_is_no_trend():
    found = trend.find_trend(((np.arange(5000) + 0.5) / 5000) ** (1 / 1.07), 1)
    assert (found.laplace > 3.9, found.direction, found.is_in_doubt) == (True, "none", False)
