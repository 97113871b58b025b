"""Tells a row that adds up other rows from a row of data."""

import math
import re

from fmeca.tabular.cells import Row, text_of
from fmeca.tabular.vocabulary import simplify
from reliability.domain.imports.log_file import LogRow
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


def _says_only_total(text: str) -> bool:
    """Such as "Total for week 11", but not "Total loss of power"."""
    words = [word for word in simplify(text).split() if not word.isdigit()]
    others = [word for word in words if word not in VOCABULARY.lists["totals"]]
    return others != words and all(word in VOCABULARY.lists["beside_totals"] for word in others)


def _total_label(entry: LogRow) -> str:
    """The text that may mark the row as a total, without its numbers. A row with an id or a fault has none."""
    texts = [text for text in (entry.description, entry.failure_mode, entry.work_type) if text]
    if entry.external_id or not all(map(_says_only_total, texts)):
        return ""
    if texts:
        return re.sub(r"\d+", "", simplify(texts[0]))
    if VOCABULARY.contains("totals", entry.element) or VOCABULARY.starts_with("all", entry.element):
        return re.sub(r"\d+", "", simplify(entry.element))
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
