"""Form fields that take a decimal comma or a decimal point, in any language."""

import re
from decimal import Decimal
from typing import Any

from django import forms
from django.core.exceptions import ValidationError
from django.utils.formats import get_format
from django.utils.translation import gettext as _

from fmeca.core.formatting import format_number

_SPACED = re.compile(r"[-+]?\d{1,3}( \d{3})+([.,]\d*)?", re.ASCII)
_GROUPED = re.compile(r"[-+]?[1-9]\d{0,2}([.,])\d{3}(\1\d{3})*(?!\1)([.,]\d+)?", re.ASCII)


def _with_a_point(typed: str) -> str:
    text = " ".join(typed.split()).strip("€$£ ")
    if _SPACED.fullmatch(text):
        text = text.replace(" ", "")
    elif grouped := _GROUPED.fullmatch(text):
        if grouped[2] or grouped[3]:
            text = text.replace(grouped[1], "")
        elif grouped[1] != (decimal := get_format("DECIMAL_SEPARATOR")):
            words = {"typed": text, "large": text.replace(grouped[1], ""), "small": text.replace(grouped[1], decimal)}
            raise ValidationError(_("“%(typed)s” can be read in two ways. Type %(large)s or %(small)s.") % words)
    return text.replace(",", ".")


class _Typed(forms.Field):
    """A text box, since a browser's number box goes by the browser's language and may drop a comma in silence."""

    def __init__(self, **options: Any) -> None:
        options.setdefault("widget", forms.TextInput({"inputmode": "decimal"}))
        super().__init__(**options)

    def to_python(self, value: Any) -> Any:
        return super().to_python(_with_a_point(value) if isinstance(value, str) else value)

    def prepare_value(self, value: Any) -> Any:
        return format_number(value) if isinstance(value, float | Decimal) else value


class NumberField(_Typed, forms.FloatField):
    pass


class AmountField(_Typed, forms.DecimalField):
    pass


def for_typing(field: forms.Field) -> forms.Field:
    """In place of a model's own field for a number with decimals. The change functions check its range."""
    options = {name: getattr(field, name) for name in ("label", "required", "initial", "help_text")}
    if type(field) is forms.DecimalField:
        return AmountField(max_digits=field.max_digits, decimal_places=field.decimal_places, **options)
    return NumberField(**options) if type(field) is forms.FloatField else field
