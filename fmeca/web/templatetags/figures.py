"""How numbers and risk are written on every page."""

from collections.abc import Iterable, Mapping
from datetime import date
from decimal import Decimal
from typing import Any

from django import template
from django.utils.formats import date_format, number_format
from django.utils.html import format_html
from django.utils.translation import gettext, pgettext
from django.utils.translation import gettext_lazy as _

from fmeca.methods.catalogue import METHODS, Method, band_of
from fmeca.methods.presets import written

register = template.Library()

PRIORITIES = {"H": _("High"), "M": _("Medium"), "L": _("Low")}


@register.filter
def figure(value: Decimal | float | str | None) -> str:
    """A number in full, with no trailing zeros: 8, 7.5, 170.625, 7.2e-6."""
    if value is None or value == "":
        return ""
    number = Decimal(str(value)).normalize()
    if number and abs(number) < Decimal("0.0001"):
        digits, __, exponent = f"{number:e}".partition("e")
        return f"{number_format(digits)}e{exponent}"
    return number_format(f"{number:f}")


@register.filter
def rating(value: Decimal | float | str | None, key: str) -> str:
    """A rating of the criterion with that key: 8, 7.5, or a label such as II."""
    shown = None if value is None or isinstance(value, str) else written(key, value)
    return shown if isinstance(shown, str) else figure(shown)


@register.filter
def ratings_line(ratings: Mapping[str, Any] | None, criteria: Iterable[Any]) -> str:
    """Those that are given, as in "S 8 · O 6 · D 8"."""
    given = [(c, value) for c in criteria if (value := (ratings or {}).get(c.key)) is not None]
    return " · ".join(f"{c.symbol}\u00a0{rating(value, c.key)}" for c, value in given)


@register.filter
def tenths(value: float | str | None) -> str:
    """An FRPN as it is ranked: with at least one decimal."""
    if value is None or value == "":
        return ""
    return number_format(f"{float(value):.1f}") if round(float(value), 1) == value else figure(value)


@register.filter
def money(value: Decimal | float | str | None) -> str:
    if value is None or value == "":
        return ""
    amount = Decimal(str(value))
    return number_format(amount, 2 if amount % 1 else 0, force_grouping=True)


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


@register.filter
def score_of(score: Any, method: str) -> str:
    """One method's score, from a stored score or from its fields in a dictionary."""

    def read(name: str) -> Any:
        return score.get(name) if isinstance(score, dict) else getattr(score, name, None)

    value = read(METHODS[method].shown)
    if method == Method.FRPN and read("frpn_outcome") == "no_rule_fired":
        return format_html('<span class="no-rule">{}</span>', _("No rule fired"))
    if value is None:
        return "–"
    if method == Method.ACTION_PRIORITY:
        return priority(read("action_priority"))
    if method == Method.FRPN:
        return tenths(value)
    return significant(value, 4) if method == Method.MIL else figure(value)


@register.filter
def band(factor: float | str | None, bands: list[dict[str, Any]]) -> dict[str, Any] | None:
    return None if isinstance(factor, str) else band_of(factor, bands)


@register.filter
def cell(value: object) -> str:
    """A stored value, which may be a number or text."""
    return figure(value) if isinstance(value, int | float) else str(value or "")


@register.filter
def day(text: str | None) -> str:
    """A stored ISO date."""
    return date_format(date.fromisoformat(text)) if text else ""


@register.filter
def zone_name(letter: str) -> str:
    return str(PRIORITIES[letter])


@register.filter
def field(form: Any, name: str) -> Any:
    return form[name]


@register.filter
def split(words: str) -> list[str]:
    return words.split()


@register.simple_tag
def colon() -> str:
    """French puts a space before it."""
    return pgettext("after a label", ":")


def labelled(label: object, value: object) -> str:
    return f"{label}{colon()} {value}"
