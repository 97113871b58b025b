"""How long units have run. Moments are in hours since any origin."""

from collections.abc import Sequence

import numpy as np
from numpy.typing import ArrayLike

from reliability.maths.distributions import Floats
from reliability.maths.schedule import Schedule, Span


def mean_running_hours(
    moments: ArrayLike, schedule: Schedule, outages: Sequence[tuple[Span, int]], quantity: int
) -> Floats:
    """The scheduled hours that the average unit has run by each moment. Each outage comes with how many units it stops.

    Like units at a steady rate fail evenly on this clock, however many of them are stopped.
    """
    scheduled = schedule.clock(moments)
    if not outages:
        return scheduled
    edges = schedule.clock([span for span, __ in outages]).ravel()
    changes = np.array([(units, -units) for __, units in outages]).ravel()
    order = np.argsort(edges, kind="stable")
    edges = edges[order]
    stopped = np.cumsum(changes[order]).clip(0, quantity)
    lost_by_edge = np.concatenate([[0], np.cumsum(stopped[:-1] * np.diff(edges))]) / quantity
    return np.asarray(scheduled - np.interp(scheduled, edges, lost_by_edge))
