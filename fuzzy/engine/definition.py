"""What a rulebase is: variables, terms, rules and operators. An instance that exists is valid."""

import math
from dataclasses import asdict, dataclass
from typing import Any

import numpy as np

from fuzzy.engine.problems import RulebaseError, Word
from fuzzy.engine.problems import gettext_noop as _
from fuzzy.engine.shapes import SHAPES, SUGENO_SHAPES, Floats

MAX_INPUTS = 8
MAX_OUTPUTS = 16
MAX_TERMS = 200
MAX_RULES = 5000
MAX_NAME = 100
#: Squares and areas of anything smaller stay finite.
MAX_MAGNITUDE = 1e15

OPERATORS = {
    "and_method": ("min", "prod"),
    "or_method": ("max", "probor"),
    "implication": ("min", "prod"),
    "aggregation": ("max", "sum", "probor"),
}
DEFUZZIFIERS = {"mamdani": ("centroid", "bisector", "mom", "som", "lom"), "sugeno": ("wtaver", "wtsum")}


def _check_numbers(name: str, numbers: tuple[float, ...]) -> None:
    if not all(math.isfinite(number) and abs(number) <= MAX_MAGNITUDE for number in numbers):
        raise RulebaseError(_("“%(name)s” has a number that is not finite or is too large."), name=name)


def _check_name(name: str) -> None:
    if not name.strip() or len(name) > MAX_NAME or not name.replace("\xa0", " ").isprintable():
        raise RulebaseError(_("A name needs 1 to %(most)s characters, on one line."), most=MAX_NAME)


def check_choice(what: str, value: str, choices: tuple[str, ...]) -> None:
    if value not in choices:
        raise RulebaseError(
            _("%(what)s cannot be “%(value)s”. Use one of: %(choices)s."),
            what=what,
            value=value[:MAX_NAME],
            choices=", ".join(choices),
        )


_COUNTED = {word: Word(word) for word in (_("inputs"), _("outputs"), _("rules"), _("terms"))}


def check_count(what: str, count: int, most: int, least: int = 1) -> None:
    if not least <= count <= most:
        raise RulebaseError(
            _("The number of %(what)s must be from %(least)s to %(most)s, not %(count)s."),
            what=_COUNTED[what],
            least=least,
            most=most,
            count=count,
        )


@dataclass(frozen=True)
class Term:
    name: str
    shape: str
    params: tuple[float, ...]

    def __post_init__(self) -> None:
        _check_name(self.name)
        _check_numbers(self.name, self.params)
        check_choice("shape", self.shape, (*SHAPES, *SUGENO_SHAPES))
        if self.shape in SUGENO_SHAPES:
            return
        shape = SHAPES[self.shape]
        self.check_length(len(shape.parameters))
        if any(self.params[first] > self.params[second] for first, second in shape.ordered):
            raise RulebaseError(
                _("The parameters of “%(name)s” must be in rising order, not %(params)s."),
                name=self.name,
                params=" ".join(f"{param:g}" for param in self.params),
            )
        if any(self.params[position] == 0 for position in shape.widths):
            raise RulebaseError(_("The width of “%(name)s” cannot be zero."), name=self.name)

    def check_length(self, needed: int) -> None:
        if len(self.params) != needed:
            raise RulebaseError(
                _("“%(name)s” is a %(shape)s, which takes %(needed)s parameters, not %(given)s."),
                name=self.name,
                shape=self.shape,
                needed=needed,
                given=len(self.params),
            )

    def membership(self, x: Floats) -> Floats:
        # Far from a curve's centre the exponent overflows, and the limit that results is the right value.
        with np.errstate(over="ignore", divide="ignore"):
            return SHAPES[self.shape].membership(x, *self.params)


@dataclass(frozen=True)
class Variable:
    name: str
    low: float
    high: float
    terms: tuple[Term, ...]
    #: What the caller feeds to this input. Empty until someone has said.
    key: str = ""

    def __post_init__(self) -> None:
        _check_name(self.name)
        _check_numbers(self.name, (self.low, self.high))
        if self.high - self.low <= 1e-9 * max(abs(self.low), abs(self.high), 1e-6):
            raise RulebaseError(_("The range of “%(name)s” must run from low to high."), name=self.name)
        check_count("terms", len(self.terms), MAX_TERMS, least=0)


