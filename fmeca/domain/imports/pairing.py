"""Finds the stored failure mode that each row of a worksheet already is."""

from collections import Counter
from collections.abc import Mapping, Sequence
from typing import NamedTuple

from django.utils.translation import gettext as _

from fmeca.domain.imports.archived import archived_element_note, archived_elements
from fmeca.domain.imports.comparison import ModeComparison, warn
from fmeca.domain.imports.places import Place
from fmeca.domain.imports.recognition.results import FileRow, Worksheet
from fmeca.domain.imports.wording_matches import WordingMatcher
from fmeca.domain.worksheet.failure_modes import free_refs
from fmeca.models import FailureMode, System
from fmeca.tabular.id_matching import match_ids
from fmeca.tabular.matches import Clashes, Resemblances

#: Undoing an import puts it in the references of the rows that it archives.
UNDONE_MARK = "~"


class PairedRow(NamedTuple):
    row: FileRow
    #: None for a row that is new.
    mode: FailureMode | None
    ref: str
    #: Where the row puts it.
    place: Place


def _was_undone(mode: FailureMode) -> bool:
    return mode.archived_at is not None and UNDONE_MARK in mode.ref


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
    """The rows to import. Each is matched by its reference or, failing that, by its wording.

    `answers` is `FileOptions.matches`. Questions and warnings are added to the worksheet.
    """
    modes = list(system.failure_modes.select_related("element__subset").order_by("position", "pk"))
    by_ref = {mode.ref: mode for mode in modes}
    comparison = ModeComparison(system, worksheet, modes)
    rows_by_ref = {row.ref: row for row in worksheet.rows if row.ref}
    clashes, resemblances = Clashes(answers), Resemblances(answers)
    matches = match_ids(rows_by_ref, by_ref, comparison, clashes)
    matched = matches.by_id | matches.by_content

    settled_refs = {*matched, *matches.skipped, *matches.free_ids}
    taken_refs = {mode.ref for mode in matched.values()}
    wordings = WordingMatcher(
        [row for row in worksheet.rows if row.ref not in settled_refs],
        [mode for mode in modes if mode.ref not in taken_refs and not _was_undone(mode)],
        comparison,
        rows_by_ref,
    )
    wordings.match_same(clashes)
    wordings.match_rereadings(clashes)
    is_new_edition = 2 * (len(matched) + len(wordings.matched)) > len(worksheet.rows)
    wordings.match_similar(resemblances, is_new_edition)
    clashes.report(worksheet)
    resemblances.report(worksheet)

    for ref, row in rows_by_ref.items():
        if id(row) in wordings.matched:
            matches.by_content[ref] = wordings.matched[id(row)]
    worksheet.warnings += matches.notes()

    rows = [row for row in worksheet.rows if row.ref not in matches.skipped and id(row) not in wordings.skipped]
    stored = [matched.get(row.ref) or wordings.matched.get(id(row)) for row in rows]
    for row, mode in zip(rows, stored, strict=True):
        if mode is None and id(row) in comparison.disputed_places:
            comparison.places.set_apart(row.sheet, comparison.disputed_places[id(row)])

    new_refs = free_refs([*by_ref, *rows_by_ref])
    pairs = []
    for row, mode in zip(rows, stored, strict=True):
        if mode:
            pairs.append(PairedRow(row, mode, mode.ref, comparison.places.stated(row, mode)))
        else:
            ref = matches.free_ids.get(row.ref, row.ref) or next(new_refs)
            pairs.append(PairedRow(row, None, ref, comparison.places.new(row)))
    return _without_archived(system, worksheet, pairs)
