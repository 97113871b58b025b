"""How numbers and risk are written on every page."""

from decimal import Decimal
from typing import Any

from django import template
from django.utils.formats import number_format
from django.utils.html import format_html
from django.utils.translation import gettext
from django.utils.translation import gettext_lazy as _

register = template.Library()

PRIORITIES = {"H": _("High"), "M": _("Medium"), "L": _("Low")}


@register.filter
def figure(value: Decimal | float | str | None) -> str:
    """A number in full, with no trailing zeros: 8, 7.5, 170.625."""
    if value is None or value == "":
        return ""
    return number_format(f"{Decimal(str(value)).normalize():f}")


@register.filter
def priority(letter: str | None) -> str:
    if not letter:
        return ""
    word = PRIORITIES[letter]
    return format_html('<abbr class="risk risk-{}" title="{}">{}</abbr>', letter.lower(), word, word[0])


@register.filter
def lookup(mapping: Any, key: Any) -> Any:
    return mapping.get(key) if mapping else None


@register.filter
def attribute(item: object, name: str) -> Any:
    return getattr(item, name)


@register.filter
def shift(places: int | None) -> str:
    return f"{'▲' if places > 0 else '▼'} {abs(places)}" if places else ""


@register.filter
def percent(share: float | str | None, places: int = 0) -> str:
    if share is None or share == "":
        return ""
    return gettext("%(number)s%%") % {"number": number_format(f"{100 * float(share):.{places}f}")}


@register.filter
def significant(value: float | str | None, digits: int = 3) -> str:
    """To that many significant digits, but never rounded beyond whole units."""
    if value is None or value == "":
        return ""
    number = float(value)
    return figure(round(number) if abs(number) >= 10 ** (digits - 1) else float(f"{number:.{digits}g}"))
