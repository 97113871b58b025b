"""What counts as a rating. Pages, the API and files all ask here."""

import re
from decimal import Decimal

from django.core.exceptions import ValidationError
from django.utils.translation import gettext as _

from fmeca.methods.maths.scales import Scale

_NUMBER = re.compile(r"[-+]?\d{1,20}([.,]\d{1,20})?", re.ASCII)
_CLASS_NUMERALS = {"1": "I", "2": "II", "3": "III", "4": "IV"}
#: How much of a refused value its message repeats.
_QUOTED_LENGTH = 40


def _parse_label(text: str, name: str, scale: Scale) -> Decimal:
    # Class 1 is class I, the worst. A number for a lettered level could be read either way, so is refused.
    label = _CLASS_NUMERALS.get(text, text.upper())
    if label not in scale.labels:
        words = {"name": name, "labels": ", ".join(reversed(scale.labels)), "value": text[:_QUOTED_LENGTH]}
        raise ValidationError(_("%(name)s must be one of %(labels)s, not “%(value)s”.") % words)
    return Decimal(scale.labels.index(label) + 1)


def parse_rating(raw: object, name: str, scale: Scale) -> Decimal | None:
    """A number on the scale, with at most one decimal after a point or a comma. Nothing at all is None."""
    text = "" if raw is None else str(raw).strip()
    if not text:
        return None
    if scale.labels:
        return _parse_label(text, name, scale)

    words = {"name": name, "low": scale.low, "high": scale.high, "value": text[:_QUOTED_LENGTH]}
    if not _NUMBER.fullmatch(text):
        raise ValidationError(_("%(name)s must be a number from %(low)s to %(high)s, not “%(value)s”.") % words)
    value = Decimal(text.replace(",", "."))
    if not scale.low <= value <= scale.high:
        raise ValidationError(_("%(name)s must be from %(low)s to %(high)s, not %(value)s.") % words)
    if scale.whole and value % 1:
        raise ValidationError(_("%(name)s must be a whole number, not %(value)s.") % words)
    if value != round(value, 1):
        raise ValidationError(_("%(name)s may have one decimal at most, not %(value)s.") % words)
    return round(value, 1)
