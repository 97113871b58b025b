"""Results on standard output, as a table, CSV or JSON."""

import json
from collections.abc import Mapping, Sequence
from typing import Any

from fmeca.tabular.csv_output import to_csv

_WIDEST = 40


def _text(value: object) -> str:
    if value is None:
        return "-"
    text = "".join(c if c.isprintable() else " " for c in str(value))
    return text if len(text) <= _WIDEST else text[: _WIDEST - 1] + "…"


def as_table(headings: Mapping[str, str], rows: Sequence[Mapping[str, Any]]) -> str:
    lines = [list(headings.values()), *([_text(row[key]) for key in headings] for row in rows)]
    widths = [max(len(line[n]) for line in lines) for n in range(len(headings))]
    numeric = [not any(isinstance(row[key], str) for row in rows) for key in headings]
    return "\n".join(
        "  ".join(
            cell.rjust(width) if right else cell.ljust(width)
            for cell, width, right in zip(line, widths, numeric, strict=True)
        ).rstrip()
        for line in lines
    )


def as_csv(rows: Sequence[Mapping[str, Any]]) -> str:
    # Standard output turns each line feed into the platform's line end.
    return to_csv(list(rows[0]), rows).replace("\r\n", "\n") if rows else ""


def as_json(result: object, indent: int | None = 2) -> str:
    return json.dumps(result, indent=indent, allow_nan=False)
