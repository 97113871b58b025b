"""Each conclusion that a life analysis can reach: its advice, what the data shows, and what would settle a doubt."""

from dataclasses import replace
from typing import NamedTuple

from django.utils.translation import gettext as _
from django.utils.translation import gettext_lazy, ngettext

from fmeca.core.formatting import format_significant
from reliability.domain.life.results import Conclusion, Doubt, FitOptions
from reliability.maths import known_shape
from reliability.maths.advice import WORTHWHILE_SHAPE, Advice, advice_from_bounds, further_failures_needed
from reliability.maths.bounds import Bounds, MtbfBounds
from reliability.maths.distributions import Distribution
from reliability.maths.estimators import NoEstimate, Reason
from reliability.maths.lives import History
from reliability.maths.patterns import FailurePattern, failure_pattern
from reliability.maths.samples import Sample
from reliability.maths.trend import Direction, Outlook, Trend

#: From this share of the failures up, those that soon follow a repair are worth naming.
_REPEAT_SHARE = 0.15
#: With fewer failures than this, β is too rough to suggest a mechanism.
_FAILURES_FOR_A_MECHANISM = 20
_REASONS = {
    Reason.NO_FAILURES: gettext_lazy("There is no time to failure, so nothing can be fitted."),
    Reason.NO_SPREAD: gettext_lazy(
        "No finite estimate exists: every failure is at one time, and no unit is known to have lasted longer."
    ),
    Reason.ONE_POINT: gettext_lazy("Rank regression needs failures at two different times at least."),
    Reason.MEANINGLESS: gettext_lazy("These times give no meaningful estimate: they are too few, or too far apart."),
}


class Shape(NamedTuple):
    """A fitted Weibull β."""

    beta: float
    bounds: Bounds

    def allows(self, beta: float) -> bool:
        return self.bounds.low <= beta <= self.bounds.high

    @property
    def figures(self) -> dict[str, str]:
        values = {"beta": self.beta, "low": self.bounds.low, "high": self.bounds.high}
        return {name: format_significant(value) for name, value in values.items()}


def _joined(*sentences: str) -> str:
    return " ".join(filter(None, sentences))


def _or_give_beta() -> str:
    return _("So would a shape β that you know from the maker or from like parts.")


def no_estimate(reason: Reason, sample: Sample, options: FitOptions, mtbf_bounds: MtbfBounds | None) -> Conclusion:
    """Where nothing has failed, it adds what can still be said."""
    finding = str(_REASONS[reason])
    if reason != Reason.NO_FAILURES:
        return Conclusion.unknown(Doubt.FEW_FAILURES, finding, _more_failures())

    if mtbf_bounds and mtbf_bounds.high is None:
        text = _("The one-sided 90%% lower bound on MTBF is %(hours)s h.")
        finding = _joined(finding, text % {"hours": format_significant(mtbf_bounds.low, 6)})
    if not sample.size:
        to_settle = _("It takes dated stops or a list of times, since totals are not enough. Or type in β and η.")
    elif options.known_beta:
        finding = _joined(finding, _least_b10(sample, options.known_beta))
        to_settle = _("One failure would give an estimate.")
    else:
        to_settle = _(
            "With a shape β that you know from the maker or from like parts, it can say how long they last at least."
        )
    return Conclusion.unknown(Doubt.FEW_FAILURES, finding, to_settle)


def _least_b10(sample: Sample, beta: float) -> str:
    try:
        b10 = Distribution.weibull(beta, known_shape.least_scale(sample, beta)).age(0.9)
    except NoEstimate:
        return ""
    text = _("With the shape that you gave, it is 90%% sure that nine in ten last at least %(hours)s h.")
    return text % {"hours": format_significant(float(b10))}


def _more_failures() -> str:
    return _joined(_("More failures would settle it: three at the very least, and usually ten."), _or_give_beta())


def too_few_failures(failures: int) -> Conclusion:
    finding = ngettext(
        "Only %(count)s life of known length has ended in a failure, which cannot show whether it wears out.",
        "Only %(count)s lives of known length have ended in a failure, which cannot show whether it wears out.",
        failures,
    )
    return Conclusion.unknown(Doubt.FEW_FAILURES, finding % {"count": failures}, _more_failures())


def ages_not_known(failures: int) -> Conclusion:
    """Each unit's first failure ends a life whose start is not in the log."""
    finding = ngettext(
        "Its %(count)s failure ended a life that began before the log did, so its age is not known.",
        "Its %(count)s failures each ended a life that began before the log did, so their ages are not known.",
        failures,
    )
    to_settle = _("If it was new within the observation period, give its date in service. Otherwise wait for more.")
    return Conclusion.unknown(Doubt.FEW_FAILURES, finding % {"count": failures}, to_settle)


