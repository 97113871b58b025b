"""Analysing an element's dated stops: the trend first, then the lives, and what the log leaves open.

It needs no database.
"""

from collections import Counter
from collections.abc import Sequence
from dataclasses import dataclass, replace
from functools import cached_property

from django.utils.translation import gettext as _
from django.utils.translation import ngettext

from fmeca.core.formatting import format_significant
from reliability.domain.life import conclusions
from reliability.domain.life.analysis import analyse
from reliability.domain.life.results import Doubt, FitOptions, LifeAnalysis
from reliability.maths.advice import Advice
from reliability.maths.bounds import mtbf_bounds
from reliability.maths.lives import (
    MINOR_SHARE,
    Ending,
    History,
    ModeKey,
    Observation,
    Rules,
    history_of,
    mode_of,
    planned_work_on,
)
from reliability.maths.samples import Sample
from reliability.maths.stoppages import Stop, stoppages_of
from reliability.maths.trend import Direction, Trend, outlook_of, trend_of

#: Two intervals that differ by less than this share are as good as the same.
_SAME_INTERVAL = 0.1
#: A life with less than this chance under the fitted law casts doubt on it.
_UNLIKELY = 1e-3
#: An element's advice is compared with that of this many of its failure modes, the most frequent.
MAX_MODES = 12
_TRENDS = (Advice.DETERIORATING, Advice.IMPROVING)


@dataclass(frozen=True)
class DatedLog:
    """One element's stops, with what the team has said of it. None is "not said"."""

    stops: Sequence[Stop]
    observation: Observation
    quantity_is_said: bool = False
    planned_work_renews: bool | None = None
    repair_renews_element: bool | None = None

    @cached_property
    def failures_by_mode(self) -> Counter[ModeKey | None]:
        """None counts the failures that name no mode."""
        first, __ = self.observation.span
        counts: Counter[ModeKey | None] = Counter()
        for stoppage in stoppages_of(self.stops, self.observation.quantity):
            if stoppage.start >= first:
                modes = dict.fromkeys(mode_of(stop) for stop in stoppage.stops)
                counts.update(mode for mode in modes if mode or len(modes) == 1)
        return counts

    @property
    def modes(self) -> list[ModeKey]:
        """Those that have failed, the most frequent first."""
        return [mode for mode, __ in self.failures_by_mode.most_common() if mode]

    def fails_otherwise(self, mode: ModeKey) -> bool:
        return any(other != mode for other in self.failures_by_mode)

    def unsaid_work(self, mode: ModeKey | None) -> list[Stop]:
        """The planned work that does not itself say whether it renews."""
        return [stop for stop in planned_work_on(self.stops, mode) if stop.renews is None]

    def rules(self, mode: ModeKey | None) -> Rules:
        return Rules(mode, bool(self.planned_work_renews), bool(self.repair_renews_element))

    def history(self, rules: Rules) -> History:
        return history_of(self.stops, self.observation, rules)

    def trend(self, mode: ModeKey | None) -> Trend | None:
        """Planned work that nobody has explained gets the benefit of the doubt: it may be why the failures changed."""
        may_renew = self.planned_work_renews is not False
        return trend_of(self.history(replace(self.rules(mode), planned_work_renews=may_renew)))


def analyse_dated(log: DatedLog, mode: ModeKey | None, options: FitOptions, *, thorough: bool = True) -> LifeAnalysis:
    """Of one failure mode, or of the element as a whole."""
    life = _whether_or_not_renewed(log, mode, options, thorough)
    if options.typed_in is None:
        life = _among_other_modes(life, log, mode) if mode else _with_its_modes(life, log)
        life = _beside_long_survivors(_with_units_in_mind(life, log, mode))
    if mode and life.estimate and log.fails_otherwise(mode) and _is_deteriorating(log):
        life = life.with_caution(_("The element as a whole is deteriorating. Look at that before you set an interval."))
    return life


def _is_deteriorating(log: DatedLog) -> bool:
    trend = log.trend(None)
    return trend is not None and trend.direction == Direction.WORSENING


