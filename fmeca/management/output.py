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


def as_table(headings: Mapping[str, str], rows: Sequence[Mapping[str, object]]) -> str:
    """Each column is as wide as its widest cell. Numbers are aligned on the right."""
    columns = []
    for key, heading in headings.items():
        cells = [heading, *(_text(row[key]) for row in rows)]
        width = max(map(len, cells))
        holds_text = any(isinstance(row[key], str) for row in rows)
        columns.append([cell.ljust(width) if holds_text else cell.rjust(width) for cell in cells])
    return "\n".join("  ".join(line).rstrip() for line in zip(*columns, strict=True))


def as_csv(rows: Sequence[Mapping[str, Any]]) -> str:
    # Standard output turns each line feed into the platform's line end.
    return to_csv(list(rows[0]), rows).replace("\r\n", "\n") if rows else ""


def as_json(result: object, indent: int | None = 2) -> str:
    return json.dumps(result, indent=indent, allow_nan=False)