def rejected_fit(sample: Sample, options: FitOptions) -> Conclusion:
    if options.has_given_shape:
        return _contradicted(_("The lives that were recorded do not follow the law that you gave."))
    finding = _("This distribution does not fit the lives, so nothing can be concluded from it.")
    if repeats := _repeat_failures(sample):
        to_settle = _("Look at why those repairs did not hold. Give such stops a failure mode of their own.")
        return Conclusion.unknown(Doubt.REJECTED_FIT, _joined(finding, repeats), to_settle)
    to_settle = _(
        "Look at the timeline and the probability plot. The usual causes are two failure modes under one name, a "
        "season, or time when it stood idle. Another distribution may also fit."
    )
    return Conclusion.unknown(Doubt.REJECTED_FIT, finding, to_settle)


def _repeat_failures(sample: Sample) -> str:
    """Of random lives, one in twenty is under a twentieth of the mean."""
    soon = sample.total_time / sample.size / 20
    repeats = sample.where(sample.times <= soon).failures
    if repeats < max(_REPEAT_SHARE * sample.failures, 3):
        return ""
    text = _("%(count)s of the %(total)s failures came within %(hours)s h of a repair.")
    return text % {"count": repeats, "total": sample.failures, "hours": format_significant(soon, 2)}


def no_times_of_day() -> Conclusion:
    finding = _("Its stops have dates but no times of day. With lives this short, that alone can look like wear-out.")
    return Conclusion.unknown(Doubt.NO_TIMES_OF_DAY, finding, _("Log the time of day at which each stop starts."))


def no_weibull_shape() -> Conclusion:
    finding = _("This distribution fits, but a Weibull does not, so its shape β cannot show that failures are random.")
    to_settle = _("Look for two failure modes under one name, or for repairs that did not hold.")
    return Conclusion.unknown(Doubt.REJECTED_FIT, finding, to_settle)


def _contradicted(finding: str) -> Conclusion:
    to_settle = _("Correct the parameters that were typed in, or clear them so that the data decides.")
    return Conclusion.unknown(Doubt.REJECTED_FIT, finding, to_settle)


def from_given_shape(beta: float, own: Shape | None) -> Conclusion:
    """A shape that was given has no bounds. It decides, unless the data's own shape clearly says the opposite."""
    advice = Advice.REPLACE if beta > 1 else Advice.DO_NOT_REPLACE
    if own and not own.allows(beta) and advice_from_bounds(own.bounds) not in (advice, Advice.UNKNOWN):
        text = _("You gave a shape β of %(given)s, but the lives put it between %(low)s and %(high)s.")
        return _contradicted(text % (own.figures | {"given": format_significant(beta)}))

    pattern = failure_pattern(beta, None)
    text = _("This rests on the shape β that was typed in, %(beta)s, and is only as sure as that.")
    finding = _joined(_meaning(pattern), text % {"beta": format_significant(beta)})
    return Conclusion(advice, finding, pattern=pattern)


def from_fitted_shape(shape: Shape, failures: int) -> Conclusion:
    advice = advice_from_bounds(shape.bounds)
    pattern = failure_pattern(shape.beta, shape.bounds)
    figures = _("The Weibull shape β is %(beta)s, with 90%% bounds from %(low)s to %(high)s.") % shape.figures
    if advice != Advice.UNKNOWN:
        return Conclusion(
            advice, _joined(_meaning(pattern), figures, _remark_on(shape, pattern, failures)), pattern=pattern
        )

    finding = _joined(figures, _("Those bounds allow both random failures (1) and wear-out (1.5 and more)."))
    needed = further_failures_needed(shape.bounds, failures)
    to_settle = ngettext(
        "About %(count)s more failure like these would settle it.",
        "About %(count)s more failures like these would settle it.",
        needed,
    )
    return Conclusion(
        advice, finding, Doubt.FEW_FAILURES, _joined(to_settle % {"count": needed}, _or_give_beta()), pattern
    )


def _meaning(pattern: FailurePattern) -> str:
    if pattern == FailurePattern.WEAR_OUT:
        return _("Failures become more likely with age.")
    if pattern == FailurePattern.EARLY:
        return _(
            "Failures are most likely soon after a repair, so replacing on a schedule would add failures. "
            "Look at fitting, parts and start-up instead."
        )
    return _("Failures look random, so a new part is no safer than an old one. Monitor it, or remove the cause.")


