"""Finds the stored failure mode of a row that no reference leads to, by what the row says."""

import re
from collections import defaultdict
from collections.abc import Callable, Container, Hashable, Iterable, Sequence
from dataclasses import replace
from itertools import islice

from fmeca.domain.imports.comparison import Key, ModeComparison, agrees, text_in, wording_key
from fmeca.domain.imports.places import Place
from fmeca.domain.imports.recognition.results import FileRow
from fmeca.domain.imports.rereadings import find_twins
from fmeca.models import FailureMode
from fmeca.tabular.matches import Choice, Clashes
from fmeca.tabular.rewording import is_respelling

#: What a row gets when neither its file nor the system has references.
_GIVEN_REF = re.compile(r"F\d+")
#: A row is compared with no more stored ones than this, so that large files stay quick.
_MOST_COMPARED = 20

_Item = FileRow | FailureMode


def _note_lines(item: _Item) -> frozenset[str]:
    return frozenset(text_in(item, "notes").splitlines())


def _telling_lines(rows: Sequence[FileRow], modes: Sequence[FailureMode]) -> frozenset[str]:
    """The lines of the stored notes that only some of the stored ones have, or only some of the rows."""
    if not modes:
        return frozenset()
    stored_notes, row_notes = list(map(_note_lines, modes)), list(map(_note_lines, rows))
    stored_lines = frozenset.union(*stored_notes)
    in_some_rows = frozenset.union(*row_notes) - frozenset.intersection(*row_notes)
    return (stored_lines - frozenset.intersection(*stored_notes)) | (stored_lines & in_some_rows)


def _search_keys(place: Place, item: _Item) -> list[Key]:
    """A row in which one text was edited still has one of these."""
    __, element = place.key
    failure_mode, cause, effect = (text_in(item, name).casefold() for name in ("failure_mode", "cause", "effect"))
    keys = [(element, failure_mode, cause, effect), (*place.key, failure_mode)]
    return [*keys, (*place.key, "", cause, effect)] if cause else keys


