import pytest

from reliability.maths.distributions import Distribution


def test_the_hazard_far_in_the_tail():
    assert Distribution.weibull(8, 10).hazard(10_000) == pytest.approx(0.8 * 1000**7)
