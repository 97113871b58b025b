"""What a fit means, in plain words."""

from django.utils.translation import gettext as _
from django.utils.translation import gettext_lazy

from fmeca.core.formatting import format_significant
from reliability.maths.bounds import Bounds, MtbfBounds
from reliability.maths.estimators import Reason
from reliability.maths.goodness_of_fit import GoodnessOfFit
from reliability.maths.patterns import FailurePattern
from reliability.maths.trend import Direction, Trend

_REASONS = {
    Reason.NO_FAILURES: gettext_lazy(
        "There is no time to failure, so nothing can be fitted. "
        "A fit needs dated stops, or a list of times: totals are not enough."
    ),
    Reason.NO_SPREAD: gettext_lazy(
        "No finite estimate exists: every failure is at one time, and no unit is known to have lasted longer."
    ),
    Reason.ONE_POINT: gettext_lazy("Rank regression needs failures at two different times at least."),
    Reason.MEANINGLESS: gettext_lazy("These times give no meaningful estimate: they are too few, or too far apart."),
}
_PATTERNS = {
    FailurePattern.EARLY: gettext_lazy(
        "Failures are most likely soon after a repair, so replacing on a schedule would add failures. "
        "Look at fitting, parts and start-up instead."
    ),
    FailurePattern.RANDOM: gettext_lazy(
        "The data shows no wear-out: failures look random, so replacing on a schedule is not expected to help. "
        "Monitor its condition, or remove the cause."
    ),
    FailurePattern.WEAR_OUT: gettext_lazy(
        "Failures become more likely with age, so restoring or replacing it on a schedule can help."
    ),
}
_DIRECTIONS = {
    Direction.NONE: gettext_lazy("None found"),
    Direction.WORSENING: gettext_lazy("Getting worse"),
    Direction.IMPROVING: gettext_lazy("Getting better"),
}


def parameter_label(name: str) -> str:
    labels = {
        "beta": _("Shape β"),
        "eta": _("Scale η"),
        "gamma": _("Location γ"),
        "mu": "μ",
        "sigma": "σ",
        "mean": _("Mean"),
    }
    return labels[name]


def no_estimate_verdict(reason: Reason, mtbf_bounds: MtbfBounds | None) -> str:
    """Why nothing was fitted. Where nothing has failed, it adds what can still be said of the MTBF."""
    sentences = [str(_REASONS[reason])]
    if mtbf_bounds and mtbf_bounds.high is None:
        hours = format_significant(mtbf_bounds.low, 6)
        sentences.append(_("The one-sided 90%% lower bound on MTBF is %(hours)s.") % {"hours": hours})
    return " ".join(sentences)


def shape_verdict(pattern: FailurePattern, beta: float, bounds: Bounds | None, by_likelihood_ratio: bool) -> str:
    """What the Weibull shape means for maintenance, and how sure it is."""
    sentences = [str(_PATTERNS[pattern])]
    figures = {"beta": format_significant(beta)}
    if bounds is None:
        sentences.append(_("The shape β, %(beta)s, was typed in, so it has no bounds.") % figures)
        return " ".join(sentences)

    figures |= {"low": format_significant(bounds.low), "high": format_significant(bounds.high)}
    sentences.append(_("The Weibull shape β is %(beta)s, with 90%% bounds from %(low)s to %(high)s.") % figures)
    if pattern == FailurePattern.RANDOM:
        sentences.append(_("Those bounds include 1."))
    elif 1.5 <= beta <= 2.5:
        sentences.append(_("Such a shape suggests fatigue."))
    elif 3 <= beta <= 4:
        sentences.append(_("Such a shape suggests wear or corrosion."))
    if by_likelihood_ratio:
        sentences.append(_("There are few failures, so these are likelihood-ratio bounds."))
    return " ".join(sentences)


def replacement_advice(best_age: float | None, pattern: FailurePattern | None, has_costs: bool) -> str:
    """The cheapest age to replace at, or why there is none."""
    wears_out = pattern == FailurePattern.WEAR_OUT
    if best_age:
        age = f"{format_significant(best_age, 4)} h"
        if wears_out:
            return age
        doubt = _("Wear-out is not shown, so do not rely on it.")
        return f"{age}. {doubt}"
    if wears_out and not has_costs:
        return _("It needs the two costs")
    return _("None: scheduled replacement does not pay")


def goodness_verdict(goodness: GoodnessOfFit | None) -> str:
    if goodness is None or not goodness.is_tested:
        return _("Not tested")
    if goodness.is_rejected:
        return _("Rejected")
    return _("Accepted")


def rejection_warning(goodness: GoodnessOfFit) -> str:
    text = _("This distribution does not fit the data (p = %(p)s). Try another. If none fits, two modes may be mixed.")
    return text % {"p": format_significant(goodness.p, 2)}


def trend_verdict(trend: Trend | None) -> str:
    if trend is None:
        return _("It needs five dated failures")
    return str(_DIRECTIONS[trend.direction])


def trend_warning(trend: Trend) -> str:
    """The warning that the fit may mislead, for a trend that has a direction."""
    if trend.direction == Direction.WORSENING:
        change = _("Failures are coming faster.")
    else:
        change = _("Failures are coming more slowly.")
    doubt = _("So these times are not one distribution, and the fit may mislead. Fit a shorter period.")
    return f"{change} {doubt}"