def with_trend(life: LifeAnalysis, history: History) -> LifeAnalysis:
    """A trend overrules any fit."""
    trend = trend_of(history)
    life = replace(life, trend=trend)
    if trend is None:
        return life
    if trend.direction == Direction.NONE:
        return _short_of_a_trend(life, trend)
    outlook = outlook_of(trend, history)
    return replace(life, history=history, outlook=outlook).overruled_by(conclusions.from_trend(trend, outlook, history))


def _short_of_a_trend(life: LifeAnalysis, trend: Trend) -> LifeAnalysis:
    if life.estimate is None:
        return life
    rests_on_these_stops = life.history is not None and not life.options.typed_in
    if trend.is_in_doubt and rests_on_these_stops and life.advice != Advice.UNKNOWN:
        return life.overruled_by(conclusions.possible_trend(trend))
    if trend.hints_at_worsening:
        return life.with_caution(_("Failures have come a little faster lately. It may be chance, but watch it."))
    return life


def _analyse_history(history: History, options: FitOptions, thorough: bool) -> LifeAnalysis:
    life = analyse(Sample.of([]) if history.is_mixed else history.sample(), options, thorough=thorough)
    life = _with_mtbf(replace(life, history=history), history)

    if history.is_mixed and not options.typed_in:
        life = life.overruled_by(conclusions.no_positions(history))
        if history.starts_new:  # units that were new together fail faster and faster, and only positions can show why
            return life
    elif life.estimate is None and history.failures and not life.failures and not options.known_beta:
        life = life.overruled_by(conclusions.ages_not_known(history.failures))
    elif life.advice == Advice.DO_NOT_REPLACE and _is_mostly_renewed(history) and not options.has_given_shape:
        life = replace(life, conclusion=conclusions.only_up_to(life.conclusion, float(life.sample.times.max())))
    return with_trend(life, history)


def _with_mtbf(life: LifeAnalysis, history: History) -> LifeAnalysis:
    """The time before the first failure counts here. A failure that opens the record ends no time, so it does not."""
    first, __ = history.span
    failures = int((history.failure_moments > first).sum())
    hours = history.unit_hours
    if not hours:
        return life
    ends_on_failure = bool(failures) and history.failure_hours[-1] >= history.operating_hours
    return replace(
        life, mtbf=hours / failures if failures else None, mtbf_bounds=mtbf_bounds(hours, failures, ends_on_failure)
    )


