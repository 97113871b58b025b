"""The names of the positions of an element's units."""

import re

from fmeca.domain.worksheet.structure import name_key

_LEADING_ZEROS = re.compile(r"(?<![\d.])0+(?=\d)")
#: In the languages that logs are read in. "E" and "Y" alone may be positions.
_SEVERAL = re.compile(
    r"\w\s*[,;+&]\s*\w"
    r"|\w (and|et|und) \w"
    r"|\d (y|e|to|à|a|bis) \d"
    r"|\b(all|both|several|various|tous|toutes|tout|les deux|plusieurs|tod[oa]s|amb[oa]s|v[aá]ri[oa]s|alle|beide)\b"
)
_PAIR_OF_NUMBERS = re.compile(r"\d+ ?[-–/. ] ?\d+")


def position_key(name: str) -> str:
    """The form in which positions are compared: case, spacing and leading zeros do not matter."""
    return _LEADING_ZEROS.sub("", name_key(name))


def names_several_positions(name: str) -> bool:
    """Such as "1,2", "1+2" or "all"."""
    return bool(_SEVERAL.search(name_key(name)))


def may_name_several_positions(name: str) -> bool:
    """Such as "1-3" or "1/2", which may also be a row and a place in it."""
    return bool(_PAIR_OF_NUMBERS.fullmatch(name_key(name)))
