"""Finds the stored failure mode that each row of a worksheet already is."""

from collections import Counter, defaultdict, deque
from collections.abc import Mapping, Sequence
from dataclasses import replace
from typing import NamedTuple

from django.utils.translation import gettext as _

from fmeca.core import limits
from fmeca.domain.imports.archived import archived_element_note, archived_elements
from fmeca.domain.imports.recognition.results import FileRow, Worksheet
from fmeca.domain.imports.rereadings import Wording, find_twins
from fmeca.domain.worksheet.failure_modes import free_refs
from fmeca.domain.worksheet.structure import general_name, name_key
from fmeca.models import FailureMode, System
from fmeca.tabular.cells import clean_text
from fmeca.tabular.id_matching import Likeness, match_ids
from fmeca.tabular.matches import Choice, Clash, Clashes
from fmeca.tabular.reading import Note
from fmeca.tabular.rewording import is_respelling, is_rewording

#: Undoing an import puts it in the references of the rows that it archives.
UNDONE_MARK = "~"
#: With its place, these say which failure mode a row is.
_WORDING_FIELDS = ("failure_mode", "cause", "effect")

_Key = tuple[str, ...]


class Place(NamedTuple):
    """Where a failure mode belongs, by name."""

    subset: str
    element: str

    def __str__(self) -> str:
        return f"{self.subset} › {self.element}"

    @classmethod
    def of(cls, mode: FailureMode) -> "Place":
        return cls(mode.element.subset.name, mode.element.name)

    @property
    def key(self) -> _Key:
        return tuple(name_key(clean_text(name)) for name in self)


class PairedRow(NamedTuple):
    row: FileRow
    #: None for a row that is new.
    mode: FailureMode | None
    ref: str
    #: Where the row puts it.
    place: Place


def _agrees(row: FileRow, mode: FailureMode, name: str) -> bool | None:
    """Whether that text is the stored one, or a rewording. None if either is blank."""
    text, stored_text = row.texts.get(name), getattr(mode, name)
    return is_rewording(text, stored_text) if text and stored_text else None


def _wording_likeness(row: FileRow, mode: FailureMode) -> Likeness:
    """One word makes another failure mode: "fails to open", "fails to close". One failure mode may have many causes."""
    if not is_respelling(row.texts["failure_mode"], mode.failure_mode):
        return Likeness.OTHER
    return Likeness.UNCLEAR if _agrees(row, mode, "cause") is False else Likeness.ALIKE


def _in_words(place: Place, failure_mode: str, *details: str) -> str:
    detail = "; ".join(filter(None, details))
    return f"{place}: {failure_mode} ({detail})" if detail else f"{place}: {failure_mode}"


