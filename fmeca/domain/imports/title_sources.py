"""Compares the title blocks of a file with those that the stored failure modes were imported under."""

from collections import defaultdict
from collections.abc import Iterable, Mapping, Sequence

from fmeca.domain.imports.recognition.results import FileRow
from fmeca.domain.imports.recognition.title_blocks import Labelled, TitleBlock
from fmeca.domain.imports.undo_record import title_blocks_from_json
from fmeca.models import FailureMode, Import, System


def stored_title_blocks(system: System) -> dict[int, TitleBlock]:
    """By a failure mode's id, the last that it was imported under."""
    imports = Import.objects.filter(system=system, kind="worksheet", state=Import.State.DONE).order_by("pk")
    records = map(title_blocks_from_json, filter(None, imports.values_list("undo__title_blocks", flat=True)))
    return {pk: block for record in records for block, ids in record.items() for pk in ids}


class TitleSources:
    def __init__(self, rows: Sequence[FileRow], stored: Mapping[int, TitleBlock]) -> None:
        """`stored` is from `stored_title_blocks`."""
        self._stored = stored
        self._by_sheet = {row.sheet: row.title_block for row in rows}
        self._foreign = {block for block in set(stored.values()) if self._differs_from_file(block)}

    def _differs_from_file(self, stored: TitleBlock) -> bool:
        """From the sheet of the same name or, if there is none, from every sheet."""
        sheets = [stored.sheet] if stored.sheet in self._by_sheet else list(self._by_sheet)
        blocks = (self._by_sheet[sheet] for sheet in sheets)
        return all(block and block.difference(stored) for block in blocks)

    def is_from_elsewhere(self, mode: FailureMode) -> bool:
        return self._stored.get(mode.pk) in self._foreign

    def difference(self, row: FileRow, mode: FailureMode) -> tuple[Labelled, Labelled] | None:
        """What stood above the stored one, then what stands above the row."""
        if row.title_block and self.is_from_elsewhere(mode):
            return self._stored[mode.pk].difference(row.title_block)
        return None

    def own_subsets(self, modes: Iterable[FailureMode]) -> dict[str, str]:
        """By sheet, the subset that its rows were given when they were kept beside those of another place."""
        subsets_by_block = defaultdict(set)
        for mode in modes:
            if mode.pk in self._stored and not mode.archived_at:
                subsets_by_block[self._stored[mode.pk]].add(mode.element.subset.name)

        subsets = {}
        for block in filter(None, self._by_sheet.values()):
            alike = [names for stored, names in subsets_by_block.items() if not block.difference(stored)]
            named = {name for names in alike if len(names) == 1 for name in names if block.names(name)}
            if len(named) == 1:
                subsets[block.sheet] = named.pop()
        return subsets
