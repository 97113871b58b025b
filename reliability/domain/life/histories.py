"""Analysing the history of one clock: its trend, its lives, and the planned work that may have renewed it."""

from dataclasses import replace

from django.utils.translation import gettext as _
from django.utils.translation import ngettext

from reliability.domain.life import conclusions
from reliability.domain.life.analysis import analyse
from reliability.domain.life.dated_log import DatedLog
from reliability.domain.life.results import Conclusion, Doubt, FitOptions, LifeAnalysis
from reliability.maths.advice import MIN_FAILURES, Advice
from reliability.maths.bounds import mtbf_bounds
from reliability.maths.late_rise import find_late_rise
from reliability.maths.lives import MINOR_SHARE, Ending, History, ModeKey, Rules
from reliability.maths.samples import Sample
from reliability.maths.steadiness import Steadiness
from reliability.maths.trend import Direction, Trend, outlook_of, trend_of

#: Two intervals that differ by less than this share are as good as the same.
_SAME_INTERVAL = 0.1


def analyse_lives(log: DatedLog, mode: ModeKey | None, options: FitOptions, thorough: bool) -> LifeAnalysis:
    """Until someone says what the planned work does, it is worked out both ways."""
    rules = log.rules(mode)
    life = _analyse_under(log, rules, options, thorough)
    unsaid = len(log.unsaid_work(mode))
    if log.planned_work_renews is not None or not unsaid:
        return life

    renewed = _analyse_under(log, replace(rules, planned_work_renews=True), options, thorough)
    question = ngettext(
        "%(count)s planned stop does not say what was done. Did it leave the part as new?",
        "%(count)s planned stops do not say what was done. Did they leave the part as new?",
        unsaid,
    ) % {"count": unsaid}
    if renewed.advice != life.advice:
        conclusion = conclusions.planned_work_not_said(renewed.conclusion, life.conclusion)
        return _asking_about_planned_work(life, conclusion, question)
    if renewed.conclusion.doubt == Doubt.UNPLACED_RENEWALS and log.renewals_cover_all_units is None:
        # That doubt is only raised once this question is answered, so the two answers are tried together.
        all_renewed = _analyse_history(log.history(replace(rules, planned_work_renews=True)), options, thorough=False)
        if all_renewed.advice != life.advice:
            conclusion = conclusions.work_on_all_units_not_said(all_renewed.conclusion, life.conclusion)
            return _asking_about_planned_work(life, conclusion, question)
    if life.advice == Advice.REPLACE and intervals_differ(life, renewed):
        note = _("Until you say, the figures are those that give the shorter interval.")
        return min(life, renewed, key=age_at_target).with_question("planned_work_renews", f"{question} {note}")
    return life


def _asking_about_planned_work(life: LifeAnalysis, conclusion: Conclusion, question: str) -> LifeAnalysis:
    return replace(life, outlook=None).overruled_by(conclusion).with_question("planned_work_renews", question)


def _analyse_under(log: DatedLog, rules: Rules, options: FitOptions, thorough: bool) -> LifeAnalysis:
    """A renewal that names no position is taken to renew every unit, unless the advice rests on that guess."""
    history = log.history(rules)
    life = _analyse_history(history, options, thorough)
    unplaced = len(log.unplaced_renewals(rules))
    if not unplaced or log.renewals_cover_all_units or options.typed_in or history.is_mixed:
        return life

    without = _analyse_history(log.history(replace(rules, renewals_cover_all_units=False)), options, thorough=False)
    if not _rests_on_renewals(life, without, are_many=unplaced > MINOR_SHARE * history.failures):
        return life
    may_ask = log.renewals_cover_all_units is None
    life = replace(life, outlook=None).overruled_by(conclusions.unplaced_renewals(unplaced, may_ask))
    if may_ask:
        return life.with_question("renewals_cover_all_units", _("Does such a renewal leave every unit as new?"))
    return life


