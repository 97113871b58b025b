"""The short names of what a life analysis finds."""

from collections.abc import Sequence

from django.utils.text import get_text_list
from django.utils.translation import gettext as _
from django.utils.translation import gettext_lazy

from fmeca.core.formatting import format_percent, format_significant
from reliability.maths.advice import Advice
from reliability.maths.goodness_of_fit import GoodnessOfFit
from reliability.maths.lives import Ending, Life
from reliability.maths.trend import Direction, Trend

_HEADLINES = {
    Advice.DETERIORATING: gettext_lazy("It is deteriorating: its failures are coming faster."),
    Advice.IMPROVING: gettext_lazy("It is improving: its failures are coming more slowly."),
    Advice.REPLACE: gettext_lazy("It wears out, so restoring or replacing it on a schedule can help."),
    Advice.DO_NOT_REPLACE: gettext_lazy("Replacing it on a schedule is not expected to help."),
    Advice.UNKNOWN: gettext_lazy("The data cannot yet say whether replacing it on a schedule would help."),
}
_CONDITIONAL_HEADLINES = {
    Advice.REPLACE: gettext_lazy(
        "Only if %(condition)s: it wears out, so restoring or replacing it on a schedule can help."
    ),
    Advice.DO_NOT_REPLACE: gettext_lazy("Only if %(condition)s: replacing it on a schedule is not expected to help."),
}
_ADVICE_LABELS = {
    Advice.DETERIORATING: gettext_lazy("Deteriorating"),
    Advice.IMPROVING: gettext_lazy("Improving"),
    Advice.REPLACE: gettext_lazy("Replace on a schedule"),
    Advice.DO_NOT_REPLACE: gettext_lazy("Do not replace on a schedule"),
    Advice.UNKNOWN: gettext_lazy("Not known yet"),
}
_DIRECTIONS = {
    Direction.NONE: gettext_lazy("None found"),
    Direction.WORSENING: gettext_lazy("Getting worse"),
    Direction.IMPROVING: gettext_lazy("Getting better"),
}
_ENDINGS = {
    Ending.FAILURE: gettext_lazy("Failed"),
    Ending.RENEWAL: gettext_lazy("Renewed before it failed"),
    Ending.OTHER_REPAIR: gettext_lazy("Replaced in another repair"),
    Ending.RUNNING: gettext_lazy("Still running"),
}


def headline(advice: Advice, conditions: Sequence[str]) -> str:
    """`conditions` are what the advice takes for granted, and nobody has confirmed."""
    if conditions and advice in _CONDITIONAL_HEADLINES:
        return _CONDITIONAL_HEADLINES[advice] % {"condition": get_text_list(list(conditions), _("and"))}
    return str(_HEADLINES[advice])


def advice_label(advice: Advice) -> str:
    return str(_ADVICE_LABELS[advice])


def ending_label(ending: Ending) -> str:
    return str(_ENDINGS[ending])


def unit_label(life: Life, quantity: int) -> str:
    if quantity == 1:
        return ""
    return life.unit or _("Others (%(count)s)") % {"count": life.units}


def age_label(life: Life) -> str:
    hours = {"hours": format_significant(life.hours, 4)}
    return _("After %(hours)s h") % hours if life.from_new else _("After at least %(hours)s h") % hours


def use_label(life: Life) -> str:
    """What a life is to the fit."""
    if not life.from_new:
        return _("Left out: its age is not known")
    if not life.hours:
        return _("Left out: no running time")
    if life.is_within_a_day:
        return _("Failure on the same date, at a guessed age")
    return _("Failure") if life.failed else _("Suspension")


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


def interval_summary(target: float, age_at_target: float, best_age: float | None) -> str:
    figures = {"share": format_percent(target, _places(target)), "hours": format_significant(age_at_target)}
    sentence = _("%(share)s survive to %(hours)s operating hours.") % figures
    if not best_age:
        return sentence
    cheapest = _("It costs least to replace at %(hours)s.") % {"hours": f"{format_significant(best_age)} h"}
    return f"{sentence} {cheapest}"


def _places(share: float) -> int:
    """The decimals that its percentage needs, so that 0.9999 is not shown as 100%."""
    return len(f"{100 * share:.4f}".rstrip("0").partition(".")[2])


def replacement_advice(best_age: float | None, advice: Advice, has_costs: bool) -> str:
    """The cheapest age to replace at, or why there is none."""
    if best_age:
        return f"{format_significant(best_age, 4)} h"
    if advice == Advice.UNKNOWN:
        return _("None until wear-out is shown")
    if advice == Advice.REPLACE and not has_costs:
        return _("It needs the two costs")
    return _("None: scheduled replacement does not pay")


def goodness_verdict(goodness: GoodnessOfFit | None) -> str:
    if goodness is None or not goodness.is_tested:
        return _("Not tested")
    if goodness.is_rejected:
        return _("Rejected")
    return _("Accepted")


def trend_verdict(trend: Trend | None) -> str:
    if trend is None:
        return _("It needs four dated failures")
    if trend.is_explained_by_age:
        return _("None beyond what the parts' ages explain")
    if trend.is_in_doubt:
        return _("In doubt")
    return str(_DIRECTIONS[trend.direction])
