"""Analysing one set of life data. It needs no database."""

from collections.abc import Iterator
from typing import NamedTuple

from django.utils.translation import gettext as _

from reliability.domain.life import wording
from reliability.domain.life.results import Estimate, FitOptions, LifeAnalysis
from reliability.maths import goodness_of_fit
from reliability.maths.bounds import Bounds, likelihood_bounds, mean_life_bounds, mtbf_bounds
from reliability.maths.distributions import Distribution
from reliability.maths.estimators import NoEstimate
from reliability.maths.fitting import Fit, fit
from reliability.maths.patterns import FailurePattern, failure_pattern
from reliability.maths.replacement import best_replacement_age
from reliability.maths.samples import Sample
from reliability.maths.trend import Direction, Trend, find_trend

#: With fewer failures than this, the Fisher matrix gives bounds that are too narrow.
FEW_FAILURES = 20
_B10_RELIABILITY = 0.9
#: A normal distribution gets a warning if less than this share survives to time zero.
_MIN_RELIABILITY_AT_ZERO = 0.99


class _Conclusion(NamedTuple):
    pattern: FailurePattern | None
    verdict: str


def analyse(all_times: Sample, options: FitOptions, *, in_order: bool = False, thorough: bool = True) -> LifeAnalysis:
    """Fits a distribution to the times, and draws the conclusions.

    Times of zero are left out of the fit, but count in MTBF = total time / failures.

    `in_order` says that the times are one machine's, in their order, so that they can be tested for a trend.
    `thorough` adds the slow part: the goodness of fit and the comparison of families.
    """
    sample = all_times.after(0)
    total_time = all_times.total_time
    failures = all_times.failures
    bounds_on_mtbf = mtbf_bounds(total_time, failures, all_times.is_complete) if total_time else None
    trend = find_trend(all_times) if in_order else None

    try:
        estimate = _estimate(sample, options, thorough)
        conclusion = _conclude(estimate, sample)
    except NoEstimate as error:
        estimate = None
        conclusion = _Conclusion(pattern=None, verdict=wording.no_estimate_verdict(error.reason, bounds_on_mtbf))

    return LifeAnalysis(
        options=options,
        sample=sample,
        failures=failures,
        suspensions=all_times.suspensions,
        mtbf=total_time / failures if failures else None,
        mtbf_bounds=bounds_on_mtbf,
        trend=trend,
        estimate=estimate,
        pattern=conclusion.pattern,
        verdict=conclusion.verdict,
        warnings=tuple(_warnings(estimate, trend, sample, options)),
    )


def _estimate(sample: Sample, options: FitOptions, thorough: bool) -> Estimate:
    if options.typed_in:
        fitted = None
        distribution = options.typed_in
    else:
        fitted = fit(sample, options.family, options.method, options.positions)
        distribution = fitted.distribution

    goodness = None
    aicc = None
    if thorough and sample.failures:
        method = options.method if fitted else None
        goodness = goodness_of_fit.assess(distribution, sample, method, options.positions)
        aicc = goodness_of_fit.aicc_by_family(sample)

    return Estimate(
        distribution=distribution,
        fit=fitted,
        bounds=_bounds(fitted, sample, options.method) if fitted else None,
        likelihood_bounds=_small_sample_bounds(distribution, sample, options.method) if fitted else None,
        goodness=goodness,
        aicc=aicc,
        mean_life=distribution.mean,
        b10=float(distribution.age(_B10_RELIABILITY)),
        age_at_target=float(distribution.age(options.target_reliability)),
        best_replacement_age=_cheapest_age(distribution, options),
    )


def _bounds(fitted: Fit, sample: Sample, method: str) -> dict[str, Bounds]:
    """From the Fisher matrix, but for the most likely exponential mean, whose bounds are known exactly."""
    if fitted.distribution.family == "exponential" and method == "mle":
        return {"mean": mean_life_bounds(sample.total_time, sample.failures, sample.is_complete)}
    return fitted.bounds


def _has_narrow_bounds(distribution: Distribution, sample: Sample) -> bool:
    return sample.failures < FEW_FAILURES and distribution.family != "exponential"


def _small_sample_bounds(distribution: Distribution, sample: Sample, method: str) -> dict[str, Bounds] | None:
    if method == "mle" and _has_narrow_bounds(distribution, sample):
        return likelihood_bounds(distribution, sample)
    return None


def _cheapest_age(distribution: Distribution, options: FitOptions) -> float | None:
    if options.planned_cost and options.failure_cost:
        return best_replacement_age(distribution, options.planned_cost, options.failure_cost)
    return None


def _conclude(estimate: Estimate, sample: Sample) -> _Conclusion:
    """The conclusion always rests on a Weibull shape, since each other family assumes its pattern of failure."""
    beta = estimate.distribution.parameters.get("beta")
    if beta is None:
        as_weibull = analyse(sample, FitOptions(), thorough=False)
        return _Conclusion(as_weibull.pattern, as_weibull.verdict)

    best_bounds = estimate.likelihood_bounds or estimate.bounds
    beta_bounds = best_bounds["beta"] if best_bounds else None
    pattern = failure_pattern(beta, beta_bounds)
    verdict = wording.shape_verdict(pattern, beta, beta_bounds, by_likelihood_ratio=bool(estimate.likelihood_bounds))
    return _Conclusion(pattern, verdict)


def _warnings(estimate: Estimate | None, trend: Trend | None, sample: Sample, options: FitOptions) -> Iterator[str]:
    """The gravest come first."""
    if estimate and estimate.goodness and estimate.goodness.is_rejected:
        yield wording.rejection_warning(estimate.goodness)
    if trend and trend.direction != Direction.NONE:
        yield wording.trend_warning(trend)
    if estimate and estimate.fit:
        yield from _fit_warnings(estimate.distribution, sample, options.family)


def _fit_warnings(distribution: Distribution, sample: Sample, family_asked_for: str) -> Iterator[str]:
    if distribution.family != family_asked_for:
        yield _("No three-parameter estimate exists with γ above 0, so this is the two-parameter fit.")
    if distribution.gamma:
        yield _("The bounds take γ as known, so they are too narrow.")
    if sample.failures == 1:
        yield _("There is a single failure, so the bounds are very wide.")
    elif _has_narrow_bounds(distribution, sample):
        yield _("With fewer than 20 failures the bounds are narrower than they should be.")
    if distribution.family == "normal" and distribution.reliability(0) < _MIN_RELIABILITY_AT_ZERO:
        yield _("This normal distribution puts failures before time zero. Prefer another.")
