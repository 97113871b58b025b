"""How ratings and levels of risk are written."""

from collections.abc import Iterable, Mapping
from decimal import Decimal
from typing import Protocol

from django.utils.translation import gettext_lazy as _

from fmeca.core.formatting import format_number
from fmeca.methods.presets import shown_rating

PRIORITIES = {"H": _("High"), "M": _("Medium"), "L": _("Low")}


class HasSymbol(Protocol):
    """What is needed of a criterion to write its rating."""

    @property
    def key(self) -> str: ...

    @property
    def symbol(self) -> str: ...


def format_rating(value: Decimal | float | str | None, key: str) -> str:
    """A rating of the criterion with that key: 8, 7.5, or a label such as II."""
    # A template gives an empty string for a value that is missing.
    if value is None or isinstance(value, str):
        return ""
    rating = shown_rating(key, value)
    return rating if isinstance(rating, str) else format_number(rating)


def format_ratings(ratings: Mapping[str, Decimal | float | None] | None, criteria: Iterable[HasSymbol]) -> str:
    """The ratings that have been given, as in "S 8 · O 6 · D 8"."""
    if not ratings:
        return ""
    parts = []
    for criterion in criteria:
        value = ratings.get(criterion.key)
        if value is not None:
            parts.append(f"{criterion.symbol}\u00a0{format_rating(value, criterion.key)}")
    return " · ".join(parts)


def zone_name(letter: str) -> str:
    return str(PRIORITIES[letter])