def _rests_on_renewals(life: LifeAnalysis, without: LifeAnalysis, are_many: bool) -> bool:
    """If each of many renewed one unit, both readings are wrong, and both make wear-out look random."""
    if life.advice != without.advice:
        return True
    if life.advice == Advice.REPLACE:
        return intervals_differ(life, without)
    has_fitted_shape = life.estimate is not None and not life.options.known_beta
    return are_many and has_fitted_shape and life.sample.failures >= MIN_FAILURES


def _analyse_history(history: History, options: FitOptions, thorough: bool) -> LifeAnalysis:
    life = analyse(Sample.of([]) if history.is_mixed else history.sample(), options, thorough=thorough)
    life = _with_mtbf(replace(life, history=history), history)

    if history.is_mixed and not options.typed_in:
        life = life.overruled_by(conclusions.no_positions(history))
        if history.starts_new:  # units that were new together fail faster and faster, and only positions can show why
            return life
    elif life.estimate is None and history.failures and not life.failures and not options.known_beta:
        life = life.overruled_by(conclusions.ages_not_known(history.failures))

    life = with_trend(life, history)
    if life.advice == Advice.DO_NOT_REPLACE and not options.has_given_shape:
        return replace(life, conclusion=_against_replacing(life, history))
    return life


def _against_replacing(life: LifeAnalysis, history: History) -> Conclusion:
    """Lives that look random are not enough: those of a machine that is slowly getting worse look so too."""
    steadiness = Steadiness.of(history.failure_hours, history.operating_hours)
    conclusion = life.conclusion
    if not steadiness.rules_out_deterioration:
        conclusion = conclusions.trend_not_ruled_out(conclusion, steadiness.further_failures_needed)
    if _is_mostly_renewed(history):
        return conclusions.only_up_to(conclusion, float(life.sample.times.max()))
    return conclusion


def with_trend(life: LifeAnalysis, history: History) -> LifeAnalysis:
    """A trend overrules any fit."""
    trend = trend_of(history)
    life = replace(life, trend=trend)
    if trend is None:
        return life
    if trend.rests_on_first_failures:
        return _beside_first_failures(life, history)
    if trend.direction == Direction.NONE:
        return _short_of_a_trend(life, trend, history)
    outlook = outlook_of(trend, history)
    return replace(life, history=history, outlook=outlook).overruled_by(conclusions.from_trend(trend, outlook, history))


def _rests_on_the_stops(life: LifeAnalysis) -> bool:
    """And not on a list of times, or on parameters that were typed in."""
    return life.history is not None and not life.options.typed_in


def _beside_first_failures(life: LifeAnalysis, history: History) -> LifeAnalysis:
    """Missing positions stay the doubt to settle, since they would show which failures were first ones."""
    if history.starts_new:
        conclusion = conclusions.only_first_failures()
    else:
        conclusion = conclusions.first_failures_at_unknown_ages()
    if _rests_on_the_stops(life) and not history.is_mixed:
        return life.overruled_by(conclusion)
    return life.with_caution(conclusion.finding)


def _short_of_a_trend(life: LifeAnalysis, trend: Trend, history: History) -> LifeAnalysis:
    if life.estimate is None:
        return life
    if trend.is_in_doubt and _rests_on_the_stops(life) and life.advice != Advice.UNKNOWN:
        return life.overruled_by(conclusions.possible_trend(trend))
    if trend.hints_at_worsening and not find_late_rise(history.failure_hours, history.operating_hours):
        return life.with_caution(_("Failures have come a little faster lately. It may be chance, but watch it."))
    return life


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


def age_at_target(life: LifeAnalysis) -> float:
    assert life.estimate
    return life.estimate.age_at_target


def intervals_differ(one: LifeAnalysis, other: LifeAnalysis) -> bool:
    shorter, longer = sorted([age_at_target(one), age_at_target(other)])
    return longer > shorter * (1 + _SAME_INTERVAL)
