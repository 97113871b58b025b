"""Where a variable's terms and whole ratings lie."""

import math
from functools import lru_cache

import numpy as np

from fuzzy.engine.definition import Definition, Variable
from fuzzy.engine.sampling import grid
from fuzzy.engine.shapes import SUGENO_SHAPES, Floats


@lru_cache(256)
def centres(variable: Variable) -> tuple[float, ...]:
    """The middle of each term's top, within the variable's range."""
    x = grid(variable, 200)
    result = []
    for term in variable.terms:
        membership = term.membership(x)
        top = x[membership >= membership.max() * (1 - 1e-12)]
        result.append(float(f"{(top[0] + top[-1]) / 2:.9g}"))
    return tuple(result)


def output_levels(definition: Definition) -> tuple[float, ...]:
    """How much risk each term of the first output stands for. A Sugeno function is taken at mid-range."""
    output = definition.outputs[0]
    if not any(term.shape in SUGENO_SHAPES for term in output.terms):
        return centres(output)
    middle = [(variable.low + variable.high) / 2 for variable in definition.inputs]
    return tuple(float(np.dot([*middle, 1][-len(term.params) :], term.params)) for term in output.terms)


def output_span(definition: Definition) -> tuple[float, float]:
    """What the first output really runs over. A Sugeno system's declared range binds nothing."""
    levels, output = output_levels(definition), definition.outputs[0]
    return (
        (min(levels), max(levels))
        if definition.kind == "sugeno" and len(set(levels)) > 1
        else (output.low, output.high)
    )


def decimals(definition: Definition) -> int:
    """How many a score is shown and ranked to: one, unless the output is so narrow that most would tie."""
    low, high = output_span(definition)
    return min(max(1, math.ceil(math.log10(500 / (high - low)))), 12)


def whole_ratings(variable: Variable) -> Floats:
    """The ratings that an input is drawn for: 1 to 10, or 1 to its top, or else ten even steps."""
    if 0 <= variable.low <= 1 and 3 <= variable.high <= 11:
        return np.arange(1.0, min(int(variable.high), 10) + 1)
    return np.linspace(variable.low, variable.high, 10)
