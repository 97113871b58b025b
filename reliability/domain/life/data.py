"""The life data of an element or a failure mode, from the database."""

from dataclasses import replace
from functools import lru_cache
from typing import Any

import numpy as np
from django.utils.translation import get_language
from django.utils.translation import gettext as _

from fmeca.models import Element, FailureMode
from reliability.domain.life.analysis import Choices, Life, analyse
from reliability.domain.stops import from_epoch_hours, period_of, stops_by_element, to_epoch_hours
from reliability.maths.distributions import Law
from reliability.maths.samples import Sample
from reliability.maths.stops import times_between_failures
from reliability.models import LifeStudy, Lifetime, Log

_NAMED = 5


def study_of(element: Element, mode: FailureMode | None) -> LifeStudy:
    about = {"element": element, "failure_mode": mode}
    return LifeStudy.objects.filter(**about).first() or LifeStudy(system_id=element.system_id, **about)


def _rows(log: Log, element: Element, mode: int | None) -> tuple[list[tuple[float, bool, int]], bool, list[str]]:
    """The times, whether they are in their order, and the names of those that are zero."""
    listed = Lifetime.objects.filter(element=element).values_list("hours", "failed", "count", "failure_mode")
    if rows := [(hours, failed and mode in (None, own), count) for hours, failed, count, own in listed]:
        zeros = [_("number %(place)s of the list") % {"place": n} for n, row in enumerate(rows, 1) if not row[0]]
        return rows, False, zeros  # a list may be sorted, or be of many machines
    stops, period = stops_by_element(log, element=element).get(element.pk, []), period_of(log)
    rows = times_between_failures(stops, to_epoch_hours(period.end), period.operating_share, mode) if period else []
    return (
        rows,
        True,
        [f"{from_epoch_hours(s.start):%Y-%m-%d}" for s, row in zip(stops[1:], rows, strict=False) if not row[0]],
    )


@lru_cache(64)
def _analysed(rows: bytes, choices: Choices, in_order: bool, thorough: bool, language: str | None) -> Life:
    return analyse(Sample.of(np.frombuffer(rows).reshape(-1, 3)), choices, in_order=in_order, thorough=thorough)


def life_of(log: Log, element: Element, mode: FailureMode | None = None, thorough: bool = True, **trying: Any) -> Life:
    """`trying` replaces the saved distribution, method or positions, for this once."""
    study = study_of(element, mode)
    typed = Law.weibull(study.beta, study.eta, study.gamma or 0) if study.beta and study.eta else None
    costs = study.planned_cost, study.failure_cost
    choices = Choices(study.distribution, study.method, study.positions, study.target_reliability, *costs, typed)
    rows, in_order, zeros = _rows(log, element, mode.pk if mode else None)
    life = _analysed(np.array(rows, float).tobytes(), replace(choices, **trying), in_order, thorough, get_language())
    names = ", ".join(zeros[:_NAMED]) + ("…" if len(zeros) > _NAMED else "")
    said = (
        [_("Times of zero are left out of the fit, but count in MTBF: %(names)s.") % {"names": names}] if zeros else []
    )
    return replace(life, data=life.data | {"warnings": [*life.data["warnings"], *said]})


def life_for_mode(log: Log, mode: FailureMode) -> Life:
    """Its own, if that gives an estimate, and otherwise its element's."""
    own = life_of(log, mode.element, mode, thorough=False)
    return own if own.law else life_of(log, mode.element, thorough=False)
