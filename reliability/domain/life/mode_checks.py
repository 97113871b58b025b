"""What an element's other failures do to the advice on one failure mode."""

from dataclasses import replace

from django.utils.translation import gettext as _
from django.utils.translation import ngettext

from fmeca.core.formatting import format_significant
from reliability.domain.life import conclusions
from reliability.domain.life.dated_log import DatedLog
from reliability.domain.life.histories import age_at_target, analyse_lives, intervals_differ
from reliability.domain.life.results import LifeAnalysis
from reliability.maths.advice import Advice
from reliability.maths.lives import MINOR_SHARE, ModeKey, mode_of
from reliability.maths.stoppages import Stop
from reliability.maths.trend import Direction

_TRENDS = (Advice.DETERIORATING, Advice.IMPROVING)


def among_other_modes(life: LifeAnalysis, log: DatedLog, mode: ModeKey) -> LifeAnalysis:
    life = _beside_unnamed_failures(life, log, mode)
    if life.estimate and log.fails_otherwise(mode) and log.repair_renews_element is None:
        return _asking_about_repairs(life, log, mode)
    return life


def _beside_unnamed_failures(life: LifeAnalysis, log: DatedLog, mode: ModeKey) -> LifeAnalysis:
    """Missing failures make wear-out look random, and a change in how stops are written up looks like a trend."""
    unnamed = log.failures_by_mode[None]
    if unnamed <= MINOR_SHARE * log.failures_by_mode[mode]:
        return life
    if life.advice == Advice.REPLACE:
        warning = ngettext(
            "%(count)s failure of this element names no failure mode. If it is this one's, the lives are shorter.",
            "%(count)s failures of this element name no failure mode. If some are this one's, the lives are shorter.",
            unnamed,
        )
        return life.with_caution(warning % {"count": unnamed})
    if life.advice in _TRENDS and _trend_holds_with_unnamed(life, log, mode):
        return life
    if life.advice == Advice.UNKNOWN and not life.conclusion.needs_more_failures:
        return life
    return replace(life, outlook=None).overruled_by(conclusions.unnamed_failures(unnamed))


def _trend_holds_with_unnamed(life: LifeAnalysis, log: DatedLog, mode: ModeKey) -> bool:
    stops = [stop if stop.planned or mode_of(stop) else _named(stop, mode) for stop in log.stops]
    trend = replace(log, stops=stops).trend(mode)
    return bool(trend and life.trend and trend.direction == life.trend.direction)


def _named(stop: Stop, mode: ModeKey) -> Stop:
    return stop._replace(mode_id=mode) if isinstance(mode, int) else stop._replace(logged_mode=mode)


def _asking_about_repairs(life: LifeAnalysis, log: DatedLog, mode: ModeKey) -> LifeAnalysis:
    """Other modes are taken to keep ageing. That is questioned if the opposite would change the advice."""
    otherwise = analyse_lives(replace(log, repair_renews_element=True), mode, life.options, thorough=False)
    if otherwise.advice != life.advice:
        text = _("Does a repair replace the whole element? If so, the advice would be “%(advice)s”.")
        return life.with_question(
            "repair_renews_element",
            text % {"advice": otherwise.conclusion.label},
            condition=_("a repair renews only what failed"),
        )
    if life.advice == Advice.REPLACE and intervals_differ(life, otherwise):
        text = _("Does a repair replace the whole element? If so, the target would be reached at %(hours)s h.")
        return life.with_question(
            "repair_renews_element", text % {"hours": format_significant(age_at_target(otherwise))}
        )
    return life


def beside_the_elements_trend(life: LifeAnalysis, log: DatedLog, mode: ModeKey) -> LifeAnalysis:
    if life.estimate is None or not log.fails_otherwise(mode):
        return life
    trend = log.trend(None)
    if trend is None or trend.direction != Direction.WORSENING:
        return life
    return life.with_caution(_("The element as a whole is deteriorating. Look at that before you set an interval."))
