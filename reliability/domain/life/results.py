"""What a life analysis is asked, and what it finds."""

from dataclasses import dataclass, field, replace
from enum import StrEnum

from reliability.domain.life import wording
from reliability.maths.advice import MIN_FAILURES, Advice
from reliability.maths.bounds import Bounds, MtbfBounds
from reliability.maths.conditional import Conditional
from reliability.maths.distributions import Distribution
from reliability.maths.fitting import Fit
from reliability.maths.goodness_of_fit import GoodnessOfFit
from reliability.maths.lives import History
from reliability.maths.patterns import FailurePattern
from reliability.maths.samples import Sample
from reliability.maths.trend import Outlook, Trend
from reliability.models.log import DEFAULT_TARGET

#: Beside the methods that fit: parameters that were typed in.
TYPED = "typed"


@dataclass(frozen=True)
class FitOptions:
    family: str = "weibull"
    method: str = "mle"
    positions: str = "benard"
    target_reliability: float = DEFAULT_TARGET
    planned_cost: float | None = None
    failure_cost: float | None = None
    #: Parameters that were typed in take the place of a fit.
    typed_in: Distribution | None = None
    #: A Weibull shape that is taken as known, so that only the scale is fitted.
    known_beta: float | None = None

    @property
    def has_given_shape(self) -> bool:
        return bool(self.typed_in or self.known_beta)


@dataclass(frozen=True)
class Parameter:
    name: str
    value: float
    #: The bounds to go by, and then each kind that is known.
    best_bounds: Bounds | None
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
    #: One of the methods that fit, `known_shape.METHOD` or `TYPED`.
    method: str
    mean_life: float
    #: The age by which one in ten has failed.
    b10: float
    age_at_target: float
    #: Only where the advice is to replace, the two costs are given, and some age is cheaper than running to failure.
    best_replacement_age: float | None = None

    #: None where the shape was given.
    fit: Fit | None = None
    #: Only for a two-parameter Weibull that was fitted to two failures or more.
    conditional: Conditional | None = None
    #: The 90% bounds, by the parameter's name: from the Fisher matrix or chi-square, and from `conditional`.
    bounds: dict[str, Bounds] | None = None
    conditional_bounds: dict[str, Bounds] | None = None
    b10_bounds: Bounds | None = None

    #: These three are only in a thorough analysis. The likelihood bounds are for few failures, and the AICc is by
    #: family, best first.
    likelihood_bounds: dict[str, Bounds] | None = None
    goodness: GoodnessOfFit | None = None
    aicc: dict[str, float] | None = None

    @property
    def parameters(self) -> list[Parameter]:
        bounds = self.bounds or {}
        likelihood_bounds = self.likelihood_bounds or {}
        best = bounds | likelihood_bounds | (self.conditional_bounds or {})
        return [
            Parameter(name, value, best.get(name), bounds.get(name), likelihood_bounds.get(name))
            for name, value in self.distribution.parameters.items()
        ]

    @property
    def goodness_verdict(self) -> str:
        return wording.goodness_verdict(self.goodness)


class Doubt(StrEnum):
    """Why the advice is `unknown`."""

    FEW_FAILURES = "few_failures"
    REJECTED_FIT = "rejected_fit"
    POSSIBLE_TREND = "possible_trend"
    TREND_NOT_RULED_OUT = "trend_not_ruled_out"
    FIRST_FAILURES = "first_failures"
    NO_TIMES_OF_DAY = "no_times_of_day"
    NO_POSITIONS = "no_positions"
    UNPLACED_RENEWALS = "unplaced_renewals"
    FOUND_AT_TESTS = "found_at_tests"
    UNLIKE_UNITS = "unlike_units"
    UNSEEN_UNITS = "unseen_units"
    PLANNED_WORK = "planned_work"
    MIXED_MODES = "mixed_modes"
    UNNAMED_FAILURES = "unnamed_failures"


_DOUBTS_OF_A_TREND = (Doubt.POSSIBLE_TREND, Doubt.TREND_NOT_RULED_OUT, Doubt.FIRST_FAILURES)


@dataclass(frozen=True)
class Conclusion:
    advice: Advice
    #: What the data shows.
    finding: str
    #: Only for `unknown`: why, and what would settle it.
    doubt: Doubt | None = None
    to_settle: str = ""
    #: None where the data gives no Weibull shape to go by.
    pattern: FailurePattern | None = None

    @classmethod
    def unknown(cls, doubt: Doubt, finding: str, to_settle: str) -> "Conclusion":
        return cls(Advice.UNKNOWN, finding, doubt, to_settle)

    @property
    def label(self) -> str:
        return wording.advice_label(self.advice)

    @property
    def advice_on_wear(self) -> Advice:
        """What the lives alone advise, even if a trend is not ruled out."""
        if self.doubt == Doubt.TREND_NOT_RULED_OUT:
            return Advice.DO_NOT_REPLACE
        return self.advice

    @property
    def needs_more_failures(self) -> bool:
        return self.doubt in (Doubt.FEW_FAILURES, Doubt.TREND_NOT_RULED_OUT)

    @property
    def is_settled_by_a_question(self) -> bool:
        return self.doubt in (Doubt.PLANNED_WORK, Doubt.UNSEEN_UNITS)

    @property
    def is_settled_in_the_log(self) -> bool:
        return self.doubt in (Doubt.NO_POSITIONS, Doubt.UNPLACED_RENEWALS, Doubt.UNNAMED_FAILURES)


