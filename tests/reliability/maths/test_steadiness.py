import math

import numpy as np
import pytest

from reliability.maths.steadiness import Steadiness


@pytest.mark.parametrize(("failures", "chi_square"), [(1, 4.605), (5, 15.987), (10, 28.412), (30, 74.397)])
def test_the_bound_follows_the_chi_square_table(failures, chi_square):
    """At 90%, on twice as many degrees of freedom as failures."""
    assert Steadiness(failures, log_sum=7).highest_shape == pytest.approx(chi_square / 14, rel=1e-4)


def test_failures_that_open_or_close_the_record_are_left_out():
    """ln 8 + ln 4 + ln 2 = ln 64, and χ²(0.9; 6) = 10.645."""
    steadiness = Steadiness.of(np.array([0.0, 100, 200, 400, 800]), 800)
    assert steadiness.highest_shape == pytest.approx(10.645 / (2 * math.log(64)), rel=1e-4)


@pytest.mark.parametrize(("failure_hours", "record_hours"), [([], 800), ([0, 800], 800), ([0], 0)])
def test_a_record_with_no_failure_inside_rules_nothing_out(failure_hours, record_hours):
    assert not Steadiness.of(np.array(failure_hours, float), record_hours).rules_out_deterioration


@pytest.mark.parametrize(("failures", "needed"), [(0, 8), (3, 5), (7, 1), (8, 0), (30, 0)])
def test_a_steady_rate_takes_eight_failures(failures, needed):
    """χ²(0.9; 14) / 14 = 1.505, and χ²(0.9; 16) / 16 = 1.471."""
    steadiness = Steadiness(failures, log_sum=failures)
    assert (steadiness.further_failures_needed, steadiness.rules_out_deterioration) == (needed, not needed)


@pytest.mark.parametrize("failures", [3, 30])
def test_a_shape_of_one_and_a_half_is_ruled_out_one_time_in_ten(failures):
    """Given their number, the times of a power-law process of shape b are T·u^(1/b), with u uniform."""
    records = np.random.default_rng(1).random((4000, failures)) ** (1 / 1.5)
    ruled_out = [Steadiness.of(times, 1).rules_out_deterioration for times in records]
    assert np.mean(ruled_out) == pytest.approx(0.1, abs=0.015)
