"""Tells a row that adds up other rows from a row of data."""

import math
import re

from fmeca.tabular.cells import Row, text_of
from fmeca.tabular.vocabulary import simplify
from reliability.domain.imports.log_file import LogRow
from reliability.domain.imports.row_cells import RowCells
from reliability.domain.imports.values import VOCABULARY
from reliability.domain.imports.work_words import is_label, names_a_fault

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


def _total_label(entry: LogRow) -> str:
    """A text of the row that may mark a total, without its numbers. "Total blockage" does not."""
    for text in (entry.element, entry.description, entry.failure_mode, entry.work_type):
        may_be_total = VOCABULARY.contains("totals", text) or VOCABULARY.starts_with("all", text)
        if may_be_total and is_label(text) and not names_a_fault(simplify(text).replace("downtime", "")):
            return re.sub(r"\d+", "", simplify(text))
    return ""


class Subtotals:
    """Finds the dated rows that speak of a total, and whose downtime is that of the rows since the last total."""

    def __init__(self) -> None:
        self._hours: list[float] = []
        self._labels: set[str] = set()

    def restart(self) -> None:
        self._hours = []

    def is_one(self, entry: LogRow) -> bool:
        """Call it for each row, in order. One row is a sum only under a label that has proved to be a total."""
        label = _total_label(entry)
        fewest_rows = 1 if label in self._labels else 2
        if label and len(self._hours) >= fewest_rows and math.isclose(sum(self._hours), entry.hours, rel_tol=0.005):
            self._labels.add(label)
            self.restart()
            return bool(entry.hours)
        self._hours.append(entry.hours)
        return False
