"""Whether to replace a part on a schedule."""

import math
from enum import StrEnum

from reliability.maths.bounds import Bounds

#: With fewer failures than this, a fitted shape decides nothing.
MIN_FAILURES = 3
#: Below this shape, replacing at an age saves too little to be worth a task.
WORTHWHILE_SHAPE = 1.5


class Advice(StrEnum):
    DETERIORATING = "deteriorating"
    IMPROVING = "improving"
    REPLACE = "replace"
    DO_NOT_REPLACE = "do_not_replace"
    UNKNOWN = "unknown"


def advice_from_bounds(beta: Bounds) -> Advice:
    if beta.low > 1:
        return Advice.REPLACE
    if beta.high < WORTHWHILE_SHAPE:
        return Advice.DO_NOT_REPLACE
    return Advice.UNKNOWN


def shape_feigned_by_dates(day_length: float, mean_life: float) -> float:
    """The most that β may seem to be for random failures that are logged by date alone.

    Whole days hide the shortest lives. In simulation that raises β by about a third of day / mean life.
    """
    return 1 + day_length / mean_life / 2


def further_failures_needed(beta: Bounds, failures: int) -> int:
    """Roughly how many more like these would decide the advice. On a log scale the bounds narrow as 1 / √failures."""
    centre = math.log(beta.low * beta.high) / 2
    half_width = math.log(beta.high / beta.low) / 2
    margin = max(centre, math.log(WORTHWHILE_SHAPE) - centre)
    return max(math.ceil(failures * (half_width / margin) ** 2) - failures, 1)
