"""Whether failures come more or less often as time goes by, and what follows if they do."""

import math
from collections.abc import Sequence
from dataclasses import dataclass, replace
from enum import StrEnum

import numpy as np
import scipy
from numpy.typing import ArrayLike

from reliability.maths import conditional
from reliability.maths.bounds import Z_90
from reliability.maths.distributions import Floats
from reliability.maths.estimators import NoEstimate, estimate
from reliability.maths.lives import Ending, History, Life
from reliability.maths.samples import Sample

#: Normal quantiles. On both sides together these leave 20%, 5%, 1% and 0.01%.
_Z_HINT = 1.2816
_Z_TREND = 1.96
_Z_SHORTENING = 2.5758
_Z_OVERWHELMING = 3.8906
#: The test needs this many failures in all, and this many strictly inside the record.
_MIN_FAILURES = 4
_MIN_INNER_FAILURES = 3
#: Among hundreds of failures even a trifling drift is significant. This shift of their mean time, as a share of the
#: record, is what a rate makes that goes from 15% below its mean to 15% above.
_LEAST_SHIFT = 0.025
_HOURS_IN_A_YEAR = 8766
#: A projection of more failures than this means nothing.
_MAX_PROJECTED = 1e6


class Direction(StrEnum):
    NONE = "none"
    WORSENING = "worsening"
    IMPROVING = "improving"


@dataclass(frozen=True)
class Trend:
    #: Laplace's statistic. Above 0, failures are coming faster.
    laplace: float
    #: The same, divided by the coefficient of variation of the intervals. None where they are all equal.
    adjusted: float | None
    #: The Crow-AMSAA shape. Above 1, failures are coming faster.
    shape: float
    #: The failures that the shape rests on, and the length of the record in operating hours.
    failures: int
    hours: float
    direction: Direction
    #: Failures do come faster or more slowly, but only because of the ages that the parts had reached.
    is_explained_by_age: bool = False
    #: It has no direction, but comes too close to having one for the times to be fitted as one law.
    is_in_doubt: bool = False
    #: It was found in the lives, and not by counting failures.
    is_from_lives: bool = False
    #: It is in doubt because the failures that changed pace may be units' first ones.
    rests_on_first_failures: bool = False

    @property
    def hints_at_worsening(self) -> bool:
        """The test misses half of all mild deterioration, so a statistic that leans that way is worth a word."""
        leans = self.laplace > _Z_HINT and (self.adjusted is None or self.adjusted > _Z_HINT)
        return leans and not self.is_explained_by_age

    @property
    def p(self) -> float:
        """The chance of a Laplace statistic so far from 0, if failures came at random."""
        return math.erfc(abs(self.laplace) / math.sqrt(2))

    def expected_by(self, hours: ArrayLike) -> Floats:
        """The failures up to each time t: n·(t / T)^shape."""
        return np.asarray(self.failures * (np.asarray(hours) / self.hours) ** self.shape)


def find_trend(failure_hours: Floats, record_hours: float) -> Trend | None:
    """None where there are too few failures. For n failures at times tᵢ inside a record of length T:

        Laplace's U = (mean(tᵢ / T) − 1/2)·√(12n)
        Crow-AMSAA shape = n / Σ ln(T / tᵢ)

    A failure that opens the record is left out. One that closes it is not among the tᵢ, but adds 1 to the shape's n.

    Uneven lives make U too large, so a trend must also hold once U is divided by the coefficient of variation of the
    intervals xᵢ. Their variance is taken as Σ (xᵢ₊₁ − xᵢ)² / 2(n − 1), which a trend hardly raises.
    """
    times = failure_hours[failure_hours > 0]
    fractions = times[times < record_hours] / record_hours if record_hours else times[:0]
    if len(times) < _MIN_FAILURES or len(fractions) < _MIN_INNER_FAILURES:
        return None

    laplace = float((fractions.mean() - 0.5) * math.sqrt(12 * len(fractions)))
    variation = _variation(times, record_hours)
    matters = abs(fractions.mean() - 0.5) > _LEAST_SHIFT
    direction = Direction.NONE
    if matters and _is_trend(abs(laplace), variation, len(times)):
        direction = Direction.WORSENING if laplace > 0 else Direction.IMPROVING
    return Trend(
        laplace=laplace,
        adjusted=laplace / variation if variation else None,
        shape=len(times) / -float(np.log(fractions).sum()),
        failures=len(times),
        hours=record_hours,
        direction=direction,
        is_in_doubt=matters and direction == Direction.NONE and abs(laplace) > Z_90 * max(variation, 1),
    )


def _is_trend(laplace: float, variation: float, intervals: int) -> bool:
    """Few intervals give a rough variance, of about 2(n − 1)/3 degrees of freedom. So U/CV must pass Student's t."""
    if laplace <= _Z_TREND * max(variation, 1):
        return False
    student = float(scipy.special.stdtrit(2 * (intervals - 1) / 3, 0.975))
    return laplace > student * variation or laplace > _Z_OVERWHELMING


def _variation(times: Floats, record_hours: float) -> float:
    """The unfinished last interval counts once it is longer than the mean, as a long first one does."""
    intervals = np.diff(times, prepend=0)
    unfinished = record_hours - times[-1]
    if unfinished > intervals.mean():
        intervals = np.append(intervals, unfinished)
    variance = (np.diff(intervals) ** 2).mean() / 2
    return float(math.sqrt(variance) / intervals.mean())