def _is_mostly_renewed(history: History) -> bool:
    """Whether planned work, and not failure, ended the longest lives. The old parts were then never seen."""
    ended = [life for life in history.lives if life.is_fitted and life.ending != Ending.RUNNING]
    longest = sorted(ended, key=lambda life: life.hours)[-max(len(ended) // 10, 3) :]
    return 2 * sum(life.ending == Ending.RENEWAL for life in longest) > len(longest)


def _whether_or_not_renewed(log: DatedLog, mode: ModeKey | None, options: FitOptions, thorough: bool) -> LifeAnalysis:
    """Until someone says what the planned work does, it is worked out both ways."""
    rules = log.rules(mode)
    life = _analyse_history(log.history(rules), options, thorough)
    unsaid = len(log.unsaid_work(mode))
    if log.planned_work_renews is not None or not unsaid:
        return life

    renewed = _analyse_history(log.history(replace(rules, planned_work_renews=True)), options, thorough)
    question = ngettext(
        "%(count)s planned stop does not say what was done. Did it leave the part as new?",
        "%(count)s planned stops do not say what was done. Did they leave the part as new?",
        unsaid,
    ) % {"count": unsaid}
    if renewed.advice != life.advice:
        conclusion = conclusions.planned_work_not_said(renewed.conclusion, life.conclusion)
        return replace(life, outlook=None).overruled_by(conclusion).with_question("planned_work_renews", question)
    if life.advice == Advice.REPLACE and _intervals_differ(life, renewed):
        note = _("Until you say, the figures are those that give the shorter interval.")
        return min(life, renewed, key=_age_at_target).with_question("planned_work_renews", f"{question} {note}")
    return life


def _age_at_target(life: LifeAnalysis) -> float:
    assert life.estimate
    return life.estimate.age_at_target


def _intervals_differ(one: LifeAnalysis, other: LifeAnalysis) -> bool:
    shorter, longer = sorted([_age_at_target(one), _age_at_target(other)])
    return longer > shorter * (1 + _SAME_INTERVAL)


def _with_its_modes(life: LifeAnalysis, log: DatedLog) -> LifeAnalysis:
    """Several failure modes taken together look random, whatever each does. Wear-out or a trend that shows is real."""
    modes = log.modes
    has_lives = life.advice == Advice.DO_NOT_REPLACE or life.conclusion.doubt in (
        Doubt.FEW_FAILURES,
        Doubt.REJECTED_FIT,
    )
    if len(modes) < 2 or not has_lives or life.options.known_beta:
        return life

    advice = [analyse_dated(log, mode, FitOptions(), thorough=False).advice for mode in modes[:MAX_MODES]]
    named_failures = sum(log.failures_by_mode[mode] for mode in modes)
    has_one_main_mode = log.failures_by_mode[modes[0]] >= (1 - MINOR_SHARE) * named_failures
    hides_something = any(each not in (life.advice, Advice.UNKNOWN) for each in advice)
    if log.repair_renews_element or has_one_main_mode:
        if hides_something:
            return life.with_caution(_("One of its failure modes, taken alone, gets other advice."))
        return life
    if set(advice) == {life.advice} and life.advice == Advice.DO_NOT_REPLACE:
        return life
    return life.overruled_by(conclusions.mixed_modes(len(modes)))


def _among_other_modes(life: LifeAnalysis, log: DatedLog, mode: ModeKey) -> LifeAnalysis:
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
    if life.advice == Advice.UNKNOWN and life.conclusion.doubt != Doubt.FEW_FAILURES:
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
    otherwise = _whether_or_not_renewed(replace(log, repair_renews_element=True), mode, life.options, thorough=False)
    if otherwise.advice != life.advice:
        text = _("Does a repair replace the whole element? If so, the advice would be “%(advice)s”.")
        return life.with_question("repair_renews_element", text % {"advice": otherwise.conclusion.label})
    if life.advice == Advice.REPLACE and _intervals_differ(life, otherwise):
        text = _("Does a repair replace the whole element? If so, the target would be reached at %(hours)s h.")
        return life.with_question(
            "repair_renews_element", text % {"hours": format_significant(_age_at_target(otherwise))}
        )
    return life


def _with_units_in_mind(life: LifeAnalysis, log: DatedLog, mode: ModeKey | None) -> LifeAnalysis:
    history = life.history
    if life.estimate is None or history is None:
        return life
    if history.quantity == 1:
        if life.advice == Advice.DO_NOT_REPLACE and not log.quantity_is_said:
            text = _("Is this one unit? Several that share a name look random even when each wears out.")
            return life.with_question("quantity", text)
        return life

    if history.unplaced:
        warning = ngettext(
            "%(count)s failure names no position and is left out, so one life is too long.",
            "%(count)s failures name no position and are left out, so some lives are too long.",
            history.unplaced,
        )
        life = life.with_caution(warning % {"count": history.unplaced})
    if any(not stop.unit and _may_renew(stop, log) for stop in planned_work_on(log.stops, mode)):
        life = life.with_caution(_("A planned renewal that names no position is taken to renew every unit."))
    return life


def _beside_long_survivors(life: LifeAnalysis) -> LifeAnalysis:
    """A life of unknown age is not fitted, but it can still show that the fit is not the whole story."""
    if life.estimate is None or life.history is None:
        return life
    longest = max((each.hours for each in life.history.lives if not each.from_new), default=0)
    is_unlikely = life.estimate.distribution.reliability(longest) < _UNLIKELY
    if not is_unlikely or longest < 2 * life.sample.times.max():
        return life
    text = _(
        "A unit ran %(hours)s h without failing, far longer than this law allows. The units may differ, something "
        "may have changed, or the log may have gaps."
    )
    return life.with_caution(text % {"hours": format_significant(longest)})


def _may_renew(stop: Stop, log: DatedLog) -> bool:
    return bool(log.planned_work_renews) if stop.renews is None else stop.renews
