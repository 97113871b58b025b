"""A log that is pasted together from several exports may repeat its header with the columns in other places."""

from collections.abc import Mapping
from dataclasses import dataclass

from django.utils.translation import gettext as _

from fmeca.tabular.cells import Row, Sheet
from fmeca.tabular.headers import Block
from fmeca.tabular.vocabulary import simplify

#: A row is the header again if it has this share of its headings. Fewer may be another table's.
_LEAST_SHARE = 0.7
_FEWEST_HEADINGS = 3


@dataclass(frozen=True)
class LaterHeader:
    row: int
    #: A column's index under this header → its index under the first.
    places: Mapping[int, int]
    #: The headings that the first header lacks.
    extra: list[str]

    @property
    def note(self) -> str:
        text = _("This header has its columns in other places. The rows below it were read by their headings.")
        if not self.extra:
            return text
        names = ", ".join(_("“%(name)s”") % {"name": name} for name in self.extra)
        return f"{text} {_('These columns were not used: %(names)s.') % {'names': names}}"


def _indexes_by_heading(row: Row) -> dict[tuple[str, int], int]:
    """A heading that is repeated has its number of earlier repeats beside it."""
    indexes: dict[tuple[str, int], int] = {}
    for index, value in sorted(row.items()):
        if isinstance(value, str):
            name = simplify(value)
            indexes[name, sum(1 for other, __ in indexes if other == name)] = index
    return indexes


def _later_header(number: int, row: Row, first: Mapping[tuple[str, int], int]) -> LaterHeader | None:
    own = _indexes_by_heading(row)
    places = {index: first[heading] for heading, index in own.items() if heading in first}
    if len(places) < max(_FEWEST_HEADINGS, _LEAST_SHARE * len(first)):
        return None
    return LaterHeader(number, places, [str(row[index]) for index in own.values() if index not in places])


def put_columns_back(sheet: Sheet, block: Block) -> list[LaterHeader]:
    """Moves the cells under each such header to where the block's own header has them. Gives those headers."""
    first_row = sheet.rows.get(block.bottom, {})
    first = _indexes_by_heading(first_row)
    spellings = {value.casefold() for value in first_row.values() if isinstance(value, str)}
    moved = []
    current = None
    for number in [number for number in sheet.rows if number > block.bottom]:
        row = sheet.rows[number]
        known = sum(1 for value in row.values() if isinstance(value, str) and value.casefold() in spellings)
        header = _later_header(number, row, first) if known >= _FEWEST_HEADINGS else None
        if header:
            has_moved = any(index != place for index, place in header.places.items())
            current = header if has_moved else None
        if current is None:
            continue

        if header:
            moved.append(header)
            sheet.rows[number] = dict(first_row)
        elif cells := {current.places[index]: value for index, value in row.items() if index in current.places}:
            sheet.rows[number] = dict(sorted(cells.items()))
    return moved
