"""What a fit means, in plain words."""

from typing import Any

from django.utils.translation import gettext as _
from django.utils.translation import gettext_lazy

from fmeca.core.formatting import format_significant

REFUSALS = {
    "no_failures": gettext_lazy(
        "There is no time to failure, so nothing can be fitted. "
        "A fit needs dated stops, or a list of times: totals are not enough."
    ),
    "no_spread": gettext_lazy(
        "No finite estimate exists: every failure is at one time, and no unit is known to have lasted longer."
    ),
    "one_point": gettext_lazy("Rank regression needs failures at two different times at least."),
    "meaningless": gettext_lazy("These times give no meaningful estimate: they are too few, or too far apart."),
}


def pattern(beta: float, bounds: Any) -> str:
    """Bounds that include 1 leave random failure standing."""
    low, high = bounds or (beta, beta)
    return "wear_out" if low > 1 else "early" if high < 1 else "random"


def verdict(kind: str, beta: float, bounds: Any) -> str:
    meaning = {
        "early": _(
            "Failures are most likely soon after a repair, so replacing on a schedule would add failures. "
            "Look at fitting, parts and start-up instead."
        ),
        "random": _(
            "The data shows no wear-out: failures look random, so replacing on a schedule is not expected to help. "
            "Monitor its condition, or remove the cause."
        ),
        "wear_out": _("Failures become more likely with age, so restoring or replacing it on a schedule can help."),
    }[kind]
    words = {"beta": format_significant(beta)}
    if not bounds:
        return f"{meaning} {_('The shape β, %(beta)s, was typed in, so it has no bounds.') % words}"
    words |= {"low": format_significant(bounds[0]), "high": format_significant(bounds[1])}
    parts = [meaning, _("The Weibull shape β is %(beta)s, with 90%% bounds from %(low)s to %(high)s.") % words]
    if kind == "random":
        parts.append(_("Those bounds include 1."))
    elif 1.5 <= beta <= 2.5:
        parts.append(_("Such a shape suggests fatigue."))
    elif 3 <= beta <= 4:
        parts.append(_("Such a shape suggests wear or corrosion."))
    return " ".join(parts)