class _ModeComparison:
    id_length = limits.REF

    def __init__(self, system: System, worksheet: Worksheet, by_ref: Mapping[str, FailureMode]) -> None:
        self._worksheet = worksheet
        self._general_name = general_name(system)
        #: The elements that the file names beside a reference that is stored under another.
        self._disputed_elements = {
            row.element
            for row in worksheet.rows
            if row.names_element
            and row.ref in by_ref
            and self.stated_place(row, by_ref[row.ref]).key != Place.of(by_ref[row.ref]).key
        }

    def new_place(self, row: FileRow) -> Place:
        subset = row.subset or self._worksheet.system_name or self._general_name
        return Place(subset, row.element or self._general_name)

    def stated_place(self, row: FileRow, mode: FailureMode) -> Place:
        """What the row does not name stays as it is stored, unless the row that it continues is elsewhere too."""
        stored = Place.of(mode)
        if not row.names_element and row.element not in self._disputed_elements:
            return stored
        titled_subset = self._worksheet.system_name if stored.subset != self._general_name else ""
        return Place(row.subset or titled_subset or stored.subset, row.element)

    def stored_key(self, stored: FailureMode) -> _Key:
        return *Place.of(stored).key, *(clean_text(getattr(stored, name)) for name in _WORDING_FIELDS)

    def row_keys(self, row: FileRow) -> list[_Key]:
        return [(*self.new_place(row).key, *(clean_text(row.texts.get(name, "")) for name in _WORDING_FIELDS))]

    def _wording(self, place: Place, *texts: str) -> Wording:
        names = ("" if name == self._general_name else name for name in place)
        return Wording.of(*names, *texts)

    def stored_wording(self, stored: FailureMode) -> Wording:
        return self._wording(Place.of(stored), *(clean_text(getattr(stored, name)) for name in _WORDING_FIELDS))

    def row_wording(self, row: FileRow) -> Wording:
        return self._wording(self.new_place(row), *(row.texts.get(name, "") for name in _WORDING_FIELDS))

    def likeness(self, row: FileRow, stored: FailureMode) -> Likeness:
        place, stored_place = self.stated_place(row, stored), Place.of(stored)
        if place.key == stored_place.key:
            return _wording_likeness(row, stored)
        if all(map(is_respelling, place, stored_place)):
            # It may be a slip, but "Motor" and "Rotor" are as close.
            return min(Likeness.UNCLEAR, _wording_likeness(row, stored))
        return Likeness.OTHER

    def clash(self, row: FileRow, stored: FailureMode) -> Clash:
        names = ("failure_mode", "cause", "function")
        stored_words = _in_words(Place.of(stored), *(getattr(stored, name) for name in names))
        row_words = _in_words(self.stated_place(row, stored), *(row.texts.get(name, "") for name in names))
        return Clash(row.ref or stored.ref, stored_words, row_words, _sheet_name(self._worksheet, row), row.number)

    def clash_of_twins(self, row: FileRow, stored: FailureMode) -> Clash:
        """It shows all that may differ between them: the reference, the place and the effect too."""
        stored_words = _in_words(Place.of(stored), *(getattr(stored, name) for name in _WORDING_FIELDS))
        row_words = _in_words(self.new_place(row), *(row.texts.get(name, "") for name in _WORDING_FIELDS))
        in_file = f"{row.ref} {row_words}".strip()
        return Clash(stored.ref, stored_words, in_file, _sheet_name(self._worksheet, row), row.number)


def _was_undone(mode: FailureMode) -> bool:
    return mode.archived_at is not None and UNDONE_MARK in mode.ref


def _sheet_name(worksheet: Worksheet, row: FileRow) -> str:
    return row.sheet if len(worksheet.sheets) > 1 else ""


def warn(worksheet: Worksheet, row: FileRow, text: str) -> None:
    worksheet.warnings.append(Note(text, _sheet_name(worksheet, row), row.number))


def _match_wordings(
    rows: Sequence[FileRow], modes: Sequence[FailureMode], comparison: _ModeComparison, clashes: Clashes
) -> tuple[dict[int, FailureMode], set[int]]:
    """For rows with no reference. Gives their failure modes, and the rows to leave out, each by the row's `id()`."""
    by_wording: dict[_Key, dict[str, deque[FailureMode]]] = defaultdict(lambda: defaultdict(deque))
    for mode in sorted(modes, key=lambda mode: mode.archived_at is not None):
        by_wording[comparison.stored_key(mode)][clean_text(mode.function)].append(mode)
    candidates = [(row, by_wording[key]) for row in rows for key in comparison.row_keys(row) if key in by_wording]

    matched = {}
    for row, by_function in candidates:
        if twins := by_function.get(row.texts.get("function", "")):
            matched[id(row)] = twins.popleft()

    skipped = set()
    for row, by_function in candidates:
        twins = next(filter(None, by_function.values()), None)
        if id(row) in matched or not twins:
            continue
        choice = Choice.UPDATE
        if _agrees(row, twins[0], "function") is False:
            choice = clashes.settle(comparison.clash(row, twins[0]))
        if choice == Choice.UPDATE:
            matched[id(row)] = twins.popleft()
        elif choice == Choice.SKIP:
            skipped.add(id(row))
    return matched, skipped


