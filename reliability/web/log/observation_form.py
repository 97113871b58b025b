"""The observation period, with the shifts and closed dates as people type them."""

import re
from typing import Any

from django import forms
from django.utils.translation import gettext as _
from django.utils.translation import gettext_lazy

from fmeca.core.errors import Conflict
from fmeca.web.forms import DateInput, EditForm, PlainModelForm
from reliability.domain.log.operating_calendar import DAY_NAMES, Pair, closure_as_text, is_date, quoted, shifts_as_text
from reliability.models import Log
from reliability.models.log import WEEKDAYS

_TUESDAY_TO_FRIDAY = WEEKDAYS[1:5]
_MAX_DAY_LENGTH = 300
_MAX_CLOSURES_LENGTH = 40_000
#: The words and signs are those of English and French, whatever the reader's language.
_TO = r"\s*(?:[-–—]|to|à|au)\s*"
_TIME = r"([0-9]{1,2})(?:\s*[:.h]\s*([0-9]{2})|\s*h)?"
_SHIFT = re.compile(_TIME + _TO + _TIME, re.IGNORECASE)
_BETWEEN_SHIFTS = re.compile(r"[,;/+]|\band\b|\bet\b")
_DATE = r"([0-9]{4}-[0-9]{2}-[0-9]{2}|[0-9]{1,2}[/.][0-9]{1,2}[/.][0-9]{4})"
_CLOSURE = re.compile(f"{_DATE}(?:{_TO}{_DATE})?", re.IGNORECASE)
_NOON = 12


def _read_shift(text: str) -> Pair:
    match = _SHIFT.fullmatch(text)
    if match is None:
        raise forms.ValidationError(_("“%(text)s” is not a shift such as 06:00-14:00.") % {"text": quoted(text)})
    start_hour, start_minute, end_hour, end_minute = match.groups("00")
    # "9-5" would otherwise be a shift of twenty hours.
    if len(end_hour) == 1 and 0 < int(end_hour) < int(start_hour) <= _NOON:
        raise forms.ValidationError(_("Write “%(text)s” on the 24-hour clock, as in 09:00-17:00.") % {"text": text})
    return [f"{start_hour:0>2}:{start_minute}", f"{end_hour:0>2}:{end_minute}"]


def _in_iso_order(text: str) -> str:
    """Both of our languages put the day first."""
    if "-" in text:
        return text
    day, month, year = re.split(r"[/.]", text)
    return f"{year}-{month:0>2}-{day:0>2}"


def _read_closure(text: str) -> Pair:
    match = _CLOSURE.fullmatch(text)
    if match is None:
        message = _("“%(text)s” is not a date, or a first and a last date.")
        raise forms.ValidationError(message % {"text": quoted(text)})
    for day in filter(None, match.groups()):
        if not is_date(_in_iso_order(day)):
            message = _("“%(text)s” is not a date such as 25/12/2025. The day comes first.")
            raise forms.ValidationError(message % {"text": day})
    first, last = match.groups()
    return [_in_iso_order(first), _in_iso_order(last or first)]


class _ShiftsField(forms.CharField):
    def clean(self, value: Any) -> list[Pair]:
        parts = _BETWEEN_SHIFTS.split(super().clean(value))
        return [_read_shift(part.strip()) for part in parts if part.strip()]


class _ClosuresField(forms.CharField):
    def clean(self, value: Any) -> list[Pair]:
        return [_read_closure(line.strip()) for line in super().clean(value).splitlines() if line.strip()]


class ObservationForm(EditForm, PlainModelForm):
    repeat_monday = forms.BooleanField(label=gettext_lazy("The same from Tuesday to Friday"), required=False)
    closed_dates = _ClosuresField(
        label=gettext_lazy("Closed dates"),
        help_text=gettext_lazy("One a line, such as 25/12/2025, or 04/08/2025 to 22/08/2025. The day comes first."),
        required=False,
        max_length=_MAX_CLOSURES_LENGTH,
        widget=forms.Textarea,
    )

    class Meta:
        model = Log
        fields = ["observed_from", "observed_to", "hours_per_week"]
        widgets = {"observed_from": DateInput, "observed_to": DateInput}
        help_texts = {"hours_per_week": gettext_lazy("Only if you give no shifts. With shifts, it becomes their sum.")}

    def __init__(self, **options: Any) -> None:
        super().__init__(**options)
        for day, name in DAY_NAMES.items():
            self.fields[day] = _ShiftsField(label=name, required=False, max_length=_MAX_DAY_LENGTH)
            self.initial[day] = shifts_as_text(self.initial["shifts"].get(day, []))
        self.initial["closed_dates"] = "\n".join(map(closure_as_text, self.initial["closed_dates"]))
        self.track_changes()

    def days(self) -> list[forms.BoundField]:
        return [self[day] for day in WEEKDAYS]

    @property
    def changes(self) -> dict[str, Any]:
        """A change to any day sends the whole week."""
        changed = super().changes
        values = {name: value for name, value in changed.items() if name not in (*WEEKDAYS, "repeat_monday")}
        if values.keys() == changed.keys():
            return values

        shifts = {day: self.cleaned_data[day] for day in WEEKDAYS}
        if self.cleaned_data["repeat_monday"]:
            shifts |= dict.fromkeys(_TUESDAY_TO_FRIDAY, shifts["mon"])
        return values | {"shifts": shifts}


def _week_as_text(shifts: dict[str, list[Pair]]) -> list[str]:
    return [f"{name} {shifts_as_text(shifts[day])}" for day, name in DAY_NAMES.items() if shifts.get(day)]


def conflict_as_text(conflict: Conflict) -> Conflict:
    """The same refusal, with both people's shifts and closed dates as they would type them."""
    rows = dict(conflict.details.get("conflicts", {}))
    if "shifts" in rows:
        rows[_("Weekly shifts")] = {whose: _week_as_text(week) for whose, week in rows.pop("shifts").items()}
    if "closed_dates" in rows:
        rows["closed_dates"] = {whose: list(map(closure_as_text, days)) for whose, days in rows["closed_dates"].items()}
    return Conflict(conflict.message, **conflict.details | {"conflicts": rows})
