"""Why a failure mode has the scores that it has."""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass
from decimal import Decimal

from fmeca.domain.rulebases import wording
from fmeca.domain.scoring.inputs import scales_of
from fmeca.methods.maths.action_priority import bands
from fmeca.methods.maths.criticality import MIL_FIGURES
from fmeca.methods.maths.scales import ONE_TO_TEN, Scale, round_half_up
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
        if self.inference is None or not self.inference.fired:
            return ""
        rule, _strength = self.inference.fired[0]
        return wording.sentence(self.version.definition, rule)

    @property
    def mapped(self) -> list[Factor]:
        return [factor for factor in self.factors if factor.mapped is not None]


def _fit_scales(ratings: Mapping[str, Decimal], scales: Mapping[str, Scale]) -> bool:
    for key, value in ratings.items():
        if key in MIL_FIGURES:
            continue
        if key not in scales or not scales[key].low <= value <= scales[key].high:
            return False
    return True


def _priority_bands(ratings_on_ten: Mapping[str, Decimal]) -> dict[str, str]:
    """Criterion key → its Action Priority band, such as "7–8" or "1". Empty unless S, O and D are all rated."""
    if len(ratings_on_ten) < len(STANDARD_CRITERIA):
        return {}
    texts = {}
    for key, (low, high) in zip(STANDARD_CRITERIA, bands(**ratings_on_ten), strict=True):
        texts[key] = str(low) if low == high else f"{low}–{high}"
    return texts


def _rpn_factors(
    ratings: Mapping[str, Decimal], criteria: Sequence[Criterion], scales: Mapping[str, Scale]
) -> list[Factor]:
    ratings_on_ten = on_ten(ratings, scales)
    priority_bands = _priority_bands(ratings_on_ten)
    factors = []
    for criterion in criteria:
        key = criterion.key
        if key not in ratings or key not in rpn_keys(scales):
            continue
        mapped = None
        if key in ratings_on_ten and criterion.scale != ONE_TO_TEN:
            mapped = round_half_up(ratings_on_ten[key], 2)
        factors.append(Factor(criterion, ratings[key], mapped, priority_bands.get(key, "")))
    return factors


def explain(score: Score | None, criteria: Sequence[Criterion]) -> Explanation | None:
    """None if there is no score, or if it was computed on a scale that has just been changed."""
    if score is None:
        return None
    ratings = {key: Decimal(str(value)) for key, value in score.ratings.items()}
    scales = scales_of(criteria)
    if not _fit_scales(ratings, scales):
        return None

    version = score.rulebase_version
    point = rulebase_point(ratings, scales, version.definition)
    unrated = [criterion for criterion in criteria if criterion.key not in ratings]
    return Explanation(
        factors=_rpn_factors(ratings, criteria, scales),
        missing=[] if score.complete else unrated,
        version=version,
        inference=infer(version.definition, point) if point else None,
    )