class WordingMatcher:
    """No stored failure mode is matched twice."""

    def __init__(
        self,
        rows: Iterable[FileRow],
        modes: Iterable[FailureMode],
        comparison: ModeComparison,
        file_refs: Container[str],
    ) -> None:
        #: Both are by the row's `id()`.
        self.matched: dict[int, FailureMode] = {}
        self.skipped: set[int] = set()
        self._rows = {id(row): row for row in rows}
        self._modes = {mode.pk: mode for mode in sorted(modes, key=lambda mode: mode.archived_at is not None)}
        self._comparison = comparison
        self._file_refs = file_refs

    def _close(self, row: FileRow, mode: FailureMode, choice: Choice = Choice.UPDATE) -> None:
        del self._rows[id(row)], self._modes[mode.pk]
        if choice == Choice.UPDATE:
            self.matched[id(row)] = mode
        elif choice == Choice.SKIP:
            self.skipped.add(id(row))

    def _open_rows(self, rows: Iterable[FileRow]) -> list[FileRow]:
        return [row for row in rows if id(row) in self._rows]

    def _open_modes(self, modes: Iterable[FailureMode]) -> list[FailureMode]:
        return [mode for mode in modes if mode.pk in self._modes]

    def match_same(self, clashes: Clashes) -> None:
        """For rows with the place, failure mode, cause and effect of a stored one."""
        modes_by_key = defaultdict(list)
        for mode in self._modes.values():
            modes_by_key[wording_key(Place.of(mode), mode)].append(mode)
        rows_by_key = defaultdict(list)
        for row in self._rows.values() if modes_by_key else ():
            rows_by_key[wording_key(self._comparison.places.new(row), row)].append(row)

        numbered_twins = []
        for key, rows in rows_by_key.items():
            modes = modes_by_key.get(key, [])
            self._match_twins([row for row in rows if not row.ref], modes, clashes)
            numbered = [row for row in rows if row.ref and not _GIVEN_REF.fullmatch(row.ref)]
            unnumbered = [mode for mode in self._open_modes(modes) if _GIVEN_REF.fullmatch(mode.ref)]
            if numbered and unnumbered:
                numbered_twins.append((numbered, unnumbered))

        # Several such rows show that the file has gained references. Two series of them may be those of two machines.
        if len(numbered_twins) > 1:
            for numbered, unnumbered in numbered_twins:
                self._match_twins(numbered, unnumbered, clashes)

    def _match_twins(self, rows: Sequence[FileRow], modes: Sequence[FailureMode], clashes: Clashes) -> None:
        """They all have one wording, so only their functions, notes and ratings tell them apart."""
        if not rows or not modes:
            return
        own = [mode for mode in modes if not self._comparison.sources.is_from_elsewhere(mode)]
        telling_lines = _telling_lines(rows, [mode for mode in own if not mode.archived_at])
        self._match_by(rows, own, _note_lines)
        self._match_by(rows, own, lambda item: _note_lines(item) & telling_lines)

        own = self._open_modes(own)
        is_only_one = sum(not mode.archived_at for mode in own) <= 1 and not telling_lines
        foreign = [mode for mode in modes if not mode.archived_at and self._comparison.sources.is_from_elsewhere(mode)]
        for row, mode in zip(self._open_rows(rows), [*own, *foreign], strict=False):
            is_clear = is_only_one and mode not in foreign and agrees(row, mode, "function") is not False
            self._close(row, mode, Choice.UPDATE if is_clear else clashes.settle(self._comparison.clash(row, mode)))

    def _match_by(
        self, rows: Sequence[FileRow], modes: Sequence[FailureMode], mark: Callable[[_Item], Hashable]
    ) -> None:
        """Pairs those with the same function and mark: by their ratings, then in order if the file has them all."""
        rows_by_mark, modes_by_mark = defaultdict(list), defaultdict(list)
        for row in self._open_rows(rows):
            rows_by_mark[text_in(row, "function"), mark(row)].append(row)
        for mode in self._open_modes(modes):
            modes_by_mark[text_in(mode, "function"), mark(mode)].append(mode)

        for key, same_rows in rows_by_mark.items():
            same_modes = modes_by_mark[key]
            if len(same_rows) > 1 or len(same_modes) > 1:
                self._match_ratings(same_rows, same_modes)
            same_rows, same_modes = self._open_rows(same_rows), self._open_modes(same_modes)
            if len(same_rows) >= sum(not mode.archived_at for mode in same_modes):
                for row, mode in zip(same_rows, same_modes, strict=False):
                    self._close(row, mode)

    def _match_ratings(self, rows: Sequence[FileRow], modes: Sequence[FailureMode]) -> None:
        candidates = {mode.pk: mode for mode in modes if not mode.archived_at}
        for row in rows:
            for mode in islice(candidates.values(), _MOST_COMPARED):
                if self._comparison.has_same_ratings(row, mode):
                    self._close(row, candidates.pop(mode.pk))
                    break

    def _spare_modes(self) -> list[FailureMode]:
        """Those that no row has, and that a row worded otherwise may be."""
        in_use = [mode for mode in self._modes.values() if not mode.archived_at and mode.ref not in self._file_refs]
        return [mode for mode in in_use if not self._comparison.sources.is_from_elsewhere(mode)]

    def match_rereadings(self, clashes: Clashes) -> None:
        """For rows that were stored when their file was read otherwise."""
        comparison = self._comparison
        modes = self._spare_modes()
        if not self._rows or not modes:
            return
        row_wordings = [(row, comparison.row_wording(row)) for row in self._rows.values()]
        stored_wordings = [(mode, comparison.stored_wording(mode)) for mode in modes]
        for row, mode, is_same in find_twins(row_wordings, stored_wordings):
            if agrees(row, mode, "function") is False:
                continue
            # Sheets that are read together name the subsets, and one that is read alone does not.
            under_its_sheet = comparison.row_wording(replace(row, subset=row.subset or row.sheet))
            is_clear = not row.ref and (is_same or under_its_sheet == comparison.stored_wording(mode))
            self._close(row, mode, Choice.UPDATE if is_clear else clashes.settle(comparison.clash_of_twins(row, mode)))

    def match_similar(self, doubts: Clashes, is_new_edition: bool) -> None:
        """For the rows that are left. `is_new_edition` says that most of the file's rows are stored ones."""
        modes_by_key: dict[Key, dict[int, FailureMode]] = defaultdict(dict)
        for mode in self._spare_modes() if self._rows else ():
            for key in _search_keys(Place.of(mode), mode):
                modes_by_key[key][mode.pk] = mode

        for row in list(self._rows.values()) if modes_by_key else ():
            place = self._comparison.places.new(row)
            candidates: dict[int, FailureMode] = {}
            for key in _search_keys(place, row):
                candidates.update(islice(modes_by_key.get(key, {}).items(), _MOST_COMPARED))
            similar = [mode for mode in candidates.values() if self._is_similar(row, place, mode)]
            if not similar:
                continue
            mode = similar[0]
            for key in _search_keys(Place.of(mode), mode):
                del modes_by_key[key][mode.pk]
            if is_new_edition and len(similar) == 1 and _is_retouched(row, place, mode):
                self._close(row, mode)
            else:
                self._close(row, mode, doubts.settle(self._comparison.clash_of_twins(row, mode)))

    def _is_similar(self, row: FileRow, place: Place, mode: FailureMode) -> bool:
        if not self._may_be_one_subset(place, Place.of(mode)):
            return False
        return bool(agrees(row, mode, "failure_mode")) and agrees(row, mode, "cause") is not False

    def _may_be_one_subset(self, first: Place, second: Place) -> bool:
        """Two machines may well fail alike: "Press 1" is not "Press 2". It may be "Press 1 hydraulics"."""
        if self._comparison.places.general_name in (first.subset, second.subset):
            return True
        words, other_words = (set(place.key[0].split()) for place in (first, second))
        return words <= other_words or other_words <= words


def _is_retouched(row: FileRow, place: Place, mode: FailureMode) -> bool:
    """Whether it differs only by an ending added to its cause, or by words added to its effect."""
    if row.ref or place.key != Place.of(mode).key:
        return False
    if any(text_in(row, name) != text_in(mode, name) for name in ("function", "notes", "failure_mode")):
        return False
    cause, stored_cause = text_in(row, "cause"), text_in(mode, "cause")
    is_same_cause = is_respelling(cause, stored_cause) and cause.startswith(stored_cause)
    return is_same_cause and text_in(row, "effect").startswith(text_in(mode, "effect"))
