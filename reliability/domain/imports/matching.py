"""Finds the elements and failure modes that the rows of a log file name."""

from collections import Counter, defaultdict
from collections.abc import Iterable, Iterator, Sequence
from difflib import get_close_matches
from typing import NamedTuple

from django.utils.translation import gettext as _

from fmeca.domain.imports.archived import archived_element_note, archived_elements
from fmeca.domain.worksheet.structure import general_name
from fmeca.models import Element, System
from fmeca.tabular.reading import Note
from reliability.domain.imports.log_file import LogFile, LogRow, matching_key

#: Looking for a close name is slow, so it stops once there are this many new elements.
_MAX_SPELLING_CHECKS = 200
#: How alike two names must be, from 0 to 1, for one to look like a misspelling of the other.
_CLOSE_ENOUGH = 0.85
_UNKNOWN_MODES_NAMED = 5


class NewElement(NamedTuple):
    subset: str
    name: str


#: A stored element's id, or an element that the import will add.
ElementRef = int | NewElement


def _elements_by_key(elements: Iterable[Element]) -> dict[str, list[Element]]:
    """By name, and by code."""
    by_key = defaultdict(list)
    for element in elements:
        for key in {matching_key(element.name), matching_key(element.code)}:
            if key:
                by_key[key].append(element)
    return by_key


def _mode_ids_by_key(system: System) -> dict[tuple[ElementRef, str], set[int]]:
    """By their element together with their reference, and together with their text."""
    mode_ids: dict[tuple[ElementRef, str], set[int]] = defaultdict(set)
    modes = system.failure_modes.filter(archived_at=None).values_list("pk", "element", "ref", "failure_mode")
    for mode_id, element_id, ref, text in modes:
        mode_ids[element_id, matching_key(ref)].add(mode_id)
        mode_ids[element_id, matching_key(text)].add(mode_id)
    return mode_ids


def _commonest_modes(rows: Sequence[LogRow]) -> str:
    counts = Counter(matching_key(row.failure_mode) for row in rows)
    names = {matching_key(row.failure_mode): row.failure_mode for row in reversed(rows)}
    parts = []
    for key, count in counts.most_common(_UNKNOWN_MODES_NAMED):
        parts.append(_("“%(name)s” (%(count)s)") % {"name": names[key], "count": count})
    if len(counts) > _UNKNOWN_MODES_NAMED:
        parts.append(_("other names (%(count)s)") % {"count": _rows_beyond_the_named(counts)})
    return ", ".join(parts)


def _rows_beyond_the_named(counts: Counter[str]) -> int:
    return sum(count for key, count in counts.most_common()[_UNKNOWN_MODES_NAMED:])


def _unknown_mode_note(rows: Sequence[LogRow], is_dated: bool) -> Note:
    if len(rows) == 1:
        text = _("“%(name)s” is not one failure mode of this element, so it counts for the element alone.")
        if is_dated:
            text = _("“%(name)s” is not one failure mode of this element, so it is kept as the log words it.")
        return Note(text % {"name": rows[0].failure_mode}, rows[0].sheet, rows[0].number)

    text = _("%(count)s rows do not name one failure mode of their element, so they count for it alone: %(names)s.")
    if is_dated:
        text = _("%(count)s rows do not name one failure mode of their element, so their words are kept: %(names)s.")
    return Note(text % {"count": len(rows), "names": _commonest_modes(rows)})


class Matcher:
    """Whatever it is in doubt about goes into the log's warnings and errors."""

    def __init__(self, system: System, log: LogFile) -> None:
        self._log = log
        self._elements = _elements_by_key(system.elements.filter(archived_at=None).select_related("subset"))
        self._archived_elements = _elements_by_key(archived_elements(system))
        self._mode_ids = _mode_ids_by_key(system)
        self._general_subset = general_name(system)
        self._rows_of_unknown_modes: list[LogRow] = []
        self.new_elements: list[NewElement] = []

    def rows_by_element(self, default_element: str) -> Iterator[tuple[ElementRef, list[LogRow]]]:
        """Without the rows of archived elements. `default_element` is for the rows that name none."""
        for rows in self._log.by_element():
            name = rows[0].element or default_element
            element = self._element(rows[0], name)
            if element is None:
                self._log.warnings.append(archived_element_note(name, len(rows)))
            else:
                yield element, rows

    def _element(self, row: LogRow, name: str) -> ElementRef | None:
        """None if it is archived."""
        namesakes = self._elements.get(matching_key(name), [])
        in_subset = [element for element in namesakes if matching_key(element.subset.name) == matching_key(row.subset)]
        candidates = in_subset or namesakes
        if len(candidates) > 1:
            text = _("“%(name)s” is in several subsets. Add a Subset column, or use the element's code.")
            self._log.errors.append(Note(text % {"name": name}, row.sheet, row.number))
        if candidates and self._may_be_in(candidates[0], row.subset):
            return candidates[0].pk
        archived_namesakes = self._archived_elements.get(matching_key(name), [])
        if any(self._may_be_in(element, row.subset) for element in archived_namesakes):
            return None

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
        self._rows_of_unknown_modes.append(row)
        return None

    def warn_of_unknown_modes(self) -> None:
        """Once for all the rows that `mode_id` has seen."""
        if self._rows_of_unknown_modes:
            self._log.warnings.append(_unknown_mode_note(self._rows_of_unknown_modes, self._log.kind == "events"))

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
