"""One risk matrix for many systems."""

from collections import Counter
from collections.abc import Sequence

from fmeca.domain.matrices.drawing import Drawing
from fmeca.domain.matrices.matrix import Cell, Matrix, matrices_of
from fmeca.methods.maths.scales import round_half_up
from fmeca.models import Criterion, System

_KEY = "severity-occurrence"


def _on_ten_by_ten(matrix: Matrix, cell: Cell) -> Cell:
    row = round_half_up(matrix.vertical.on_one_to_ten(cell.row))
    column = round_half_up(matrix.horizontal.on_one_to_ten(cell.column))
    return Cell(int(row), int(column))


def plant_matrix(systems: Sequence[System]) -> Drawing | None:
    """Severity by occurrence for all the systems, each mapped onto 1 to 10. None if nothing is rated."""
    counts: Counter[Cell | None] = Counter()
    for system in systems:
        matrix = matrices_of(system).get(_KEY)
        if matrix is None:
            continue
        for cell, count in matrix.counts().items():
            if cell is not None:
                counts[_on_ten_by_ten(matrix, cell)] += count
    if not counts:
        return None

    severity = Criterion(key="severity", minimum=1, maximum=10)
    occurrence = Criterion(key="occurrence", minimum=1, maximum=10)
    # A blank system has the usual zones.
    return Matrix(System(), _KEY, severity, occurrence).drawing(counts)
