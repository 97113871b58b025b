"""Everything that is said about one set of life data, as JSON. It needs no database."""

from dataclasses import asdict, dataclass
from typing import Any

from django.utils.translation import gettext as _

from fmeca.core.formatting import format_significant
from reliability.domain.life import wording
from reliability.maths import goodness_of_fit
from reliability.maths.bounds import Fit, fit, likelihood_bounds, mtbf_bounds
from reliability.maths.distributions import Law
from reliability.maths.estimators import NoEstimate
from reliability.maths.replacement import best_replacement_age
from reliability.maths.samples import Sample
from reliability.maths.trend import find_trend

FEW_FAILURES = 20


@dataclass(frozen=True)
class Choices:
    distribution: str = "weibull"
    method: str = "mle"
    positions: str = "benard"
    target_reliability: float = 0.9
    planned_cost: float | None = None
    failure_cost: float | None = None
    #: Parameters that were typed in take the place of a fit.
    typed: Law | None = None


@dataclass(frozen=True)
class Life:
    #: Without its zero times.
    sample: Sample
    law: Law | None
    fit: Fit | None
    data: dict[str, Any]


def _basics(whole: Sample, in_order: bool) -> dict[str, Any]:
    total, failures = whole.total_time, whole.failures
    trend = find_trend(whole) if in_order else None
    data: dict[str, Any] = {
        "failures": failures,
        "suspensions": whole.size - failures,
        "mtbf": total / failures if failures else None,
        "mtbf_bounds": mtbf_bounds(total, failures, failures == whole.size) if total else None,
        "trend": trend and asdict(trend) | {"direction": trend.direction},
        "parameters": None,
        "warnings": [],
    }
    if trend and trend.direction != "none":
        change = _("Failures are coming faster.") if trend.laplace > 0 else _("Failures are coming more slowly.")
        doubt = _("So these times are not one distribution, and the fit may mislead. Fit a shorter period.")
        data["warnings"].append(f"{change} {doubt}")
    return data


def _refusal(reason: str, data: dict[str, Any]) -> str:
    text = str(wording.REFUSALS[reason])
    if not data["failures"] and data["mtbf_bounds"]:
        bound = {"hours": format_significant(data["mtbf_bounds"][0], 6)}
        text += " " + _("The one-sided 90%% lower bound on MTBF is %(hours)s.") % bound
    return text


def _sureness(found: Fit, sample: Sample, choices: Choices, data: dict[str, Any]) -> None:
    law, warnings = found.law, data["warnings"]
    data["bounds"] = found.bounds
    if law.family == "exponential" and choices.method == "mle":
        data["bounds"] = {"mean": mtbf_bounds(sample.total_time, sample.failures, sample.failures == sample.size)}
    if law.family != choices.distribution:
        warnings.append(_("No three-parameter estimate exists with γ above 0, so this is the two-parameter fit."))
    if law.gamma:
        warnings.append(_("The bounds take γ as known, so they are too narrow."))
    if sample.failures == 1:
        warnings.append(_("There is a single failure, so the bounds are very wide."))
    elif sample.failures < FEW_FAILURES and law.family != "exponential":
        warnings.append(_("With fewer than 20 failures the bounds are narrower than they should be."))
    if sample.failures < FEW_FAILURES and choices.method == "mle" and law.family != "exponential":
        data["likelihood_bounds"] = likelihood_bounds(law, sample)


def _verdict(law: Law, sample: Sample, data: dict[str, Any]) -> None:
    """It always rests on a Weibull shape, since the other families assume their answer."""
    beta, bounds = law.parameters.get("beta"), (data["likelihood_bounds"] or data["bounds"] or {}).get("beta")
    if beta is None:
        other = analyse(sample, Choices(), thorough=False).data
        data |= {"pattern": other.get("pattern"), "verdict": other["verdict"]}
        return
    data["pattern"] = wording.pattern(beta, bounds)
    data["verdict"] = wording.verdict(data["pattern"], beta, bounds)
    if bounds and data["likelihood_bounds"]:
        data["verdict"] += " " + _("There are few failures, so these are likelihood-ratio bounds.")


def _goodness(law: Law, sample: Sample, choices: Choices, data: dict[str, Any]) -> None:
    p = goodness_of_fit.bootstrap(law, sample, None if choices.typed else choices.method, choices.positions)
    times, shares = sample.positions(choices.positions)
    data["goodness"] = {
        "d": goodness_of_fit.distance(law, sample),
        "table_value": goodness_of_fit.critical_distance(sample.size, 0.05) if sample.failures == sample.size else None,
        "largest_gap": float(abs(1 - law.reliability(times) - shares).max()),
        "p": p,
        "accepted": None if p is None else p >= 0.05,
    }
    data["aicc"] = goodness_of_fit.aicc_by_family(sample)
    if p is not None and p < 0.05:
        text = _(
            "This distribution does not fit the data (p = %(p)s). Try another. If none fits, two modes may be mixed."
        )
        data["warnings"].insert(0, text % {"p": format_significant(p, 2)})


def analyse(whole: Sample, choices: Choices, *, in_order: bool = False, thorough: bool = True) -> Life:
    """Where nothing can be estimated, `parameters` is None and `verdict` says why."""
    data, sample = _basics(whole, in_order), whole.where(whole.times > 0)
    try:
        found = None if choices.typed else fit(sample, choices.distribution, choices.method, choices.positions)
    except NoEstimate as reason:
        return Life(sample, None, None, data | {"verdict": _refusal(reason.args[0], data)})
    law = found.law if found else choices.typed
    assert law
    costs = choices.planned_cost, choices.failure_cost
    data |= {
        "distribution": law.family,
        "method": choices.method if found else "typed",
        "parameters": law.parameters,
        **dict.fromkeys(("bounds", "likelihood_bounds", "goodness", "aicc")),
        "mean_life": law.mean,
        "b10": float(law.age(0.9)),
        "target_reliability": choices.target_reliability,
        "age_at_target": float(law.age(choices.target_reliability)),
        "best_replacement_age": best_replacement_age(law, costs[0], costs[1]) if costs[0] and costs[1] else None,
    }
    if found:
        _sureness(found, sample, choices, data)
    if law.family == "normal" and law.reliability(0) < 0.99:
        data["warnings"].append(_("This normal distribution puts failures before time zero. Prefer another."))
    _verdict(law, sample, data)
    if thorough and sample.failures:
        _goodness(law, sample, choices, data)
    return Life(sample, law, found, data)
