"""When a system is meant to run. Times are in hours, from any origin."""

from collections.abc import Iterable
from dataclasses import dataclass

import numpy as np
from numpy.typing import ArrayLike

from reliability.maths.distributions import Floats

#: A start and an end.
Span = tuple[float, float]
#: A reading that passes the end of a span only by rounding has not reached the next one.
_ROUNDING = 1e-8


def union(spans: Iterable[Span]) -> list[Span]:
    """The same time as spans that neither touch nor overlap, in order. Those of no length are dropped."""
    joined: list[Span] = []
    for start, end in sorted(spans):
        if end <= start:
            continue
        if joined and start <= joined[-1][1]:
            joined[-1] = (joined[-1][0], max(joined[-1][1], end))
        else:
            joined.append((start, end))
    return joined


@dataclass(frozen=True, eq=False)
class Schedule:
    """A clock that runs during some spans of time, and stands still between them."""

    #: The start and the end of each span, in order.
    _edges: Floats
    #: What the clock shows at each edge.
    _readings: Floats

    @classmethod
    def of(cls, spans: Iterable[Span]) -> "Schedule":
        edges = np.array(union(spans) or [(0, 0)], float)
        at_ends = np.cumsum(edges[:, 1] - edges[:, 0])
        at_starts = np.concatenate([[0], at_ends[:-1]])
        return cls(edges.ravel(), np.column_stack([at_starts, at_ends]).ravel())

    @property
    def hours(self) -> float:
        return float(self._readings[-1])

    def clock(self, times: ArrayLike) -> Floats:
        """The scheduled hours up to each time."""
        return np.asarray(np.interp(np.asarray(times, float), self._edges, self._readings))

    def time_at(self, reading: float) -> float:
        """The first time at which the clock shows that reading, or the schedule's end if it never does."""
        index = min(int(np.searchsorted(self._readings, reading - _ROUNDING)), len(self._edges) - 1)
        return float(self._edges[index] - max(self._readings[index] - reading, 0))

    def hours_between(self, start: float, end: float) -> float:
        at_start, at_end = self.clock([start, end])
        return float(at_end - at_start)