def _match_rereadings(
    rows: Sequence[FileRow], modes: Sequence[FailureMode], comparison: _ModeComparison, clashes: Clashes
) -> tuple[dict[int, FailureMode], set[int]]:
    """As `_match_wordings`, for the rows and failure modes that nothing else has matched."""
    if not rows or not modes:
        return {}, set()
    row_wordings = [(row, comparison.row_wording(row)) for row in rows]
    stored_wordings = [(mode, comparison.stored_wording(mode)) for mode in modes]

    matched = {}
    skipped = set()
    for row, mode, is_same in find_twins(row_wordings, stored_wordings):
        if _agrees(row, mode, "function") is False:
            continue
        # Sheets that are read together name the subsets, and one that is read alone does not.
        under_its_sheet = comparison.row_wording(replace(row, subset=row.subset or row.sheet))
        choice = Choice.UPDATE
        if row.ref or not (is_same or under_its_sheet == comparison.stored_wording(mode)):
            choice = clashes.settle(comparison.clash_of_twins(row, mode))
        if choice == Choice.UPDATE:
            matched[id(row)] = mode
        elif choice == Choice.SKIP:
            skipped.add(id(row))
    return matched, skipped


def _without_archived(system: System, worksheet: Worksheet, pairs: Sequence[PairedRow]) -> list[PairedRow]:
    in_use = system.elements.filter(archived_at=None).values_list("subset__name", "name")
    archived = {Place(element.subset.name, element.name).key: element.name for element in archived_elements(system)}
    for names in in_use:
        archived.pop(Place(*names).key, None)

    kept = []
    left_out: Counter[str] = Counter()
    for pair in pairs:
        if archived and pair.place.key in archived:
            left_out[archived[pair.place.key]] += 1
        elif pair.mode and pair.mode.archived_at:
            warn(worksheet, pair.row, _("%(ref)s is archived, so was left alone.") % {"ref": pair.ref})
        else:
            kept.append(pair)
    worksheet.warnings += [archived_element_note(name, count) for name, count in left_out.items()]
    return kept


def pair_rows(system: System, worksheet: Worksheet, answers: Mapping[str, str]) -> list[PairedRow]:
    """The rows to import. Each is matched by its reference or, without one, by its wording.

    `answers` is `FileOptions.matches`. Questions and warnings are added to the worksheet.
    """
    modes = system.failure_modes.select_related("element__subset").order_by("position", "pk")
    by_ref = {mode.ref: mode for mode in modes}
    comparison = _ModeComparison(system, worksheet, by_ref)
    rows_by_ref = {row.ref: row for row in worksheet.rows if row.ref}
    clashes = Clashes(answers)
    matches = match_ids(rows_by_ref, by_ref, comparison, clashes)
    matched = matches.by_id | matches.by_content

    matched_refs = {mode.ref for mode in matched.values()}
    unmatched_modes = [mode for ref, mode in by_ref.items() if ref not in matched_refs and not _was_undone(mode)]
    rows_without_ref = [row for row in worksheet.rows if not row.ref]
    by_wording, skipped_rows = _match_wordings(rows_without_ref, unmatched_modes, comparison, clashes)

    settled_rows = by_wording.keys() | skipped_rows
    new_rows = [row for row in worksheet.rows if id(row) not in settled_rows and row.ref not in by_ref]
    new_rows = [row for row in new_rows if row.ref not in matched and row.ref not in matches.skipped]
    used_refs = {*rows_by_ref, *(mode.ref for mode in by_wording.values())}
    spare_modes = [mode for mode in unmatched_modes if mode.ref not in used_refs and not mode.archived_at]
    reread, unanswered_rows = _match_rereadings(new_rows, spare_modes, comparison, clashes)
    by_wording |= reread
    skipped_rows |= unanswered_rows
    clashes.report(worksheet)

    new_refs = free_refs([*by_ref, *rows_by_ref])
    pairs = []
    for row in worksheet.rows:
        if row.ref in matches.skipped or id(row) in skipped_rows:
            continue
        if mode := matched.get(row.ref) or by_wording.get(id(row)):
            pairs.append(PairedRow(row, mode, mode.ref, comparison.stated_place(row, mode)))
        else:
            ref = matches.free_ids.get(row.ref, row.ref) or next(new_refs)
            pairs.append(PairedRow(row, None, ref, comparison.new_place(row)))
    worksheet.warnings += matches.notes()
    return _without_archived(system, worksheet, pairs)
