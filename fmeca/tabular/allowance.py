"""How much a file may hold, counted after unpacking, repeats and merges."""

from dataclasses import dataclass

from django.core.exceptions import ValidationError
from django.utils.formats import number_format
from django.utils.translation import gettext as _

from fmeca.core import limits

#: Real workbooks unpack to 5 to 30 times their size. A small file may unpack to any multiple.
_HIGHEST_UNPACKING_RATIO = 200
_SMALL_UNPACKED_BYTES = 20 * 2**20


class TooLarge(Exception):
    """The file holds more than a lower allowance, but is not yet known to pass a limit."""


def _most(limit: int) -> dict[str, str]:
    return {"most": number_format(limit, force_grouping=True)}


def too_many_rows() -> ValidationError:
    return ValidationError(_("The file has more than %(most)s rows.") % _most(limits.FILE_ROWS))


def too_many_columns() -> ValidationError:
    return ValidationError(_("The file has more than %(most)s columns.") % {"most": limits.FILE_COLUMNS})


def too_many_sheets() -> ValidationError:
    return ValidationError(_("The file has more than %(most)s sheets or tables.") % _most(limits.FILE_SHEETS))


def too_many_merges() -> ValidationError:
    return ValidationError(_("The file has more than %(most)s merged cells.") % _most(limits.FILE_MERGES))


def too_long_a_cell() -> ValidationError:
    return ValidationError(_("The file has a cell of more than %(most)s characters.") % _most(limits.FILE_CELL_TEXT))


@dataclass(frozen=True)
class Allowance:
    unpacked_bytes: int = limits.UNPACKED_BYTES
    cells: int = limits.FILE_CELLS
    characters: int = limits.FILE_CHARACTERS

    def check(self, cells: int, characters: int) -> None:
        if cells <= self.cells and characters <= self.characters:
            return
        if cells > limits.FILE_CELLS:
            raise ValidationError(_("The file has more than %(most)s cells.") % _most(limits.FILE_CELLS))
        if characters > limits.FILE_CHARACTERS:
            message = _("The file has more than %(most)s characters, counting each repeated or merged cell in full.")
            raise ValidationError(message % _most(limits.FILE_CHARACTERS))
        raise TooLarge

    def check_unpacked(self, size: int, packed_size: int) -> None:
        plausible_size = max(_SMALL_UNPACKED_BYTES, _HIGHEST_UNPACKING_RATIO * packed_size)
        if size > min(plausible_size, limits.UNPACKED_BYTES):
            message = _("The file unpacks to %(size)s MB, which is too much for its size.")
            raise ValidationError(message % {"size": size // 2**20})
        if size > self.unpacked_bytes:
            raise TooLarge
