"""CSV in which users' text stays text."""

import csv
import io
from collections.abc import Iterable, Mapping, Sequence
from itertools import chain

_FORMULA_STARTS = ("=", "+", "-", "@", "\t", "\r")


def _guarded(value: object, decimal_comma: bool) -> object:
    # A leading apostrophe stops a spreadsheet from running the text as a formula.
    if isinstance(value, str) and value.lstrip("'").startswith(_FORMULA_STARTS):
        return f"'{value}"
    return str(value).replace(".", ",") if decimal_comma and isinstance(value, float) else value


def unguarded(text: str) -> str:
    """The text as it was before it was written here."""
    return text[1:] if text[0] == "'" and text.lstrip("'").startswith(_FORMULA_STARTS) else text


def lines_to_csv(lines: Iterable[Sequence[object]], semicolons: bool = False) -> str:
    """With semicolons come decimal commas, which is what Excel expects in French."""
    text = io.StringIO()
    writer = csv.writer(text, delimiter=";" if semicolons else ",")
    writer.writerows([_guarded(value, semicolons) for value in line] for line in lines)
    return text.getvalue()


def to_csv(columns: Sequence[str], rows: Iterable[Mapping[str, object]]) -> str:
    return lines_to_csv(chain([columns], ([row[column] for column in columns] for row in rows)))
