"""How ratings and levels of risk are written."""

from collections.abc import Iterable, Mapping
from decimal import Decimal
from typing import Any

from django.utils.translation import gettext_lazy as _

from fmeca.core.formatting import format_number
from fmeca.methods.presets import shown_rating

PRIORITIES = {"H": _("High"), "M": _("Medium"), "L": _("Low")}


def format_rating(value: Decimal | float | str | None, key: str) -> str:
    """A rating of the criterion with that key: 8, 7.5, or a label such as II."""
    shown = None if value is None or isinstance(value, str) else shown_rating(key, value)
    return shown if isinstance(shown, str) else format_number(shown)


def format_ratings(ratings: Mapping[str, Any] | None, criteria: Iterable[Any]) -> str:
    """Those that are given, as in "S 8 · O 6 · D 8"."""
    given = [(c, value) for c in criteria if (value := (ratings or {}).get(c.key)) is not None]
    return " · ".join(f"{c.symbol}\u00a0{format_rating(value, c.key)}" for c, value in given)


def zone_name(letter: str) -> str:
    return str(PRIORITIES[letter])
