import math

import pytest

from reliability.maths import trend
from reliability.maths.samples import Sample


def test_failures_that_come_faster_are_a_trend():
    # Failures at 100, 150, 175, 185 and 190, of 191 observed: their mean is 160.
    found = trend.find_trend(Sample.of([*((gap, True, 1) for gap in (100, 50, 25, 10, 5)), (1, False, 1)]))
    assert (found.laplace, found.direction) == (pytest.approx((160 - 95.5) / (191 / math.sqrt(60))), "worsening")
    assert found.shape == pytest.approx(5 / sum(math.log(191 / t) for t in (100, 150, 175, 185, 190)))
