"""Form fields that take a decimal comma or a decimal point, in any language."""

import re
from decimal import Decimal
from typing import Any

from django import forms
from django.core.exceptions import ValidationError
from django.utils.formats import get_format
from django.utils.translation import gettext as _
from django.utils.translation import gettext_lazy

from fmeca.core.formatting import format_number
from fmeca.tabular.durations import typed_hours

#: Thousands set apart by spaces: 1 250,5.
_SPACED = re.compile(r"[-+]?\d{1,3}( \d{3})+([.,]\d*)?", re.ASCII)
#: Thousands set apart by points or by commas, and any decimals by the other one: 1.250,5 or 1,250.5.
_GROUPED = re.compile(
    r"""[-+]? [1-9]\d{0,2}
        (?P<separator>[.,]) \d{3}
        (?P<further_groups>(?P=separator) \d{3})*
        (?!(?P=separator)) (?P<decimals>[.,]\d+)?""",
    re.ASCII | re.VERBOSE,
)
_INVALID_HOURS = gettext_lazy("Give a number of hours, or a time such as 1h30, 1:30 or 90 min.")


def _with_decimal_point(typed: str) -> str:
    text = " ".join(typed.split()).strip("€$£ ")
    if _SPACED.fullmatch(text):
        text = text.replace(" ", "")
    elif grouped := _GROUPED.fullmatch(text):
        separator = grouped["separator"]
        decimal_separator = get_format("DECIMAL_SEPARATOR")
        if grouped["further_groups"] or grouped["decimals"]:
            text = text.replace(separator, "")
        elif separator != decimal_separator:
            readings = {
                "typed": text,
                "large": text.replace(separator, ""),
                "small": text.replace(separator, decimal_separator),
            }
            raise ValidationError(_("“%(typed)s” can be read in two ways. Type %(large)s or %(small)s.") % readings)
    return text.replace(",", ".")


class _TextNumberField(forms.Field):
    """A text box, since a browser's number box goes by the browser's language and may drop a comma in silence."""

    def __init__(self, **options: Any) -> None:
        options.setdefault("widget", forms.TextInput({"inputmode": "decimal"}))
        super().__init__(**options)

    def to_python(self, value: Any) -> Any:
        return super().to_python(_with_decimal_point(value) if isinstance(value, str) else value)

    def prepare_value(self, value: Any) -> Any:
        return format_number(value) if isinstance(value, float | Decimal) else value


class NumberField(_TextNumberField, forms.FloatField):
    pass


class AmountField(_TextNumberField, forms.DecimalField):
    pass


class _TextHoursField(_TextNumberField):
    """It takes 1h30 as well, so a phone must show its letters too."""

    decimal_places: int | None = 6

    def __init__(self, **options: Any) -> None:
        options.setdefault("widget", forms.TextInput())
        options.setdefault("error_messages", {"invalid": _INVALID_HOURS})
        super().__init__(**options)

    def to_python(self, value: Any) -> Any:
        hours = typed_hours(value) if isinstance(value, str) else None
        return super().to_python(value if hours is None else round(hours, self.decimal_places))


class HoursField(_TextHoursField, forms.FloatField):
    pass


class DecimalHoursField(_TextHoursField, forms.DecimalField):
    pass


def with_decimal_comma(field: forms.Field) -> forms.Field:
    """In place of a model's own field for a number with decimals. The change functions check its range."""
    options = {name: getattr(field, name) for name in ("label", "required", "initial", "help_text")}
    if type(field) is forms.DecimalField:
        return AmountField(max_digits=field.max_digits, decimal_places=field.decimal_places, **options)
    if type(field) is forms.FloatField:
        return NumberField(**options)
    return field
