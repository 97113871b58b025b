"""Tells a row that adds up other rows from a row of data."""

import re

from fmeca.tabular.cells import Row, text_of
from fmeca.tabular.vocabulary import simplify
from reliability.domain.imports.row_cells import RowCells
from reliability.domain.imports.values import VOCABULARY

#: The end of "Total général".
_GENERAL = re.compile(r"(?i)\s+g[ée]n[ée]ral$")
#: "Day total", "Filler Total" and "Total du jour", but not "Total station".
_SUBTOTAL = re.compile(r".+ (sub)?total|total (\w+ )?(day|shift|week|month|jour|semaine|mois|dia|turno|semana|mes)")
#: SAP begins a total with one star for each of its levels.
_STARS = re.compile(r"\*+")


def _is_subtotal(text: str) -> bool:
    return "total" in text.lower() and bool(_SUBTOTAL.fullmatch(simplify(text)))


def is_total_row(row: Row, cells: RowCells, kind: str) -> bool:
    """In a log of events a row with no date may begin with "Total". Elsewhere a cell must say only that."""
    element = cells.name(row, "element")
    if _is_subtotal(element):
        return True
    if kind == "events" and re.search(r"\d", text_of(cells.value(row, "start"))):
        return simplify(element) in ("total", "subtotal")

    texts = [_GENERAL.sub("", value) for value in row.values() if isinstance(value, str)]
    if kind == "events":
        is_starred = bool(texts) and bool(_STARS.fullmatch(texts[0]))
        return is_starred or any(VOCABULARY.starts_with("totals", text) for text in texts)
    return any(VOCABULARY.is_one_of("totals", text) for text in texts)
