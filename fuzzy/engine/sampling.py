"""Where to sample a variable so that straight lines between the samples follow its terms."""

import numpy as np

from fuzzy.engine.definition import Variable
from fuzzy.engine.shapes import SHAPES, Floats


def grid(variable: Variable, count: int) -> Floats:
    """`count` even steps, and more wherever a term has a corner or bends sharply."""
    step = (variable.high - variable.low) / count
    # A term cut very low has nearly vertical sides, so the samples close in on each corner.
    closing_in = step * 0.5 ** np.arange(1, 12, 2)
    parts = [np.linspace(variable.low, variable.high, count + 1)]
    for term in variable.terms:
        shape = SHAPES[term.shape]
        if shape.bends:
            parts.append(np.array(shape.bends(*term.params)))
        if shape.ordered:
            corners = np.array(term.params)
            parts += [corners, np.nextafter(corners, -np.inf), np.nextafter(corners, np.inf)]
            parts += [np.add.outer(corners, side * closing_in).ravel() for side in (-1, 1)]
    points = np.unique(np.concatenate(parts))
    # The neighbours of zero are so small that a slope across them overflows.
    points = np.unique(np.where((points != 0) & (np.abs(points) < 1e-200), np.sign(points) * 1e-200, points))
    return points[(points >= variable.low) & (points <= variable.high)]
