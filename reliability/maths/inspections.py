"""Whether failures are dated when a periodic inspection or test found them, and not when they happened.

Such lives are whole multiples of the test interval. None is short, so random failures look like wear-out.
Moments and intervals are in calendar hours.
"""

from collections import defaultdict
from collections.abc import Sequence
from typing import NamedTuple

import numpy as np
import scipy
from numpy.typing import NDArray

from reliability.maths.distributions import Floats
from reliability.maths.lives import History
from reliability.maths.stoppages import Stop

#: A test is on time within this share of its interval, either side. Twice that share of any dates are so by chance.
_LEEWAY = 0.1
_DAY = 24
#: Daily rounds keep step with the shifts, and so with every failure.
_SHORTEST_INTERVAL = 2 * _DAY
_MIN_GAPS = 3
#: Four weeks, a month, a quarter, half a year and a year.
_USUAL_INTERVALS = (672, 730.5, 2191.5, 4383, 8766)
#: A failure is found half an interval late on average, which is little beside a mean life of this many intervals.
_LONG_LIFE = 10


class _Proof(NamedTuple):
    """More than this share of the failures must be on time, with less than this chance of a coincidence."""

    share: float
    chance: float

    def is_met_by(self, on_time: NDArray[np.bool_]) -> bool:
        count = int(on_time.sum())
        if count <= self.share * len(on_time):
            return False
        return bool(scipy.special.bdtrc(count - 1, len(on_time), 2 * _LEEWAY) < self.chance)


_WITH_LOGGED_TESTS = _Proof(share=0.5, chance=0.01)
_FROM_DATES_ALONE = _Proof(share=0.75, chance=1e-6)


class _Unit(NamedTuple):
    """When it failed and when it was tested, in order."""

    failures: Floats
    tests: Floats


def masking_interval(history: History, tests: Sequence[Stop], day_length: float) -> float | None:
    """The interval of the tests at which most failures are dated. None if there is none, or the lives are far longer.

    `day_length` is the operating hours in an average day.
    """
    units = _units(history, tests)
    if not units:
        return None
    interval = _interval_of_logged_tests(units) or _interval_of_failures(units)
    if interval is None or _are_lives_long(history, interval, day_length):
        return None
    return interval


def are_tests_far_apart(history: History, tests: Sequence[Stop], day_length: float) -> bool:
    """Whether the logged tests are rare enough to distort the lives, if it is they that find the failures."""
    units = _units(history, tests)
    interval = _routine_interval(units) if units else None
    return interval is not None and not _are_lives_long(history, interval, day_length)


def _are_lives_long(history: History, interval: float, day_length: float) -> bool:
    return history.unit_hours / history.failures >= _LONG_LIFE * interval * day_length / _DAY


def _units(history: History, tests: Sequence[Stop]) -> list[_Unit]:
    """Those that have failed. A test that names no position was done on each."""
    has_several = history.quantity > 1
    failures: dict[str, list[float]] = defaultdict(list)
    for unit, moment in zip(history.failure_units, history.failure_moments, strict=True):
        failures[unit if has_several else ""].append(moment)
    tested: dict[str, list[float]] = defaultdict(list)
    for test in tests:
        tested[test.unit if has_several else ""].append(test.start)
    return [_Unit(np.array(moments), np.unique(tested[unit] + tested[""])) for unit, moments in failures.items()]


def _routine_interval(units: Sequence[_Unit]) -> float | None:
    """A failed test is often logged only as a failure. That leaves double gaps, so the interval is a short one."""
    gaps = np.concatenate([np.diff(_routine_tests(unit)) for unit in units])
    gaps = gaps[gaps > _DAY / 2]  # one visit may have several rows
    if len(gaps) < _MIN_GAPS:
        return None
    interval = float(np.quantile(gaps, 0.25, method="lower"))
    return interval if interval >= _SHORTEST_INTERVAL else None


def _interval_of_logged_tests(units: Sequence[_Unit]) -> float | None:
    interval = _routine_interval(units)
    if interval is None:
        return None
    on_time = np.concatenate([_is_at_a_test(unit, interval) for unit in units])
    return interval if _WITH_LOGGED_TESTS.is_met_by(on_time) else None


def _routine_tests(unit: _Unit) -> Floats:
    """A test beside a failure may only have checked its repair."""
    since, until = _distances(unit.tests, unit.failures)
    return unit.tests[np.minimum(since, until) > _DAY]


def _is_at_a_test(unit: _Unit, interval: float) -> NDArray[np.bool_]:
    """For each failure, whether a test was logged or was due then."""
    since, until = _distances(unit.failures, unit.tests)
    is_at_a_logged_one = np.minimum(since, until) <= _LEEWAY * interval
    return is_at_a_logged_one | _is_a_multiple(np.where(np.isfinite(since), since, until), interval)


def _distances(moments: Floats, others: Floats) -> tuple[Floats, Floats]:
    """From each moment, the time since the last of the others and until the next. Infinite where there is none."""
    padded = np.concatenate([[-np.inf], others, [np.inf]])
    following = np.searchsorted(padded, moments)
    return moments - padded[following - 1], padded[following] - moments


def _is_a_multiple(hours: Floats, interval: float) -> NDArray[np.bool_]:
    steps = np.nan_to_num(hours / interval, posinf=0)
    return np.asarray((steps > 0.5) & (np.abs(steps - steps.round()) <= _LEEWAY))


def _interval_of_failures(units: Sequence[_Unit]) -> float | None:
    """For a log that leaves out the tests that were passed. Lives that are all one multiple may be sharp wear-out."""
    gaps = np.concatenate([np.diff(unit.failures) for unit in units])
    for interval in reversed(_USUAL_INTERVALS):
        on_time = _is_a_multiple(gaps, interval)
        if _FROM_DATES_ALONE.is_met_by(on_time) and len(np.unique((gaps[on_time] / interval).round())) > 1:
            return interval
    return None
