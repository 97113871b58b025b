"""The count of one round of a meeting."""

import math
from collections import Counter
from collections.abc import Mapping, Sequence
from dataclasses import dataclass
from decimal import Decimal

from fmeca.methods.maths.aggregation import Aggregate, Opinion, aggregate
from fmeca.methods.maths.scales import Scale, plain_number, round_half_up
from fmeca.methods.maths.scores import Ratings, Scores, rpn_keys, score
from fuzzy.engine.definition import Definition


@dataclass(frozen=True)
class Ballot:
    values: Mapping[str, Decimal | None]
    weight: Decimal = Decimal(1)


@dataclass(frozen=True)
class CriterionTally:
    key: str
    scale: Scale
    #: How many voted for each value.
    counts: Mapping[Decimal, int]
    abstained: int
    #: None if nobody whose vote counts gave a value.
    aggregate: Aggregate | None

    def to_json(self) -> dict[str, object]:
        proposal = spread = None
        if self.aggregate:
            proposal = plain_number(self.aggregate.value)
            spread = [plain_number(round_half_up(corner, 2)) for corner in self.aggregate.spread]
        return {
            "key": self.key,
            "scale": [self.scale.low, self.scale.high],
            "counts": [[plain_number(value), count] for value, count in sorted(self.counts.items())],
            "abstained": self.abstained,
            "proposal": proposal,
            "spread": spread,
            "disputed": self.aggregate is not None and self.aggregate.disputed,
        }


@dataclass(frozen=True)
class Tally:
    criteria: list[CriterionTally]
    aggregation: str
    #: Of the proposal, which is each criterion's aggregate.
    scores: Scores
    #: Lowest, mean and highest. None while the proposal has no RPN.
    rpn_range: list[float] | None

    def to_json(self) -> dict[str, object]:
        return {
            "criteria": [criterion.to_json() for criterion in self.criteria],
            "aggregation": self.aggregation,
            **self.scores.to_json(),
            "rpn_range": self.rpn_range,
        }


def _tally_criterion(ballots: Sequence[Ballot], key: str, scale: Scale, method: str) -> CriterionTally:
    opinions = [Opinion(ballot.values.get(key), ballot.weight) for ballot in ballots]
    counts = Counter(opinion.value for opinion in opinions if opinion.value is not None)
    return CriterionTally(
        key=key,
        scale=scale,
        counts=counts,
        abstained=len(ballots) - counts.total(),
        aggregate=aggregate(opinions, method, scale),
    )


def _rpn_range(factors: Sequence[Aggregate]) -> list[float]:
    """The product of triangular fuzzy numbers, corner by corner: (Π lowest, Π mean, Π highest)."""
    corners = zip(*(factor.spread for factor in factors), strict=True)
    return [plain_number(round_half_up(math.prod(corner), 1)) for corner in corners]


def tally(
    ballots: Sequence[Ballot], scales: Mapping[str, Scale], method: str, rulebase: Definition, figures: Ratings
) -> Tally:
    """Each criterion's distribution and aggregate, and the scores that those aggregates would give.

    `figures` are the failure mode's figures for MIL-STD-1629A, which are not voted on.
    """
    criteria = [_tally_criterion(ballots, key, scale, method) for key, scale in scales.items()]
    aggregates = {criterion.key: criterion.aggregate for criterion in criteria if criterion.aggregate}
    proposal = {key: result.value for key, result in aggregates.items()}
    [scores] = score([{**figures, **proposal}], scales, rulebase)

    rpn_range = None
    if scores.rpn is not None:
        rpn_range = _rpn_range([result for key, result in aggregates.items() if key in rpn_keys(scales)])
    return Tally(criteria, method, scores, rpn_range)
