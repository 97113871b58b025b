"""The count of one round of a meeting."""

import math
from collections import Counter
from collections.abc import Mapping, Sequence
from dataclasses import dataclass
from decimal import Decimal
from typing import Any

from fmeca.methods.maths.aggregation import Opinion, aggregate
from fmeca.methods.maths.scales import Scale, round_half_up
from fmeca.methods.maths.scores import Ratings, rpn_keys, score
from fuzzy.engine.definition import Definition


@dataclass(frozen=True)
class Ballot:
    values: Mapping[str, Decimal | None]
    weight: Decimal = Decimal(1)


def _number(value: Decimal) -> float:
    return int(value) if value % 1 == 0 else float(value)


def tally(
    ballots: Sequence[Ballot], scales: Mapping[str, Scale], method: str, rulebase: Definition, figures: Ratings
) -> dict[str, Any]:
    """Each criterion's distribution and aggregate, and the proposal's scores, as JSON.

    A criterion's spread is the triangular fuzzy number (lowest, mean, highest). Their product, corner by
    corner, is the RPN's range.
    """
    criteria, found = [], {}
    for key, scale in scales.items():
        opinions = [Opinion(ballot.values.get(key), ballot.weight) for ballot in ballots]
        counts = Counter(opinion.value for opinion in opinions if opinion.value is not None)
        if result := aggregate(opinions, method, scale):
            found[key] = result
        criteria.append(
            {
                "key": key,
                "scale": [scale.low, scale.high],
                "counts": [[_number(value), count] for value, count in sorted(counts.items())],
                "abstained": len(ballots) - counts.total(),
                "proposal": _number(result.value) if result else None,
                "spread": [_number(round_half_up(x, 2)) for x in result.spread] if result else None,
                "disputed": bool(result and result.disputed),
            }
        )
    [scores] = score([{**figures, **{key: result.value for key, result in found.items()}}], scales, rulebase)
    corners = zip(*(result.spread for key, result in found.items() if key in rpn_keys(scales)), strict=True)
    return {
        "criteria": criteria,
        "aggregation": method,
        **scores.as_json(),
        "rpn_range": None if scores.rpn is None else [_number(round_half_up(math.prod(c), 1)) for c in corners],
    }
