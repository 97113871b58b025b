"""One risk matrix for many systems."""

from collections import Counter
from collections.abc import Sequence
from typing import Any

from fmeca.domain.matrices.matrix import Cell, Matrix, matrices_of
from fmeca.methods.maths.scales import round_half_up
from fmeca.models import Criterion, System


def plant_matrix(systems: Sequence[System]) -> dict[str, Any] | None:
    """Severity by occurrence for all the systems, each mapped onto 1 to 10, with the usual zones."""
    counts: Counter[Cell | None] = Counter()
    for system in systems:
        if own := matrices_of(system).get("severity-occurrence"):
            for cell, count in own.counts().items():
                if cell:
                    counts[
                        int(round_half_up(own.up.on_ten(cell[0]))), int(round_half_up(own.along.on_ten(cell[1])))
                    ] += count
    axes = (Criterion(key=key, minimum=1, maximum=10) for key in ("severity", "occurrence"))
    return Matrix(System(), "severity-occurrence", *axes).drawing(counts) if counts else None
