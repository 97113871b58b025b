"""How numbers are written, in the reader's language."""

from decimal import Decimal

from django.utils.formats import number_format
from django.utils.translation import gettext, pgettext


def format_number(value: Decimal | float | str | None) -> str:
    """A number in full, with no trailing zeros: 8, 7.5, 170.625, 7.2e-6."""
    if value is None or value == "":
        return ""
    number = Decimal(str(value)).normalize()
    if number and abs(number) < Decimal("0.0001"):
        digits, __, exponent = f"{number:e}".partition("e")
        return f"{number_format(digits)}e{exponent}"
    return number_format(f"{number:f}")


def format_tenths(value: float | str | None) -> str:
    """An FRPN as it is ranked: with at least one decimal."""
    if value is None or value == "":
        return ""
    if round(float(value), 1) == value:
        return number_format(f"{float(value):.1f}")
    return format_number(value)


def format_money(value: Decimal | float | str | None) -> str:
    if value is None or value == "":
        return ""
    amount = Decimal(str(value))
    return number_format(amount, 2 if amount % 1 else 0, force_grouping=True)


def format_percent(share: float | str | None, places: int = 0) -> str:
    if share is None or share == "":
        return ""
    return gettext("%(number)s%%") % {"number": number_format(f"{100 * float(share):.{places}f}")}


def format_significant(value: float | str | None, digits: int = 3) -> str:
    """To that many significant digits, but never rounded beyond whole units."""
    if value is None or value == "":
        return ""
    number = float(value)
    if abs(number) >= 10 ** (digits - 1):
        return format_number(round(number))
    return format_number(float(f"{number:.{digits}g}"))


def colon() -> str:
    """French puts a space before it."""
    return pgettext("after a label", ":")


def labelled(label: object, value: object) -> str:
    return f"{label}{colon()} {value}"
