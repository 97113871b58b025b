"""Figures as a workbook shows them."""


def to_six_digits(cells: list[object]) -> list[object]:
    return [float(f"{cell:.6g}") if isinstance(cell, float) else cell for cell in cells]
