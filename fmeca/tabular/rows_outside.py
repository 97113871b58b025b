"""Accounting for what a sheet holds outside the tables that are read."""

from collections.abc import Collection, Sequence
from dataclasses import dataclass, field

from django.utils.translation import gettext as _

from fmeca.tabular.cells import Sheet, column_letter
from fmeca.tabular.headers import Block
from fmeca.tabular.reading import Note, Reading


@dataclass
class OtherTables:
    """Those that share a sheet with its data."""

    rows: set[int] = field(default_factory=set)
    #: Of each that stands beside the data.
    columns: list[list[int]] = field(default_factory=list)

    @property
    def indices(self) -> set[int]:
        return {index for columns in self.columns for index in columns}

    def add_blocks(self, blocks: Sequence[Block]) -> None:
        for block in blocks:
            self.rows.update(range(block.top, block.bottom + 1), block.rows)


def _stretches(sheet: Sheet, numbers: Collection[int]) -> list[list[int]]:
    """Empty rows do not end one."""
    stretches: list[list[int]] = [[]]
    for number in sheet.rows:
        if number in numbers:
            stretches[-1].append(number)
        elif stretches[-1]:
            stretches.append([])
    return [stretch for stretch in stretches if stretch]


def _warnings(sheet: Sheet, others: OtherTables) -> list[str]:
    warnings = []
    for rows in _stretches(sheet, others.rows):
        text = _("Rows %(first)s to %(last)s hold another table, and were left out.")
        warnings.append(text % {"first": rows[0], "last": rows[-1]})
    for columns in others.columns:
        text = _("Columns %(first)s to %(last)s hold another table, and were left out.")
        warnings.append(text % {"first": column_letter(columns[0]), "last": column_letter(columns[-1])})
    return warnings


def note_rows_outside(
    reading: Reading, sheet: Sheet, blocks: Sequence[Block], others: OtherTables, cited_name: str
) -> None:
    """`sheet` is as the file has it, and `blocks` are those that are read."""
    first = min(blocks, key=lambda block: block.top)
    inside = set(range(first.top, first.bottom + 1)).union(*(block.rows for block in blocks))
    beside = others.indices
    for number in sorted(sheet.rows.keys() - inside):
        if number in others.rows or sheet.rows[number].keys() <= beside:
            reason = _("Part of another table.")
        elif number < first.top:
            reason = _("It stands above the header.")
        else:
            reason = _("Part of a further header.")
        reading.skipped.append(Note(reason, cited_name, number))
    reading.warnings += [Note(text, cited_name) for text in _warnings(sheet, others)]