@dataclass(frozen=True)
class Rule:
    """Terms are numbered from 1, as in a .fis file: 0 is "any", and a negative number is NOT that term."""

    conditions: tuple[int, ...]
    conclusions: tuple[int, ...]
    weight: float = 1.0
    connective: str = "and"

    def __post_init__(self) -> None:
        check_choice("connective", self.connective, ("and", "or"))
        if not 0 <= self.weight <= 1:
            raise RulebaseError(_("A rule's weight must be from 0 to 1, not %(weight)s."), weight=self.weight)
        if not any(self.conditions):
            raise RulebaseError(_("A rule needs a condition on at least one input."))

    def check_against(self, inputs: tuple[Variable, ...], outputs: tuple[Variable, ...], kind: str) -> None:
        if (len(self.conditions), len(self.conclusions)) != (len(inputs), len(outputs)):
            raise RulebaseError(
                _("A rule needs %(inputs)s input terms and %(outputs)s output terms."),
                inputs=len(inputs),
                outputs=len(outputs),
            )
        for index, variable in zip(self.conditions + self.conclusions, inputs + outputs, strict=True):
            if abs(index) > len(variable.terms):
                raise RulebaseError(
                    _("A rule uses term %(index)s of “%(name)s”, which has only %(count)s."),
                    index=abs(index),
                    name=variable.name,
                    count=len(variable.terms),
                )
        if kind == "sugeno" and min(self.conclusions) < 0:
            raise RulebaseError(_("A Sugeno rule cannot conclude NOT."))


def check_term_fits(term: Term, *, is_function: bool, input_count: int) -> None:
    """Only the outputs of a Sugeno system are functions, and they are nothing else."""
    check_choice(f"“{term.name}”", term.shape, SUGENO_SHAPES if is_function else tuple(SHAPES))
    if is_function:
        term.check_length(1 if term.shape == "constant" else input_count + 1)


@dataclass(frozen=True)
class Definition:
    inputs: tuple[Variable, ...]
    outputs: tuple[Variable, ...]
    rules: tuple[Rule, ...]
    kind: str = "mamdani"
    and_method: str = "min"
    or_method: str = "max"
    implication: str = "min"
    aggregation: str = "max"
    defuzzifier: str = "centroid"
    #: Sample the output at 101 points, as MATLAB does, instead of converging.
    matlab_mode: bool = False

    def __post_init__(self) -> None:
        check_choice("kind", self.kind, tuple(DEFUZZIFIERS))
        for field, choices in OPERATORS.items():
            check_choice(field, getattr(self, field), choices)
        check_choice("defuzzifier", self.defuzzifier, DEFUZZIFIERS[self.kind])
        check_count("inputs", len(self.inputs), MAX_INPUTS)
        check_count("outputs", len(self.outputs), MAX_OUTPUTS)
        check_count("rules", len(self.rules), MAX_RULES, least=0)
        for variables, is_function in ((self.inputs, False), (self.outputs, self.kind == "sugeno")):
            for term in (term for variable in variables for term in variable.terms):
                check_term_fits(term, is_function=is_function, input_count=len(self.inputs))
        for rule in self.rules:
            rule.check_against(self.inputs, self.outputs, self.kind)

    def rules_for(self, output: int) -> tuple[Rule, ...]:
        return tuple(rule for rule in self.rules if rule.conclusions[output])

    def check_points(self, points: Floats) -> None:
        """Left alone, scikit-fuzzy gives NaN a score and clips 99 to 10."""
        if points.ndim != 2 or points.shape[1] != len(self.inputs):
            raise RulebaseError(
                _("This rulebase takes %(count)s values: %(names)s."),
                count=len(self.inputs),
                names=", ".join(variable.name for variable in self.inputs),
            )
        for values, variable in zip(points.T, self.inputs, strict=True):
            inside = (values >= variable.low) & (values <= variable.high)
            if not inside.all():
                raise RulebaseError(
                    _("“%(name)s” must be from %(low)g to %(high)g, not %(value)g."),
                    name=variable.name,
                    low=variable.low,
                    high=variable.high,
                    value=values[~inside][0],
                )

    def to_json(self) -> dict[str, Any]:
        return asdict(self)

    @classmethod
    def from_json(cls, data: dict[str, Any]) -> "Definition":
        def variable(item: dict[str, Any]) -> Variable:
            terms = (Term(t["name"], t["shape"], tuple(map(float, t["params"]))) for t in item["terms"])
            low, high = float(item["low"]), float(item["high"])
            return Variable(item["name"], low, high, tuple(terms), item.get("key", ""))

        def rule(item: dict[str, Any]) -> Rule:
            return Rule(
                tuple(item["conditions"]),
                tuple(item["conclusions"]),
                item.get("weight", 1.0),
                item.get("connective", "and"),
            )

        parts: dict[str, Any] = {
            "inputs": tuple(map(variable, data["inputs"])),
            "outputs": tuple(map(variable, data["outputs"])),
            "rules": tuple(map(rule, data["rules"])),
        }
        return cls(**data | parts)
