"""RPN, FRPN and Action Priority of many failure modes at once. Pages, tasks and commands all come here."""

import math
from collections.abc import Mapping, Sequence
from dataclasses import dataclass
from decimal import Decimal

from fmeca.scoring.maths.action_priority import action_priority, is_top_severity
from fmeca.scoring.maths.scales import TEN, Scale, input_scale, round_half_up
from fuzzy.engine.control import Point, control_system
from fuzzy.engine.definition import Definition

STANDARD = ("severity", "occurrence", "detection")

#: Criterion key → value. A criterion that is not rated is absent.
Ratings = Mapping[str, Decimal]


@dataclass(frozen=True)
class Scores:
    rpn: float | None
    frpn: float | None
    #: "scored", "unrated" or "no_rule_fired".
    frpn_outcome: str
    action_priority: str | None
    top_severity: bool
    #: What the rulebase was given.
    point: Point | None

    @property
    def frpn_shown(self) -> float | None:
        return None if self.frpn is None else float(round_half_up(self.frpn, 1))


def on_ten(ratings: Ratings, scales: Mapping[str, Scale]) -> dict[str, Decimal]:
    return {key: scales[key].onto(TEN, ratings[key]) for key in STANDARD if key in ratings}


def rulebase_point(ratings: Ratings, scales: Mapping[str, Scale], rulebase: Definition) -> Point | None:
    """The ratings as the rulebase's inputs, or None if one that it needs is missing."""
    if any(variable.key not in ratings for variable in rulebase.inputs):
        return None
    return tuple(
        float(scales[v.key].onto(input_scale(scales[v.key], v.low, v.high), ratings[v.key])) for v in rulebase.inputs
    )


def score(rows: Sequence[Ratings], scales: Mapping[str, Scale], rulebase: Definition) -> list[Scores]:
    keys = [tuple(ratings.get(key) for key in scales) for ratings in rows]
    distinct = dict(zip(keys, rows, strict=True))
    points = {key: rulebase_point(ratings, scales, rulebase) for key, ratings in distinct.items()}
    rated = [point for point in points.values() if point is not None]
    fuzzy = dict(zip(rated, control_system(rulebase).evaluate(rated), strict=True))

    def scores_of(ratings: Ratings, point: Point | None) -> Scores:
        frpn = None if point is None else fuzzy[point]
        ten = on_ten(ratings, scales)
        return Scores(
            rpn=float(math.prod(ratings[key] for key in scales)) if ratings.keys() >= scales.keys() else None,
            # Rounding removes the noise that could split a tie.
            frpn=None if frpn is None else round(frpn, 4),
            frpn_outcome="unrated" if point is None else "no_rule_fired" if frpn is None else "scored",
            action_priority=action_priority(**ten) if len(ten) == len(STANDARD) else None,
            point=point,
            top_severity="severity" in ten and is_top_severity(ten["severity"]),
        )

    results = {key: scores_of(ratings, points[key]) for key, ratings in distinct.items()}
    return [results[key] for key in keys]
