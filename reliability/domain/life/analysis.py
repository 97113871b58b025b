"""Analysing one sample of lives: its fit, and the advice that the fit can bear. It needs no database."""

from collections.abc import Iterator
from dataclasses import replace
from functools import lru_cache

import numpy as np
from django.utils.translation import get_language
from django.utils.translation import gettext as _

from fmeca.core.formatting import format_significant
from reliability.domain.life import conclusions
from reliability.domain.life.estimates import estimate_from, has_narrow_bounds, is_rejected, with_details
from reliability.domain.life.results import TYPED, Conclusion, Estimate, FitOptions, LifeAnalysis
from reliability.maths.advice import MIN_FAILURES, Advice, shape_feigned_by_dates
from reliability.maths.bounds import mtbf_bounds
from reliability.maths.estimators import NoEstimate
from reliability.maths.intervals import MAX_CREDIBLE_YEARS
from reliability.maths.replacement import best_replacement_age
from reliability.maths.samples import Sample

#: A normal distribution gets a warning if less than this share survives to time zero.
_MIN_RELIABILITY_AT_ZERO = 0.99
#: An interval from fewer failures than this comes with its lower bound.
_HANDFUL = 7
_HOURS_IN_A_YEAR = 8760


def analyse(all_times: Sample, options: FitOptions, *, thorough: bool = True) -> LifeAnalysis:
    """Fits a distribution to the times, and draws the conclusions.

    Times of zero are left out of the fit, but count in MTBF = total time / failures.

    `thorough` adds what only a page shows. The advice is the same without it.
    """
    packed = np.array([all_times.times, all_times.failed, all_times.counts]).tobytes()
    return _cached_analysis(packed, all_times.day_length, options, thorough, get_language())


@lru_cache(256)
def _cached_analysis(
    packed: bytes, day_length: float, options: FitOptions, thorough: bool, language: str | None
) -> LifeAnalysis:
    """The sample comes as bytes, which can be hashed. The language is in the key because the result holds sentences."""
    times, failed, counts = np.frombuffer(packed).reshape(3, -1)
    all_times = Sample(times, failed, counts, day_length)
    sample = all_times.after(0)
    total_time = all_times.total_time
    failures = all_times.failures
    bounds_on_mtbf = mtbf_bounds(total_time, failures, all_times.is_complete) if total_time else None

    estimate: Estimate | None
    try:
        estimate, conclusion = _estimate_and_conclude(sample, options, thorough)
    except NoEstimate as error:
        estimate = None
        conclusion = conclusions.no_estimate(error.reason, sample, options, bounds_on_mtbf)

    return LifeAnalysis(
        options=options,
        sample=sample,
        failures=failures,
        suspensions=all_times.suspensions,
        mtbf=total_time / failures if failures else None,
        mtbf_bounds=bounds_on_mtbf,
        estimate=estimate,
        conclusion=conclusion,
        cautions=tuple(_cautions(estimate, sample, conclusion.advice)) if estimate else (),
        remarks=tuple(_remarks(estimate, sample, options.family)) if estimate and estimate.fit else (),
    )


def _estimate_and_conclude(sample: Sample, options: FitOptions, thorough: bool) -> tuple[Estimate, Conclusion]:
    estimate = estimate_from(sample, options)
    if thorough:
        estimate = with_details(estimate, sample, options)
    conclusion = _conclude(estimate, sample, options)
    if conclusion.advice == Advice.REPLACE:
        estimate = replace(estimate, best_replacement_age=_cheapest_age(estimate, options))
    return estimate, conclusion


def _conclude(estimate: Estimate, sample: Sample, options: FitOptions) -> Conclusion:
    if is_rejected(estimate, sample, options):
        return conclusions.rejected_fit(sample, options)
    if options.has_given_shape:
        return conclusions.from_given_shape(estimate.distribution.parameters["beta"], _own_weibull(estimate, sample))

    weibull = _own_weibull(estimate, sample)
    if weibull is None:
        return conclusions.too_few_failures(sample.failures)
    conclusion = conclusions.from_fitted_shape(weibull, sample.failures)
    if conclusion.advice == Advice.DO_NOT_REPLACE and _is_weibull_rejected(estimate, sample):
        return conclusions.no_weibull_shape()
    feigned = shape_feigned_by_dates(sample.day_length, sample.total_time / sample.failures)
    if conclusion.advice == Advice.REPLACE and weibull.bounds.low <= feigned:
        return conclusions.no_times_of_day()
    return conclusion


def _is_weibull_rejected(estimate: Estimate, sample: Sample) -> bool:
    """Where another family was chosen and fits. A mixture bends β down, so it can hide wear-out but not feign it."""
    if estimate.distribution.family == "weibull":
        return False
    return is_rejected(estimate_from(sample, FitOptions()), sample, FitOptions())


def _own_weibull(estimate: Estimate, sample: Sample) -> conclusions.Shape | None:
    """Advice rests on the shape of a two-parameter Weibull, since each other family assumes its pattern of failure."""
    if sample.failures < MIN_FAILURES:
        return None
    if estimate.conditional_bounds is None:
        try:
            estimate = estimate_from(sample, FitOptions())
        except NoEstimate:
            return None
    assert estimate.conditional_bounds
    return conclusions.Shape(estimate.distribution.parameters["beta"], estimate.conditional_bounds["beta"])


def _cheapest_age(estimate: Estimate, options: FitOptions) -> float | None:
    if options.planned_cost and options.failure_cost:
        return best_replacement_age(estimate.distribution, options.planned_cost, options.failure_cost)
    return None


def _cautions(estimate: Estimate, sample: Sample, advice: Advice) -> Iterator[str]:
    if advice != Advice.REPLACE:
        return
    interval = max(estimate.age_at_target, estimate.best_replacement_age or 0)
    if estimate.method == TYPED:
        if interval > MAX_CREDIBLE_YEARS * _HOURS_IN_A_YEAR:
            text = _("These parameters give an interval of %(years)s years of running. Check that η is in hours.")
            yield text % {"years": format_significant(interval / _HOURS_IN_A_YEAR)}
        return
    longest = float(sample.times.max())
    if interval > longest:
        text = _("No life was seen beyond %(hours)s h, so a longer interval is a guess. Move towards it in steps.")
        yield text % {"hours": format_significant(longest)}
    if estimate.fit and estimate.b10_bounds and sample.failures < _HANDFUL:
        text = _("This rests on a handful of failures. One in ten may fail as early as %(hours)s h.")
        yield text % {"hours": format_significant(estimate.b10_bounds.low)}


def _remarks(estimate: Estimate, sample: Sample, family_asked_for: str) -> Iterator[str]:
    distribution = estimate.distribution
    if distribution.family != family_asked_for:
        yield _("No three-parameter estimate exists with γ above 0, so this is the two-parameter fit.")
    if distribution.gamma:
        yield _("The bounds take γ as known, so they are too narrow.")
    if sample.failures == 1:
        yield _("There is a single failure, so the bounds are very wide.")
    elif estimate.conditional and has_narrow_bounds(estimate, sample):
        yield _("With fewer than 20 failures the estimates are rough. Go by their bounds.")
    elif has_narrow_bounds(estimate, sample):
        yield _("With fewer than 20 failures the bounds are narrower than they should be.")
    if distribution.family == "normal" and distribution.reliability(0) < _MIN_RELIABILITY_AT_ZERO:
        yield _("This normal distribution puts failures before time zero. Prefer another.")
