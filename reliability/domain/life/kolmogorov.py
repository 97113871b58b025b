"""The Kolmogorov-Smirnov test of a fit, at a chosen risk α of rejecting a true law."""

from dataclasses import dataclass
from enum import StrEnum

from django.utils.translation import gettext as _
from django.utils.translation import gettext_lazy

from fmeca.core.formatting import format_significant
from reliability.domain.life.results import LifeAnalysis
from reliability.maths.goodness_of_fit import critical_distance, least_p

ALPHAS = (0.20, 0.15, 0.10, 0.05, 0.01)
DEFAULT_ALPHA = 0.05


class Verdict(StrEnum):
    ACCEPTED = "accepted"
    REJECTED = "rejected"
    NOT_TESTED = "not_tested"


_LABELS = {
    Verdict.ACCEPTED: gettext_lazy("Accepted"),
    Verdict.REJECTED: gettext_lazy("Rejected"),
    Verdict.NOT_TESTED: gettext_lazy("Not tested"),
}


@dataclass(frozen=True)
class Outcome:
    verdict: Verdict
    #: Why it is not tested.
    reason: str = ""

    @property
    def label(self) -> str:
        return str(_LABELS[self.verdict])

    @property
    def is_rejected(self) -> bool:
        return self.verdict == Verdict.REJECTED

    @property
    def text(self) -> str:
        return f"{self.label}. {self.reason}" if self.reason else self.label


@dataclass(frozen=True)
class KolmogorovTest:
    alpha: float
    #: Failures and suspensions.
    size: int
    distance: float
    largest_gap: float
    #: None for a sample with suspensions.
    critical_value: float | None
    by_table: Outcome
    p: float | None
    by_simulation: Outcome


def _by_table(distance: float, critical_value: float | None) -> Outcome:
    if critical_value is None:
        return Outcome(Verdict.NOT_TESTED, _("There is no critical value for data with suspensions."))
    return Outcome(Verdict.REJECTED if distance > critical_value else Verdict.ACCEPTED)


def _by_simulation(p: float | None, least: float, alpha: float) -> Outcome:
    """A simulation that could not have rejected the fit does not accept it either."""
    if p is None:
        return Outcome(Verdict.NOT_TESTED, _("The simulation needs at least 4 failures, and at most 100,000 lives."))
    if least >= alpha:
        reason = _("So large a sample is simulated only a few times, and p cannot fall below %(least)s.")
        return Outcome(Verdict.NOT_TESTED, reason % {"least": format_significant(least)})
    return Outcome(Verdict.REJECTED if p < alpha else Verdict.ACCEPTED)


def kolmogorov_test(life: LifeAnalysis, alpha: float) -> KolmogorovTest | None:
    """Of a thorough analysis. None without an estimate, or without a failure to hold it against."""
    estimate = life.estimate
    if estimate is None or estimate.goodness is None:
        return None
    goodness = estimate.goodness
    sample = life.sample
    critical_value = critical_distance(sample.size, alpha) if sample.is_complete else None
    return KolmogorovTest(
        alpha=alpha,
        size=sample.size,
        distance=goodness.distance,
        largest_gap=goodness.largest_gap,
        critical_value=critical_value,
        by_table=_by_table(goodness.distance, critical_value),
        p=goodness.p,
        by_simulation=_by_simulation(goodness.p, least_p(estimate.distribution, sample), alpha),
    )


def notes_on_the_test() -> list[str]:
    return [
        _(
            "The largest gap to the plotting positions is not quite D. The test uses D, which is measured on both "
            "sides of each step of the observed curve."
        ),
        _(
            "The critical value holds only without suspensions, and for parameters that were not fitted to this data. "
            "It passes almost any that were."
        ),
        _("The advice goes by the simulated p at 0.05, whatever α is chosen."),
    ]
