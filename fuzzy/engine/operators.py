"""The fuzzy operators, by their names in a .fis file."""

from collections.abc import Callable

import numpy as np

from fuzzy.engine.shapes import Floats


def _probabilistic_or(a: Floats, b: Floats) -> Floats:
    return a + b - a * b


OPERATIONS: dict[str, Callable[[Floats, Floats], Floats]] = {
    "min": np.minimum,
    "max": np.maximum,
    "prod": np.multiply,
    "sum": np.add,
    "probor": _probabilistic_or,
}
