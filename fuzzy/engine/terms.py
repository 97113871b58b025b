"""Where a variable's terms and whole ratings lie."""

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


def whole_ratings(variable: Variable) -> Floats:
    """The ratings that an input is drawn for: 1 to 10, or 1 to its top, or else ten even steps."""
    if 0 <= variable.low <= 1 and 3 <= variable.high <= 11:
        return np.arange(1.0, min(int(variable.high), 10) + 1)
    return np.linspace(variable.low, variable.high, 10)
