"""The life data of an element or a failure mode, from the database."""

from collections.abc import Mapping
from dataclasses import dataclass
from functools import lru_cache

import numpy as np
from django.utils.translation import get_language
from django.utils.translation import gettext as _

from fmeca.models import Element, FailureMode
from reliability.domain.downtime.figures import Figures, elements_of
from reliability.domain.life.analysis import analyse
from reliability.domain.life.results import FitOptions, LifeAnalysis
from reliability.domain.period import period_of
from reliability.domain.plant_time import from_epoch_hours, to_epoch_hours
from reliability.domain.stops import stops_by_element
from reliability.maths.distributions import Distribution
from reliability.maths.samples import Sample, SampleRow
from reliability.maths.stops import times_between_failures
from reliability.models import LifeStudy, Lifetime, Log
from reliability.models.log import DEFAULT_TARGET

_MAX_ZEROS_NAMED = 5


@dataclass(frozen=True)
class _Times:
    rows: list[SampleRow]
    #: Whether they are one machine's, in their order. A list may be sorted, or be of many machines.
    in_order: bool
    #: How a person can find each time that is zero.
    zero_names: list[str]


def elements_by_failures(log: Log) -> list[tuple[Element, Figures | None]]:
    """The system's elements, in order of the failure data that they have.

    First the elements that have a list of times, then those in the log, the most failures first, then the rest.
    """
    logged = dict(elements_of(log))
    ranked = sorted(logged, key=lambda element: (not logged[element].listed_failures, -logged[element].failures))
    active = log.system.elements.filter(archived_at=None).select_related("subset")
    unlogged = [element for element in active if element not in logged]
    return [(element, logged.get(element)) for element in [*ranked, *unlogged]]


def study_of(element: Element, mode: FailureMode | None) -> LifeStudy:
    """The saved study, or else an unsaved one with the default settings."""
    saved = LifeStudy.objects.filter(element=element, failure_mode=mode).first()
    return saved or LifeStudy(system_id=element.system_id, element=element, failure_mode=mode)


def life_analysis_of(
    log: Log,
    element: Element,
    mode: FailureMode | None = None,
    *,
    thorough: bool = True,
    overrides: Mapping[str, str] | None = None,
) -> LifeAnalysis:
    """The life analysis of an element, or of one of its failure modes.

    `overrides` replaces the study's distribution, method or positions, for this once.
    """
    options = _fit_options(study_of(element, mode), overrides or {})
    mode_id = mode.pk if mode else None
    times = _listed_times(element, mode_id) or _logged_times(log, element, mode_id)

    packed_rows = np.array(times.rows, float).tobytes()
    analysis = _cached_analysis(packed_rows, options, times.in_order, thorough, get_language())
    if times.zero_names:
        return analysis.with_warning(_zero_warning(times.zero_names))
    return analysis


def life_analysis_for_mode(log: Log, mode: FailureMode) -> LifeAnalysis:
    """The failure mode's own life analysis, if that gives an estimate, and otherwise its element's."""
    analysis = life_analysis_of(log, mode.element, mode, thorough=False)
    if analysis.estimate:
        return analysis
    return life_analysis_of(log, mode.element, thorough=False)


def _fit_options(study: LifeStudy, overrides: Mapping[str, str]) -> FitOptions:
    typed_in = None
    if study.beta and study.eta:
        typed_in = Distribution.weibull(study.beta, study.eta, study.gamma or 0)
    return FitOptions(
        family=overrides.get("distribution", study.distribution),
        method=overrides.get("method", study.method),
        positions=overrides.get("positions", study.positions),
        target_reliability=study.target_reliability or DEFAULT_TARGET,
        planned_cost=study.planned_cost,
        failure_cost=study.failure_cost,
        typed_in=typed_in,
    )


def _listed_times(element: Element, mode_id: int | None) -> _Times | None:
    """From a plain list of times, if the element has one. For one mode, the other failures are suspensions."""
    lifetimes = Lifetime.objects.filter(element=element).values_list("hours", "failed", "count", "failure_mode")
    rows = []
    zero_names = []
    for place, (hours, failed, count, failed_mode_id) in enumerate(lifetimes, start=1):
        is_of_this_mode = mode_id is None or failed_mode_id == mode_id
        rows.append((hours, failed and is_of_this_mode, count))
        if hours == 0:
            zero_names.append(_("number %(place)s of the list") % {"place": place})
    if not rows:
        return None
    return _Times(rows, in_order=False, zero_names=zero_names)


def _logged_times(log: Log, element: Element, mode_id: int | None) -> _Times:
    """The operating hours between the element's dated stops."""
    stops = stops_by_element(log, element=element).get(element.pk, [])
    period = period_of(log)
    rows = []
    if period:
        rows = times_between_failures(stops, to_epoch_hours(period.end), period.operating_share, mode_id)

    # Each time is named by the date of the stop that ends it.
    zero_names = [
        f"{from_epoch_hours(stop.start):%Y-%m-%d}"
        for stop, (hours, _failed, _count) in zip(stops[1:], rows, strict=False)
        if hours == 0
    ]
    return _Times(rows, in_order=True, zero_names=zero_names)


@lru_cache(64)
def _cached_analysis(
    packed_rows: bytes, options: FitOptions, in_order: bool, thorough: bool, language: str | None
) -> LifeAnalysis:
    """The rows come as bytes, which can be hashed. The language is in the key because the analysis holds sentences."""
    sample = Sample.of(np.frombuffer(packed_rows).reshape(-1, 3))
    return analyse(sample, options, in_order=in_order, thorough=thorough)


def _zero_warning(zero_names: list[str]) -> str:
    names = ", ".join(zero_names[:_MAX_ZEROS_NAMED])
    if len(zero_names) > _MAX_ZEROS_NAMED:
        names += "…"
    return _("Times of zero are left out of the fit, but count in MTBF: %(names)s.") % {"names": names}
