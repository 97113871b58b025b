"""Why a failure mode has the scores that it has."""

from collections.abc import Sequence
from dataclasses import dataclass
from decimal import Decimal

from fmeca.domain.rulebases import wording
from fmeca.domain.scoring.inputs import scales_of
from fmeca.methods.maths.action_priority import bands
from fmeca.methods.maths.criticality import MIL_FIGURES
from fmeca.methods.maths.scales import ONE_TO_TEN, round_half_up
from fmeca.methods.maths.scores import STANDARD_CRITERIA, on_ten, rpn_keys, rulebase_point
from fmeca.models import Criterion, Score
from fuzzy.engine.inference import Inference, infer
from fuzzy.models import RulebaseVersion


@dataclass(frozen=True)
class Factor:
    criterion: Criterion
    value: Decimal
    #: The value on 1 to 10, where the criterion's scale is another.
    mapped: Decimal | None
    #: The Action Priority band that it falls in.
    band: str


@dataclass(frozen=True)
class Explanation:
    factors: list[Factor]
    missing: list[Criterion]
    version: RulebaseVersion
    #: None while a rating that the rulebase takes is missing.
    inference: Inference | None

    @property
    def strongest_rule(self) -> str:
        fired = self.inference.fired if self.inference else []
        return wording.sentence(self.version.definition, fired[0][0]) if fired else ""

    @property
    def mapped(self) -> list[Factor]:
        return [factor for factor in self.factors if factor.mapped is not None]


def explain(score: Score | None, criteria: Sequence[Criterion]) -> Explanation | None:
    if score is None:
        return None
    ratings = {key: Decimal(str(value)) for key, value in score.ratings.items()}
    scales = scales_of(criteria)
    rated = ((key, value) for key, value in ratings.items() if key not in MIL_FIGURES)
    if not all(key in scales and scales[key].low <= value <= scales[key].high for key, value in rated):
        return None  # scored on a scale that has just been changed
    ten = on_ten(ratings, scales)
    ranges = dict(zip(STANDARD_CRITERIA, bands(**ten), strict=True)) if len(ten) == len(STANDARD_CRITERIA) else {}
    factors = [
        Factor(
            criterion,
            ratings[criterion.key],
            round_half_up(ten[criterion.key], 2) if criterion.key in ten and criterion.scale != ONE_TO_TEN else None,
            "–".join(map(str, sorted(set(ranges.get(criterion.key, ()))))),
        )
        for criterion in criteria
        if criterion.key in ratings and criterion.key in rpn_keys(scales)
    ]
    version = score.rulebase_version
    point = rulebase_point(ratings, scales, version.definition)
    missing = [criterion for criterion in criteria if criterion.key not in ratings and not score.complete]
    return Explanation(factors, missing, version, infer(version.definition, point) if point else None)
