"""Every method's score, for many failure modes at once. Pages, tasks and commands all come here."""

import math
from collections.abc import Mapping, Sequence
from dataclasses import asdict, dataclass, replace
from decimal import Decimal
from typing import Any

from fmeca.methods.maths import criticality
from fmeca.methods.maths.action_priority import action_priority, is_top_severity
from fmeca.methods.maths.criticality import CRITICALITY_FACTOR, CRITICALITY_NUMBER, MIL_FIGURES, MIL_RATINGS
from fmeca.methods.maths.scales import ONE_TO_TEN, Scale, input_scale, round_half_up
from fuzzy.engine.control import Point, control_system
from fuzzy.engine.definition import Definition
from fuzzy.engine.terms import decimals

STANDARD_CRITERIA = ("severity", "occurrence", "detection")
_NOT_IN_RPN = {*CRITICALITY_NUMBER, *CRITICALITY_FACTOR, *MIL_RATINGS}
_PRIORITY_ORDER = {"H": 3, "M": 2, "L": 1}

#: Criterion key, or the name of a MIL-STD-1629A figure → value. One that has not been given is absent.
Ratings = Mapping[str, Decimal]


@dataclass(frozen=True)
class Scores:
    """A score is None while something that it needs is missing."""

    rpn: float | None
    frpn: float | None
    #: As it is shown and ranked.
    frpn_shown: float | None
    #: "scored", "unrated" or "no_rule_fired".
    frpn_outcome: str
    action_priority: str | None
    criticality_number: float | None
    criticality_factor: float | None
    mode_criticality: float | None
    #: As rated, or else from the mode ratio.
    probability_level: float | None
    mil_order: float | None
    top_severity: bool
    #: Every criterion is rated.
    complete: bool
    #: What the rulebase was given.
    point: Point | None
    #: It depends on the other modes, so only `with_codes` sets it.
    risk_priority_code: int | None = None

    @property
    def priority_order(self) -> int | None:
        return _PRIORITY_ORDER.get(self.action_priority or "")

    def as_json(self) -> dict[str, Any]:
        return asdict(self) | {"priority_order": self.priority_order}


def rpn_keys(scales: Mapping[str, Scale]) -> list[str]:
    """Severity, occurrence, detection and the team's own criteria."""
    return list(dict.fromkeys([*STANDARD_CRITERIA, *(key for key in scales if key not in _NOT_IN_RPN)]))


def on_ten(ratings: Ratings, scales: Mapping[str, Scale]) -> dict[str, Decimal]:
    return {key: scales[key].onto(ONE_TO_TEN, ratings[key]) for key in STANDARD_CRITERIA if key in ratings}


def rulebase_point(ratings: Ratings, scales: Mapping[str, Scale], rulebase: Definition) -> Point | None:
    """The ratings as the rulebase's inputs, or None if one that it needs is missing."""
    if any(variable.key not in ratings or variable.key not in scales for variable in rulebase.inputs):
        return None
    return tuple(
        float(scales[v.key].onto(input_scale(scales[v.key], v.low, v.high), ratings[v.key])) for v in rulebase.inputs
    )


def _scores(
    ratings: Ratings, scales: Mapping[str, Scale], point: Point | None, frpn: float | None, places: int
) -> Scores:
    def has(keys: Sequence[str]) -> bool:
        return all(key in ratings for key in keys)

    def product(keys: Sequence[str]) -> float | None:
        return float(math.prod(ratings[key] for key in keys)) if has(keys) else None

    ten = on_ten(ratings, scales)
    cm = criticality.mode_criticality(ratings) if has(MIL_FIGURES) else None
    level: Decimal | int | None = ratings.get("probability_level")
    if level is None and "mode_ratio" in ratings:
        level = criticality.probability_level(ratings["mode_ratio"])
    severity_class = ratings.get("severity_class")
    return Scores(
        rpn=product(rpn_keys(scales)),
        # Rounding removes the noise that could split a tie.
        frpn=None if frpn is None else round(frpn, places + 3),
        frpn_shown=None if frpn is None else float(round_half_up(round(frpn, places + 3), places)),
        frpn_outcome="unrated" if point is None else "no_rule_fired" if frpn is None else "scored",
        action_priority=action_priority(**ten) if has(STANDARD_CRITERIA) else None,
        criticality_number=product(CRITICALITY_NUMBER),
        criticality_factor=float(criticality.criticality_factor(ratings)) if has(CRITICALITY_FACTOR) else None,
        mode_criticality=cm,
        probability_level=None if level is None else float(level),
        mil_order=criticality.mil_order(severity_class, cm, level) if severity_class else None,
        top_severity=("severity" in ten and is_top_severity(ten["severity"]))
        or ratings.get("severity_number") == 4
        or (severity_class or 0) >= 3,
        complete=has([key for key in scales if key != "probability_level" or level is None]),
        point=point,
    )


def score(rows: Sequence[Ratings], scales: Mapping[str, Scale], rulebase: Definition) -> list[Scores]:
    """A rating whose criterion is not among the scales is left out."""
    names = [*scales, *(MIL_FIGURES if "severity_class" in scales else ())]
    keys = [tuple(ratings.get(name) for name in names) for ratings in rows]
    distinct = {key: {n: v for n, v in zip(names, key, strict=True) if v is not None} for key in set(keys)}
    points = {key: rulebase_point(ratings, scales, rulebase) for key, ratings in distinct.items()}
    rated = [point for point in points.values() if point is not None]
    fuzzy: dict[Point | None, float | None] = dict(zip(rated, control_system(rulebase).evaluate(rated), strict=True))
    places = decimals(rulebase)
    results = {
        key: _scores(ratings, scales, points[key], fuzzy.get(points[key]), places) for key, ratings in distinct.items()
    }
    return [results[key] for key in keys]


def with_codes(rows: Sequence[Ratings], scores: Sequence[Scores]) -> list[Scores]:
    """The scores with their risk priority codes, taking these rows as the whole set."""
    triples = [
        [row[key] for key in STANDARD_CRITERIA] if item.action_priority else None
        for row, item in zip(rows, scores, strict=True)
    ]
    index = criticality.critical_index(filter(None, triples))
    return [
        replace(item, risk_priority_code=criticality.risk_priority_code(triple, index)) if triple and index else item
        for triple, item in zip(triples, scores, strict=True)
    ]
