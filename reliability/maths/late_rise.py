"""A rise in failures at the end of a record. The trend test misses one that is short, or follows a fall."""

from itertools import product
from typing import NamedTuple

import scipy

from reliability.maths.distributions import Floats

#: As shares of the record: the latest parts, and how far back the time that they are compared with goes.
_LATEST_PARTS = (1 / 12, 1 / 6, 1 / 3)
_REACHES = (1, 2 / 3)
#: For each comparison. At a steady rate, about 3% of records pass one of the six.
_SIGNIFICANCE = 0.01
_MIN_FAILURES = 4
#: Among hundreds of failures even a trifling rise is significant.
_LEAST_RATIO = 1.5


class LateRise(NamedTuple):
    #: The chance of so many in the latest part, at a steady rate.
    p: float
    failures: int
    #: How many that part would have had, at the rate before it.
    expected: float


def find_late_rise(failure_hours: Floats, record_hours: float) -> LateRise | None:
    """The clearest one. At a steady rate, the number of failures that fall in the latest part is binomial."""
    rises = []
    for part, reach in product(_LATEST_PARTS, _REACHES):
        late = int((failure_hours > (1 - part) * record_hours).sum())
        total = int((failure_hours > (1 - reach) * record_hours).sum())
        expected = (total - late) * part / (reach - part)
        if late >= max(_MIN_FAILURES, _LEAST_RATIO * expected):
            rises.append(LateRise(float(scipy.special.bdtrc(late - 1, total, part / reach)), late, expected))
    return min((rise for rise in rises if rise.p < _SIGNIFICANCE), default=None)
