"""How numbers and risk are written on every page."""

from datetime import date
from typing import Any

from django import template
from django.utils.formats import date_format
from django.utils.html import format_html
from django.utils.translation import gettext_lazy as _

from fmeca.core.formatting import colon, format_money, format_number, format_percent, format_significant, format_tenths
from fmeca.methods.catalogue import METHODS, Band, Method, band_of
from fmeca.methods.formatting import PRIORITIES, format_rating, format_ratings, zone_name

register = template.Library()
register.filter("figure", format_number)
register.filter("tenths", format_tenths)
register.filter("money", format_money)
register.filter("percent", format_percent)
register.filter("significant", format_significant)
register.filter("rating", format_rating)
register.filter("ratings_line", format_ratings)
register.filter("zone_name", zone_name)
register.simple_tag(colon)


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
    """A move up or down a ranking."""
    if not places:
        return ""
    arrow = "▲" if places > 0 else "▼"
    return f"{arrow} {abs(places)}"


@register.filter
def score_of(score: Any, method: str) -> str:
    """One method's score, from a stored score or from its fields in a dictionary."""

    def read(name: str) -> Any:
        return score.get(name) if isinstance(score, dict) else getattr(score, name, None)

    value = read(METHODS[method].shown_field)
    if method == Method.FRPN and read("frpn_outcome") == "no_rule_fired":
        return format_html('<span class="no-rule">{}</span>', _("No rule fired"))
    if value is None:
        return "–"
    if method == Method.ACTION_PRIORITY:
        return priority(read("action_priority"))
    if method == Method.FRPN:
        return format_tenths(value)
    return format_significant(value, 4) if method == Method.MIL else format_number(value)


@register.filter
def band(factor: float | str | None, bands: list[Band]) -> Band | None:
    return None if isinstance(factor, str) else band_of(factor, bands)


@register.filter
def cell(value: object) -> str:
    """A stored value, which may be a number or text."""
    return format_number(value) if isinstance(value, int | float) else str(value or "")


@register.filter
def day(text: str | None) -> str:
    """A stored ISO date."""
    return date_format(date.fromisoformat(text)) if text else ""


@register.filter
def field(form: Any, name: str) -> Any:
    return form[name]


@register.filter
def split(words: str) -> list[str]:
    return words.split()