def shortening(lives: Sequence[Life]) -> float:
    """Cox's score statistic for the start of a life as a risk factor. Above 0, later lives end at younger ages.

    z = Σ (x − the mean of x over the lives that reached that age) / √Σ (their variance), over the failures, where x
    is when a life began. It is a standard normal variable if all the lives follow one law, whatever that is.
    """
    lives = [life for life in lives if life.from_new]
    if not lives:
        return 0
    sample = Sample.of((life.hours, life.failed, life.units) for life in lives)
    starts = np.array([life.start for life in lives], float)
    starts -= starts.mean()

    longest_first = np.argsort(-sample.times)
    last_at_risk = np.searchsorted(-sample.times[longest_first], -sample.times, side="right") - 1
    at_risk, total, squares = (
        np.cumsum((sample.counts * starts**power)[longest_first])[last_at_risk] for power in (0, 1, 2)
    )
    means = total / at_risk
    variance = float(sample.failed @ (squares / at_risk - means**2))
    if variance < 1:  # in hours², so they all began together
        return 0
    return float(sample.failed @ (starts - means)) / math.sqrt(variance)


def _sample_with_unknown_ages(lives: Sequence[Life]) -> Sample:
    """A life of unknown age lasted at least as long as was seen of it, so here it is a suspension."""
    return Sample.of((life.hours, life.failed and life.from_new, life.units) for life in lives)


def _shows_wear_out(lives: Sequence[Life]) -> bool:
    sample = _sample_with_unknown_ages(lives)
    if sample.failures < conditional.MIN_FAILURES:
        return False
    try:
        beta = estimate(sample, "weibull").parameters["beta"]
    except NoEstimate:
        return False
    return conditional.Conditional.of(sample, beta).beta_bounds.low > 1


def _ages_were_set(history: History) -> bool:
    """Whether anything but its own failures made a unit new: planned work, another repair, or its commissioning."""
    has_renewals = any(life.ending in (Ending.RENEWAL, Ending.OTHER_REPAIR) for life in history.lives)
    return has_renewals or history.starts_new


def trend_of(history: History) -> Trend | None:
    """`find_trend`, checked against the lives where these show wear-out. Counting failures misleads there in two ways.

    - Failures come faster in a fleet that was new together, or once a planned replacement is dropped, though every
      life follows one law. Unless later lives differ too, that is no trend.
    - Regular lives can halve before Laplace's test notices. If later lives are clearly shorter, that is a trend.

    The lives cannot settle the former where most failures are a unit's first at an age that is not known, or where
    no later life has ended in a failure.
    """
    trend = find_trend(history.failure_hours, history.operating_hours)
    lives = [life for life in history.lives if life.hours > 0]
    if trend is None or not lives:
        return trend

    score = shortening(lives)
    if trend.direction == Direction.NONE and score > _Z_SHORTENING and trend.shape > 1 and _shows_wear_out(lives):
        return replace(trend, direction=Direction.WORSENING, is_in_doubt=False, is_from_lives=True)

    is_suspected = trend.direction != Direction.NONE or trend.is_in_doubt
    # A missed improvement only leaves an interval too short, so it takes more to withhold the interval for one.
    lives_agree = score > _Z_TREND if trend.laplace > 0 else score < -_Z_SHORTENING
    if is_suspected and not lives_agree and _ages_were_set(history) and _shows_wear_out(lives):
        return replace(trend, direction=Direction.NONE, is_in_doubt=False, is_explained_by_age=abs(score) < Z_90)
    lacks_later_lives = history.may_be_mostly_first_failures or history.has_only_first_failures
    if trend.direction != Direction.NONE and lacks_later_lives:
        return replace(trend, direction=Direction.NONE, is_in_doubt=True, rests_on_first_failures=True)
    return trend


@dataclass(frozen=True)
class Outlook:
    """What the Crow-AMSAA curve says of the end of the record, and of the year after it."""

    #: Of one unit, in operating hours.
    mtbf_now: float
    #: On all units together, if the trend goes on. None where that runs beyond all meaning.
    failures_next_year: float | None
    #: The same, if failures keep today's rate.
    failures_at_todays_rate: float
    #: The record is shorter than the year that it is carried forward by.
    is_far_fetched: bool

    @property
    def can_be_projected(self) -> bool:
        return self.failures_next_year is not None and not self.is_far_fetched


def outlook_of(trend: Trend, history: History) -> Outlook:
    """Today's rate is n·shape / T. With Y operating hours in a year, n·((1 + Y/T)^shape − 1) failures follow."""
    first, last = history.span
    years = (last - first) / _HOURS_IN_A_YEAR
    log_growth = trend.shape * math.log1p(1 / years)
    is_meaningful = log_growth < math.log(_MAX_PROJECTED)
    return Outlook(
        mtbf_now=history.unit_hours / (trend.failures * trend.shape),
        failures_next_year=trend.failures * math.expm1(log_growth) if is_meaningful else None,
        failures_at_todays_rate=trend.failures * trend.shape / years,
        is_far_fetched=round(years, 1) < 1,
    )