def _remark_on(shape: Shape, pattern: FailurePattern, failures: int) -> str:
    if pattern == FailurePattern.RANDOM:
        return _("Those bounds include 1.")
    if pattern == FailurePattern.EARLY:
        return ""
    if shape.beta < WORTHWHILE_SHAPE:
        return _("Wear-out so mild pays for a task only where a failure costs far more than a replacement.")
    if failures < _FAILURES_FOR_A_MECHANISM:
        return ""
    if shape.beta <= 2.5:
        return _("Such a shape suggests fatigue.")
    if 3 <= shape.beta <= 4:
        return _("Such a shape suggests wear or corrosion.")
    return ""


def only_up_to(conclusion: Conclusion, hours: float) -> Conclusion:
    """For a part that is already replaced on a schedule, and so is never seen to grow old."""
    text = _(
        "But planned work renews it, and no life was seen beyond %(hours)s h. It may wear out after that, so "
        "lengthen the interval in steps rather than drop the task."
    )
    return replace(conclusion, finding=_joined(conclusion.finding, text % {"hours": format_significant(hours)}))


def from_trend(trend: Trend, outlook: Outlook, history: History) -> Conclusion:
    figures = {
        "now": format_significant(outlook.mtbf_now),
        "mean": format_significant(history.unit_hours / trend.failures),
    }
    mtbf = _("Its MTBF is now about %(now)s h, against %(mean)s h over the whole period.") % figures
    if trend.direction == Direction.WORSENING:
        advice = Advice.DETERIORATING
        next_step = _(
            "Its lives are not alike, so no interval is given. Look for what has changed: repairs that do not hold, "
            "harder duty, or a planned task that was dropped."
        )
    else:
        advice = Advice.IMPROVING
        next_step = _(
            "Its earlier lives no longer describe it, so no interval is given. If you know when it changed, start "
            "the observation period there."
        )
    shortening = _("Its later lives are clearly shorter than its earlier ones.") if trend.is_from_lives else ""
    return Conclusion(advice, _joined(shortening, mtbf, _next_year(outlook), next_step))


def _next_year(outlook: Outlook) -> str:
    steady = format_significant(outlook.failures_at_todays_rate, 2)
    if not outlook.can_be_projected:
        return _("At today's rate, expect about %(steady)s failures next year.") % {"steady": steady}
    text = _("Expect about %(count)s failures next year if this goes on, or %(steady)s at today's rate.")
    return text % {"count": format_significant(outlook.failures_next_year, 2), "steady": steady}


def possible_trend(trend: Trend) -> Conclusion:
    if trend.laplace > 0:
        finding = _(
            "Its failures may be coming faster. That is not proven, but if so its lives cannot be taken together."
        )
    else:
        finding = _(
            "Its failures may be getting rarer. That is not proven, but if so its lives cannot be taken together."
        )
    to_settle = _("A few more failures would settle it. If you know of a change, start the observation period there.")
    return Conclusion.unknown(Doubt.POSSIBLE_TREND, finding, to_settle)


def trend_not_ruled_out(from_shape: Conclusion, needed: int) -> Conclusion:
    """In the place of `do_not_replace`."""
    finding = _(
        "Its lives show no wear-out between repairs, but the log cannot rule out that it is slowly getting worse. "
        "If it is, an overhaul or a replacement could help."
    )
    to_settle = ngettext(
        "About %(count)s more failure would settle it, if the rate stays steady. So may a log that goes further back.",
        "About %(count)s more failures would settle it, if the rate stays steady. So may a log that goes further back.",
        needed,
    )
    return Conclusion(
        Advice.UNKNOWN, finding, Doubt.TREND_NOT_RULED_OUT, to_settle % {"count": needed}, from_shape.pattern
    )


def only_first_failures() -> Conclusion:
    finding = _(
        "Its rate of failures has changed, but no unit has failed twice. That may come from their age, from better "
        "replacements, or from units that were not put back in service."
    )
    to_settle = _(
        "If the failed units were not replaced, or were replaced by another kind, import each unit's life as a list "
        "of times. Otherwise wait until some have failed twice."
    )
    return Conclusion.unknown(Doubt.FIRST_FAILURES, finding, to_settle)


def first_failures_at_unknown_ages() -> Conclusion:
    finding = _(
        "Its rate of failures has changed, but most of them may be a unit's first, at an age that is not known. "
        "Units that were new together change pace just by growing old."
    )
    to_settle = _(
        "Give their date in service, and let the log and the observation period go back to it. Otherwise wait "
        "until more units have failed twice."
    )
    return Conclusion.unknown(Doubt.FIRST_FAILURES, finding, to_settle)