@dataclass(frozen=True)
class Question:
    """An assumption that nobody has confirmed, and whose answer would change the advice or its interval."""

    #: The field of the element, or of its life study, that answers it.
    setting: str
    text: str
    #: What the advice takes for granted meanwhile. Empty where the answer could change only its figures.
    condition: str = ""

    @property
    def is_yes_or_no(self) -> bool:
        return self.setting in ("planned_work_renews", "repair_renews_element", "renewals_cover_all_units")


@dataclass(frozen=True)
class LifeAnalysis:
    options: FitOptions
    #: What was fitted. It has no times of zero, which the counts and the MTBF do include.
    sample: Sample
    failures: int
    suspensions: int
    mtbf: float | None
    mtbf_bounds: MtbfBounds | None
    #: None where nothing can be estimated, or where the times are not the lives of one law. The conclusion says why.
    estimate: Estimate | None
    conclusion: Conclusion
    #: Gaps in the data that could make an interval too long. A task repeats these.
    cautions: tuple[str, ...] = ()
    #: On how the fit was made.
    remarks: tuple[str, ...] = ()

    #: The fit of times that are not the lives of one law. Its parameters are on record, but no age may come from it.
    set_aside: Estimate | None = None
    #: These are only for dated stops.
    history: History | None = field(default=None, repr=False)
    trend: Trend | None = None
    outlook: Outlook | None = None
    questions: tuple[Question, ...] = ()

    @property
    def advice(self) -> Advice:
        return self.conclusion.advice

    @property
    def warnings(self) -> tuple[str, ...]:
        return self.cautions + self.remarks

    @property
    def headline(self) -> str:
        return wording.headline(self.advice, [question.condition for question in self.questions if question.condition])

    @property
    def verdict(self) -> str:
        """The whole conclusion, as one paragraph."""
        conclusion = self.conclusion
        return " ".join(filter(None, [self.headline, conclusion.finding, conclusion.to_settle]))

    @property
    def interval_summary(self) -> str:
        """The age to act at, for the first line of a page."""
        if self.advice != Advice.REPLACE or self.estimate is None:
            return ""
        estimate = self.estimate
        return wording.interval_summary(
            self.options.target_reliability, estimate.age_at_target, estimate.best_replacement_age
        )

    @property
    def is_fit_rejected(self) -> bool:
        return self.conclusion.doubt == Doubt.REJECTED_FIT

    @property
    def gives_ages(self) -> bool:
        """Whether B10 and the like mean anything. A fit that is rejected, or of a life or two, is only drawn."""
        if self.estimate is None or self.is_fit_rejected:
            return False
        return self.options.has_given_shape or self.sample.failures >= MIN_FAILURES

    @property
    def turns_on_trend(self) -> bool:
        return bool(self.outlook) or self.conclusion.doubt in _DOUBTS_OF_A_TREND

    @property
    def can_be_refitted(self) -> bool:
        """Whether another way of fitting could change what is shown."""
        if self.options.typed_in:
            return False
        return bool(self.estimate or (self.sample.size and self.conclusion.doubt == Doubt.FEW_FAILURES))

    @property
    def replacement_advice(self) -> str:
        best_age = self.estimate.best_replacement_age if self.estimate else None
        return wording.replacement_advice(best_age, self.advice, has_costs=bool(self.options.planned_cost))

    @property
    def trend_verdict(self) -> str:
        return wording.trend_verdict(self.trend)

    def with_caution(self, text: str) -> "LifeAnalysis":
        return replace(self, cautions=(*self.cautions, text))

    def with_remark(self, text: str) -> "LifeAnalysis":
        return replace(self, remarks=(*self.remarks, text))

    def with_question(self, setting: str, text: str, condition: str = "") -> "LifeAnalysis":
        return replace(self, questions=(*self.questions, Question(setting, text, condition)))

    def overruled_by(self, conclusion: Conclusion) -> "LifeAnalysis":
        """Sets the fit aside, with its warnings, because these times are not the lives of one law."""
        set_aside = self.estimate or self.set_aside
        return replace(
            self, conclusion=conclusion, estimate=None, set_aside=set_aside, cautions=(), remarks=(), questions=()
        )
