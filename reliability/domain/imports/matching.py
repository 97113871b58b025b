"""Finds the elements and failure modes that the rows of a log file name."""

from collections import defaultdict
from difflib import get_close_matches
from typing import NamedTuple

from django.utils.translation import gettext as _

from fmeca.domain.worksheet.structure import general_name
from fmeca.models import Element, System
from fmeca.tabular.reading import Note
from reliability.domain.imports.log_file import LogFile, LogRow, matching_key

#: Looking for a close name is slow, so it stops once there are this many new elements.
_MAX_SPELLING_CHECKS = 200
#: How alike two names must be, from 0 to 1, for one to look like a misspelling of the other.
_CLOSE_ENOUGH = 0.85


class NewElement(NamedTuple):
    subset: str
    name: str


#: A stored element's id, or an element that the import will add.
ElementRef = int | NewElement


def _elements_by_key(system: System) -> dict[str, list[Element]]:
    """By name, and by code."""
    elements = defaultdict(list)
    for element in system.elements.filter(archived_at=None).select_related("subset"):
        for key in {matching_key(element.name), matching_key(element.code)}:
            if key:
                elements[key].append(element)
    return elements


def _mode_ids_by_key(system: System) -> dict[tuple[ElementRef, str], set[int]]:
    """By their element together with their reference, and together with their text."""
    mode_ids: dict[tuple[ElementRef, str], set[int]] = defaultdict(set)
    modes = system.failure_modes.filter(archived_at=None).values_list("pk", "element", "ref", "failure_mode")
    for mode_id, element_id, ref, text in modes:
        mode_ids[element_id, matching_key(ref)].add(mode_id)
        mode_ids[element_id, matching_key(text)].add(mode_id)
    return mode_ids


class Matcher:
    """Whatever it is in doubt about goes into the log's warnings and errors."""

    def __init__(self, system: System, log: LogFile) -> None:
        self._log = log
        self._elements = _elements_by_key(system)
        self._mode_ids = _mode_ids_by_key(system)
        self._general_subset = general_name(system)
        self._unknown_modes: set[tuple[ElementRef, str]] = set()
        self.new_elements: list[NewElement] = []

    def element(self, row: LogRow, name: str) -> ElementRef:
        namesakes = self._elements.get(matching_key(name), [])
        in_subset = [element for element in namesakes if matching_key(element.subset.name) == matching_key(row.subset)]
        candidates = in_subset or namesakes
        if len(candidates) > 1:
            text = _("“%(name)s” is in several subsets. Add a Subset column, or use the element's code.")
            self._log.errors.append(Note(text % {"name": name}, row.sheet, row.number))
        if candidates and self._may_be_in(candidates[0], row.subset):
            return candidates[0].pk

        new_element = NewElement(row.subset or self._general_subset, name)
        self.new_elements.append(new_element)
        if not candidates and len(self.new_elements) < _MAX_SPELLING_CHECKS:
            self._warn_if_misspelt(row, name)
        return new_element

    def mode_id(self, element: ElementRef, row: LogRow) -> int | None:
        """The id of the failure mode that the row names. None unless it names exactly one of the element's."""
        name = row.failure_mode
        if not name:
            return None
        mode_ids = self._mode_ids.get((element, matching_key(name)), set())
        if len(mode_ids) == 1:
            return next(iter(mode_ids))

        if (element, name) not in self._unknown_modes:
            self._unknown_modes.add((element, name))
            text = _("“%(name)s” is not one failure mode of this element, so it counts for the element alone.")
            if self._log.kind == "events":
                text = _("“%(name)s” is not one failure mode of this element, so it is kept as the log words it.")
            self._log.warnings.append(Note(text % {"name": name}, row.sheet, row.number))
        return None

    def _may_be_in(self, element: Element, subset: str) -> bool:
        """The same name in another subset is another element, unless that is only the general subset."""
        if not subset:
            return True
        return matching_key(element.subset.name) in (matching_key(subset), matching_key(self._general_subset))

    def _warn_if_misspelt(self, row: LogRow, name: str) -> None:
        if close_keys := get_close_matches(matching_key(name), self._elements, n=1, cutoff=_CLOSE_ENOUGH):
            other = self._elements[close_keys[0]][0]
            text = _("“%(name)s” becomes a new element. If it is “%(other)s”, correct it in the file.")
            self._log.warnings.append(Note(text % {"name": name, "other": other.name}, row.sheet, row.number))
