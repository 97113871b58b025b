"""One inference in words: the terms that each input belongs to, the rules that fired, and the score."""

from collections.abc import Sequence
from dataclasses import asdict, dataclass

from fmeca.domain.rulebases import wording
from fuzzy.engine.definition import Definition, Variable
from fuzzy.engine.inference import Inference
from fuzzy.engine.terms import decimals

#: A membership or a strength below this would read as 0.00.
FAINT = 0.005
_STRONGEST_RULES = 30


@dataclass(frozen=True)
class TermMembership:
    term: str
    membership: float


@dataclass(frozen=True)
class InputMemberships:
    name: str
    value: float
    #: Only of the terms that cover the value.
    memberships: list[TermMembership]


@dataclass(frozen=True)
class FiredRule:
    #: As a sentence.
    rule: str
    strength: float

    @property
    def is_faint(self) -> bool:
        return self.strength < FAINT


@dataclass(frozen=True)
class InferenceSteps:
    inputs: list[InputMemberships]
    #: Strongest first.
    rules: list[FiredRule]
    #: The combined output curve.
    curve_x: list[float]
    curve_membership: list[float]
    #: The name of the method that turns the curve into the value.
    defuzzifier: str
    #: None if no rule fired.
    value: float | None
    decimal_places: int

    @property
    def strongest_rules(self) -> list[FiredRule]:
        return self.rules[:_STRONGEST_RULES]

    @property
    def has_more_rules(self) -> bool:
        return len(self.rules) > _STRONGEST_RULES

    def to_json(self) -> dict[str, object]:
        return {
            "value": self.value,
            "inputs": [asdict(item) for item in self.inputs],
            "rules": [asdict(fired) for fired in self.rules],
            "curve": {"x": self.curve_x, "membership": self.curve_membership},
        }


def _input_memberships(variable: Variable, value: float, memberships: Sequence[float]) -> InputMemberships:
    terms = zip(wording.term_names(variable), memberships, strict=True)
    covering = [TermMembership(term, membership) for term, membership in terms if membership > 0]
    return InputMemberships(wording.name_of(variable), value, covering)


def steps_of(definition: Definition, inference: Inference) -> InferenceSteps:
    inputs = zip(definition.inputs, inference.point, inference.memberships, strict=True)
    return InferenceSteps(
        inputs=[_input_memberships(variable, value, memberships) for variable, value, memberships in inputs],
        rules=[FiredRule(wording.sentence(definition, rule), strength) for rule, strength in inference.fired],
        curve_x=inference.x,
        curve_membership=inference.curve,
        defuzzifier=str(wording.METHODS[definition.defuzzifier]),
        value=inference.value,
        decimal_places=decimals(definition) + 1,
    )
