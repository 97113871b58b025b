"""CSV in which users' text stays text."""

import csv
import io
from collections.abc import Iterable, Mapping, Sequence
from itertools import chain

_FORMULA_STARTS = ("=", "+", "-", "@", "\t", "\r")


def _looks_like_formula(text: str) -> bool:
    return text.lstrip("'").startswith(_FORMULA_STARTS)


def _csv_value(value: object, decimal_comma: bool) -> object:
    if isinstance(value, str) and _looks_like_formula(value):
        # A leading apostrophe stops a spreadsheet from running the text as a formula.
        return f"'{value}"
    if decimal_comma and isinstance(value, float):
        return str(value).replace(".", ",")
    return value


def unescape_formula(text: str) -> str:
    """Takes off the apostrophe that writing puts before a text that looks like a formula."""
    if text.startswith("'") and _looks_like_formula(text):
        return text[1:]
    return text


def lines_to_csv(lines: Iterable[Sequence[object]], semicolons: bool = False) -> str:
    """With semicolons come decimal commas, which is what Excel expects in French."""
    text = io.StringIO()
    writer = csv.writer(text, delimiter=";" if semicolons else ",")
    writer.writerows([_csv_value(value, semicolons) for value in line] for line in lines)
    return text.getvalue()


def to_csv(columns: Sequence[str], rows: Iterable[Mapping[str, object]]) -> str:
    return lines_to_csv(chain([columns], ([row[column] for column in columns] for row in rows)))
