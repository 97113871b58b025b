"""How much a file may hold, counted after unpacking, repeats and merges."""

from dataclasses import dataclass

from django.core.exceptions import ValidationError
from django.utils.formats import number_format
from django.utils.translation import gettext as _

from fmeca.core import limits


class TooLarge(ValidationError):
    """The file holds more than its allowance."""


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
        if cells > self.cells:
            raise TooLarge(_("The file has more than %(most)s cells.") % _most(self.cells))
        if characters > self.characters:
            message = _("The file has more than %(most)s characters, counting each repeated or merged cell in full.")
            raise TooLarge(message % _most(self.characters))