def no_positions(history: History) -> Conclusion:
    figures = {"quantity": history.quantity, "unplaced": history.unplaced, "failures": history.failures}
    finding = _(
        "It has %(quantity)s units, and the log does not say which one failed in %(unplaced)s of %(failures)s "
        "failures. Mixed like that, failures look random even when each unit wears out."
    )
    to_settle = _("Give each stop its position, in the log or in a Position column of the file.")
    return Conclusion.unknown(Doubt.NO_POSITIONS, finding % figures, to_settle)


def unplaced_renewals(count: int, may_cover_all_units: bool) -> Conclusion:
    finding = ngettext(
        "%(count)s planned renewal does not say which unit it renewed, so the units' ages are not known.",
        "%(count)s planned renewals do not say which unit they renewed, so the units' ages are not known.",
        count,
    )
    if may_cover_all_units:
        to_settle = _("Give each planned renewal its position, or say that each renews every unit.")
    else:
        to_settle = _("Give each planned renewal its position.")
    return Conclusion.unknown(Doubt.UNPLACED_RENEWALS, finding % {"count": count}, to_settle)


def found_at_tests(interval_hours: float) -> Conclusion:
    finding = _(
        "Most of its failures are dated in step with an inspection or test, about every %(days)s days. Those dates "
        "show when a failure was found, not when it happened, and that alone can look like wear-out."
    )
    return _dated_when_found(finding % {"days": round(interval_hours / 24)})


def said_to_be_found_at_tests() -> Conclusion:
    finding = _(
        "By their descriptions or their RCM analysis, most of its failures are only found at a test or inspection. "
        "Their dates then show when they were found, and that alone can look like wear-out."
    )
    return _dated_when_found(finding)


def _dated_when_found(finding: str) -> Conclusion:
    to_settle = _("Log when each failure happened, if that can be known, or test more often. Meanwhile keep the test.")
    return Conclusion.unknown(Doubt.FOUND_AT_TESTS, finding, to_settle)


def planned_work_not_said(if_renewed: Conclusion, if_not: Conclusion) -> Conclusion:
    finding = _("If its planned work leaves it as new, the advice is “%(yes)s”. If not, it is “%(no)s”.")
    to_settle = _("Say whether that work leaves it as new.")
    return Conclusion.unknown(Doubt.PLANNED_WORK, finding % {"yes": if_renewed.label, "no": if_not.label}, to_settle)


def work_on_all_units_not_said(if_renewed: Conclusion, if_not: Conclusion) -> Conclusion:
    finding = _("If its planned work leaves every unit as new, the advice is “%(yes)s”. If not, it is “%(no)s”.")
    labels = {"yes": if_renewed.label, "no": if_not.label}
    return replace(planned_work_not_said(if_renewed, if_not), finding=finding % labels)


def unlike_units(unit: str, failures: int, total: int) -> Conclusion:
    finding = _("Position %(unit)s has %(failures)s of the %(total)s failures, far more than its share.")
    to_settle = _(
        "Look there first, for load, alignment or more running hours. To fit it, make it an element of its own."
    )
    return Conclusion.unknown(
        Doubt.UNLIKE_UNITS, finding % {"unit": unit, "failures": failures, "total": total}, to_settle
    )


def unseen_units(quantity: int) -> Conclusion:
    finding = _(
        "Its quantity, %(count)s, is just the number of positions in the log. Leaving out units that never failed "
        "makes the rest seem to wear out."
    )
    to_settle = _("Give or confirm the number of units.")
    return Conclusion.unknown(Doubt.UNSEEN_UNITS, finding % {"count": quantity}, to_settle)


def mixed_modes() -> Conclusion:
    finding = _("It fails in several ways, each with an age of its own. Taken together they can hide wear-out.")
    to_settle = _("Go by the advice for each failure mode, or say that a repair replaces the whole element.")
    return Conclusion.unknown(Doubt.MIXED_MODES, finding, to_settle)


def unnamed_failures(count: int) -> Conclusion:
    finding = ngettext(
        "%(count)s failure of this element names no failure mode. If it is this one's, the advice could change.",
        "%(count)s failures of this element name no failure mode. If some are this one's, the advice could change.",
        count,
    )
    to_settle = _("Give those stops their failure modes, or go by the element as a whole.")
    return Conclusion.unknown(Doubt.UNNAMED_FAILURES, finding % {"count": count}, to_settle)
