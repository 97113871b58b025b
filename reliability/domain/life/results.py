"""What a life analysis is asked, and what it finds."""

from dataclasses import dataclass, replace

from reliability.domain.life import wording
from reliability.maths.bounds import Bounds, MtbfBounds
from reliability.maths.distributions import Distribution
from reliability.maths.fitting import Fit
from reliability.maths.goodness_of_fit import GoodnessOfFit
from reliability.maths.patterns import FailurePattern
from reliability.maths.samples import Sample
from reliability.maths.trend import Trend


@dataclass(frozen=True)
class FitOptions:
    family: str = "weibull"
    method: str = "mle"
    positions: str = "benard"
    target_reliability: float = 0.9
    planned_cost: float | None = None
    failure_cost: float | None = None
    #: Parameters that were typed in take the place of a fit.
    typed_in: Distribution | None = None


@dataclass(frozen=True)
class Parameter:
    name: str
    value: float
    bounds: Bounds | None
    likelihood_bounds: Bounds | None

    @property
    def label(self) -> str:
        return wording.parameter_label(self.name)

    @property
    def is_in_use(self) -> bool:
        """Whether the parameter counts. A γ of 0 only says that the Weibull has two parameters."""
        return self.name != "gamma" or self.value != 0


@dataclass(frozen=True)
class Estimate:
    """A distribution, how sure it is, and the ages that follow from it. Ages are in operating hours."""

    distribution: Distribution
    #: None for parameters that were typed in, which have no bounds either.
    fit: Fit | None
    #: The 90% bounds, by the parameter's name.
    bounds: dict[str, Bounds] | None
    #: Only for a fit by maximum likelihood to few failures.
    likelihood_bounds: dict[str, Bounds] | None
    #: These two are only in a thorough analysis. The AICc is by family, best first.
    goodness: GoodnessOfFit | None
    aicc: dict[str, float] | None
    mean_life: float
    #: The age by which one in ten has failed.
    b10: float
    age_at_target: float
    #: None without the two costs, and where scheduled replacement does not pay.
    best_replacement_age: float | None

    @property
    def parameters(self) -> list[Parameter]:
        bounds = self.bounds or {}
        likelihood_bounds = self.likelihood_bounds or {}
        return [
            Parameter(name, value, bounds.get(name), likelihood_bounds.get(name))
            for name, value in self.distribution.parameters.items()
        ]

    @property
    def goodness_verdict(self) -> str:
        return wording.goodness_verdict(self.goodness)


@dataclass(frozen=True)
class LifeAnalysis:
    options: FitOptions
    #: What was fitted. It has no times of zero, which the counts and the MTBF do include.
    sample: Sample
    failures: int
    suspensions: int
    mtbf: float | None
    mtbf_bounds: MtbfBounds | None
    trend: Trend | None
    #: None where nothing can be estimated. The verdict then says why.
    estimate: Estimate | None
    #: None where the data gives no Weibull shape.
    pattern: FailurePattern | None
    verdict: str
    warnings: tuple[str, ...]

    @property
    def replacement_advice(self) -> str:
        best_age = self.estimate.best_replacement_age if self.estimate else None
        return wording.replacement_advice(best_age, self.pattern, has_costs=bool(self.options.planned_cost))

    @property
    def trend_verdict(self) -> str:
        return wording.trend_verdict(self.trend)

    def with_warning(self, warning: str) -> "LifeAnalysis":
        return replace(self, warnings=(*self.warnings, warning))

    def to_json(self) -> dict[str, object]:
        """The analysis as the API and `fmeca lifefit` give it, and as revisions store it."""
        estimate = self.estimate
        data: dict[str, object] = {
            "failures": self.failures,
            "suspensions": self.suspensions,
            "mtbf": self.mtbf,
            "mtbf_bounds": list(self.mtbf_bounds) if self.mtbf_bounds else None,
            "trend": self.trend.to_json() if self.trend else None,
            "parameters": estimate.distribution.parameters if estimate else None,
            "warnings": list(self.warnings),
        }
        if estimate:
            data |= {
                "distribution": estimate.distribution.family,
                "method": self.options.method if estimate.fit else "typed",
                "bounds": _bounds_to_json(estimate.bounds),
                "likelihood_bounds": _bounds_to_json(estimate.likelihood_bounds),
                "goodness": estimate.goodness.to_json() if estimate.goodness else None,
                "aicc": estimate.aicc,
                "mean_life": estimate.mean_life,
                "b10": estimate.b10,
                "target_reliability": self.options.target_reliability,
                "age_at_target": estimate.age_at_target,
                "best_replacement_age": estimate.best_replacement_age,
                "pattern": self.pattern.value if self.pattern else None,
            }
        data["verdict"] = self.verdict
        return data


def _bounds_to_json(bounds_by_name: dict[str, Bounds] | None) -> dict[str, list[float]] | None:
    if bounds_by_name is None:
        return None
    return {name: bounds.to_json() for name, bounds in bounds_by_name.items()}
