"""Fields for hours of repair, waiting or work. They take a number, or a text such as "1h30"."""

from typing import Any

from django.utils.translation import gettext_lazy
from rest_framework import serializers

from fmeca.tabular.durations import typed_hours

_INVALID = gettext_lazy("Give a number of hours, or a time such as 1h30, 1:30 or 90 min.")


def _as_hours(data: Any, decimals: int) -> Any:
    hours = typed_hours(data) if isinstance(data, str) else None
    return data if hours is None else round(hours, decimals)


class HoursField(serializers.FloatField):
    default_error_messages = {"invalid": _INVALID}

    def to_internal_value(self, data: Any) -> Any:
        return super().to_internal_value(_as_hours(data, decimals=6))


class DecimalHoursField(serializers.DecimalField):
    default_error_messages = {"invalid": _INVALID}

    def to_internal_value(self, data: Any) -> Any:
        return super().to_internal_value(_as_hours(data, self.decimal_places or 0))
