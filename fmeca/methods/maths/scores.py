"""Every method's score, for many failure modes at once. Pages, tasks and commands all come here."""

import math
from collections.abc import Mapping, Sequence
from dataclasses import asdict, dataclass, replace
from decimal import Decimal

from fmeca.methods.maths import criticality
from fmeca.methods.maths.action_priority import PRIORITY_ORDER, action_priority, is_top_severity
from fmeca.methods.maths.criticality import CRITICALITY_FACTOR, CRITICALITY_NUMBER, MIL_FIGURES, MIL_RATINGS
from fmeca.methods.maths.scales import ONE_TO_TEN, Scale, input_scale, round_half_up
from fuzzy.engine.control import Point, control_system
from fuzzy.engine.definition import Definition
from fuzzy.engine.terms import decimals

STANDARD_CRITERIA = ("severity", "occurrence", "detection")
_NOT_IN_RPN = {*CRITICALITY_NUMBER, *CRITICALITY_FACTOR, *MIL_RATINGS}
#: Catastrophic.
_TOP_SEVERITY_NUMBER = 4
#: Class II, critical. Class I is above it.
_TOP_SEVERITY_CLASSES_FROM = 3
#: An FRPN keeps this many decimals more than are shown. Rounding off the rest removes noise that could split a tie.
FRPN_EXTRA_PLACES = 3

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
        return PRIORITY_ORDER.get(self.action_priority or "")

    def to_json(self) -> dict[str, object]:
        return asdict(self) | {"priority_order": self.priority_order}


def rpn_keys(scales: Mapping[str, Scale]) -> list[str]:
    """The criteria that multiply into the RPN: severity, occurrence, detection and the team's own."""
    own = [key for key in scales if key not in STANDARD_CRITERIA and key not in _NOT_IN_RPN]
    return [*STANDARD_CRITERIA, *own]


def on_ten(ratings: Ratings, scales: Mapping[str, Scale]) -> dict[str, Decimal]:
    """Severity, occurrence and detection, as far as they are rated, mapped onto 1 to 10."""
    return {key: scales[key].onto(ONE_TO_TEN, ratings[key]) for key in STANDARD_CRITERIA if key in ratings}


def rulebase_point(ratings: Ratings, scales: Mapping[str, Scale], rulebase: Definition) -> Point | None:
    """The ratings as the rulebase's inputs, or None if one that it needs is missing."""
    point = []
    for variable in rulebase.inputs:
        if variable.key not in ratings or variable.key not in scales:
            return None
        scale = scales[variable.key]
        target = input_scale(scale, variable.low, variable.high)
        point.append(float(scale.onto(target, ratings[variable.key])))
    return tuple(point)


def _has_all(ratings: Ratings, keys: Sequence[str]) -> bool:
    return all(key in ratings for key in keys)


def _product(ratings: Ratings, keys: Sequence[str]) -> float | None:
    if not _has_all(ratings, keys):
        return None
    return float(math.prod(ratings[key] for key in keys))


def _frpn_outcome(point: Point | None, frpn: float | None) -> str:
    if point is None:
        return "unrated"
    if frpn is None:
        return "no_rule_fired"
    return "scored"


def _probability_level(ratings: Ratings) -> Decimal | int | None:
    if "probability_level" in ratings:
        return ratings["probability_level"]
    if "mode_ratio" in ratings:
        return criticality.probability_level(ratings["mode_ratio"])
    return None


def _has_top_severity(ratings: Ratings, ratings_on_ten: Ratings) -> bool:
    """By any method: a severity of 9 or 10 out of 10, a severity number of 4, or class I or II."""
    if "severity" in ratings_on_ten and is_top_severity(ratings_on_ten["severity"]):
        return True
    if ratings.get("severity_number") == _TOP_SEVERITY_NUMBER:
        return True
    return ratings.get("severity_class", 0) >= _TOP_SEVERITY_CLASSES_FROM


def _is_complete(ratings: Ratings, scales: Mapping[str, Scale]) -> bool:
    unrated = scales.keys() - ratings.keys()
    if "mode_ratio" in ratings:
        # The level follows from the ratio.
        unrated.discard("probability_level")
    return not unrated


def _score_one(
    ratings: Ratings, scales: Mapping[str, Scale], point: Point | None, frpn: float | None, places: int
) -> Scores:
    """One failure mode's scores, given what the rulebase concluded at `point`.

    RPN = S × O × D × each of the team's own criteria
    CN  = severity number × probability number
    """
    frpn_shown = None
    if frpn is not None:
        frpn = round(frpn, places + FRPN_EXTRA_PLACES)
        frpn_shown = float(round_half_up(frpn, places))

    ratings_on_ten = on_ten(ratings, scales)
    priority = action_priority(**ratings_on_ten) if _has_all(ratings, STANDARD_CRITERIA) else None
    factor = float(criticality.criticality_factor(ratings)) if _has_all(ratings, CRITICALITY_FACTOR) else None

    cm = criticality.mode_criticality(ratings) if _has_all(ratings, MIL_FIGURES) else None
    level = _probability_level(ratings)
    severity_class = ratings.get("severity_class")
    mil_order = criticality.mil_order(severity_class, cm, level) if severity_class else None

    return Scores(
        rpn=_product(ratings, rpn_keys(scales)),
        frpn=frpn,
        frpn_shown=frpn_shown,
        frpn_outcome=_frpn_outcome(point, frpn),
        action_priority=priority,
        criticality_number=_product(ratings, CRITICALITY_NUMBER),
        criticality_factor=factor,
        mode_criticality=cm,
        probability_level=None if level is None else float(level),
        mil_order=mil_order,
        top_severity=_has_top_severity(ratings, ratings_on_ten),
        complete=_is_complete(ratings, scales),
        point=point,
    )


def score(rows: Sequence[Ratings], scales: Mapping[str, Scale], rulebase: Definition) -> list[Scores]:
    """The scores of each row. A rating whose criterion is not among the scales is left out."""
    names = list(scales)
    if "severity_class" in scales:
        names += MIL_FIGURES

    # Many rows have the same ratings, so each distinct combination is scored once.
    combinations = [tuple(ratings.get(name) for name in names) for ratings in rows]
    distinct = {}
    for combination in set(combinations):
        pairs = zip(names, combination, strict=True)
        distinct[combination] = {name: value for name, value in pairs if value is not None}

    points = {combination: rulebase_point(ratings, scales, rulebase) for combination, ratings in distinct.items()}
    rated_points = [point for point in points.values() if point is not None]
    frpn_at = dict(zip(rated_points, control_system(rulebase).evaluate(rated_points), strict=True))

    places = decimals(rulebase)
    scores = {}
    for combination, ratings in distinct.items():
        point = points[combination]
        frpn = None if point is None else frpn_at[point]
        scores[combination] = _score_one(ratings, scales, point, frpn, places)
    return [scores[combination] for combination in combinations]


def with_codes(rows: Sequence[Ratings], scores: Sequence[Scores]) -> list[Scores]:
    """The scores with their risk priority codes, taking these rows as the whole study."""
    # A row has an Action Priority exactly when its severity, occurrence and detection are all rated.
    triples = {}
    for position, (ratings, row_scores) in enumerate(zip(rows, scores, strict=True)):
        if row_scores.action_priority:
            triples[position] = [ratings[key] for key in STANDARD_CRITERIA]

    coded = list(scores)
    index = criticality.critical_index(triples.values())
    if index:
        for position, triple in triples.items():
            code = criticality.risk_priority_code(triple, index)
            coded[position] = replace(scores[position], risk_priority_code=code)
    return coded
