"""What the dates of the failures show, beyond their lives and their trend over the whole period."""

from django.utils.formats import date_format
from django.utils.translation import gettext as _

from reliability.domain.life import conclusions
from reliability.domain.life.dated_log import DatedLog
from reliability.domain.life.results import Doubt, LifeAnalysis
from reliability.domain.plant_time import from_epoch_hours
from reliability.maths.advice import Advice
from reliability.maths.inspections import are_tests_far_apart, masking_interval
from reliability.maths.late_rise import find_late_rise
from reliability.maths.lives import History, ModeKey

#: Each of these already gives a reason why the failures may seem to come faster.
_DOUBTS_OF_A_RISE = (Doubt.UNNAMED_FAILURES, Doubt.FIRST_FAILURES, Doubt.UNSEEN_UNITS)


def unless_found_at_tests(life: LifeAnalysis, log: DatedLog, mode: ModeKey | None) -> LifeAnalysis:
    if life.estimate is None or life.history is None:
        return life
    interval = masking_interval(life.history, log.servicing(mode), log.observation.day_length)
    if interval is not None:
        return life.overruled_by(conclusions.found_at_tests(interval))
    if life.advice != Advice.REPLACE or not log.is_mostly_found(mode):
        return life
    if are_tests_far_apart(life.history, log.servicing(mode), log.observation.day_length):
        return life.overruled_by(conclusions.said_to_be_found_at_tests())
    caution = _(
        "Trust this advice only if its lives are at least ten times the time between tests. Meanwhile keep the test."
    )
    return life.with_caution(f"{conclusions.said_to_be_found_at_tests().finding} {caution}")


def beside_a_late_rise(life: LifeAnalysis, history: History) -> LifeAnalysis:
    if life.advice == Advice.DETERIORATING or life.conclusion.doubt in _DOUBTS_OF_A_RISE:
        return life
    if life.trend is None or life.trend.is_explained_by_age:
        return life
    rise = find_late_rise(history.failure_hours, history.operating_hours)
    if rise is None:
        return life
    text = _(
        "Failures have risen sharply: %(count)s since %(date)s, where the rate before would give about %(expected)s. "
        "The advice covers the whole period, so it may not hold today. Look for what has changed."
    )
    since = from_epoch_hours(history.failure_moments[-rise.failures]).date()
    return life.with_caution(
        text % {"count": rise.failures, "date": date_format(since), "expected": round(rise.expected)}
    )
