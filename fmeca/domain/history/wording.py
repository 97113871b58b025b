"""History stores codes. This turns them into words, in the reader's language."""

from collections.abc import Iterable, Mapping
from dataclasses import dataclass
from datetime import datetime
from typing import Any

from django.apps import apps
from django.db.models import DateTimeField, Field
from django.utils import timezone
from django.utils.formats import date_format
from django.utils.text import capfirst
from django.utils.translation import gettext_lazy as _
from django_stubs_ext import StrOrPromise

from fmeca.core.formatting import format_number
from fmeca.domain import registry
from fmeca.methods.catalogue import METHODS
from fmeca.methods.presets import shown_rating
from fmeca.models import Criterion, HistoryEntry


@dataclass(frozen=True)
class Difference:
    label: str
    before: str
    after: str


@dataclass(frozen=True)
class DescribedEntry:
    entry: HistoryEntry
    #: What was done, in words.
    action: str
    differences: list[Difference]


def _model_field(model_name: str, field_name: str) -> "Field[Any, Any] | None":
    """The field of that model, in whichever app has it."""
    for models in apps.all_models.values():
        if model_name in models:
            fields = {field.name: field for field in models[model_name]._meta.fields}
            return fields.get(field_name)
    return None


def _label(name: str, field: "Field[Any, Any] | None") -> StrOrPromise:
    if registered := registry.history_label(name):
        return registered
    if field:
        return field.verbose_name
    if name.isdigit():
        return _("Level %(level)s") % {"level": name}
    return name


def _format_value(value: object, choices: Mapping[object, StrOrPromise]) -> str:
    if value is None:
        return ""
    if isinstance(value, list):
        return " · ".join(_format_value(part, choices) for part in value)
    if isinstance(value, bool):
        return str(_("Yes") if value else _("No"))
    if value in choices:
        return str(choices[value])
    if isinstance(value, int | float):
        return format_number(value)
    return str(value)


def _format_moment(stored: str) -> str:
    """In the plant's time, whichever zone it was stored in."""
    moment = datetime.fromisoformat(stored).astimezone(timezone.get_default_timezone())
    return date_format(moment, "j N Y, H:i:s T" if moment.second else "j N Y, H:i T")


def _difference(entry: HistoryEntry, name: str, criterion_names: Mapping[str, str]) -> Difference:
    """One of the entry's changes. A code starts with "rating" or with a model's name, as in "element.changed"."""
    subject = entry.action.partition(".")[0]
    field = _model_field(subject, name)
    is_rating = subject == "rating"
    label = criterion_names[name] if is_rating and name in criterion_names else _label(name, field)
    choices = dict(field.flatchoices) if field else {}

    def in_words(value: Any) -> str:
        if isinstance(field, DateTimeField) and value:
            return _format_moment(value)
        if is_rating and not isinstance(value, str):
            value = shown_rating(name, value)
        if name == "methods":
            value = ", ".join(METHODS[key].name for key in value or [])
        return _format_value(value, choices)

    before, after = entry.changes[name]
    return Difference(capfirst(str(label)) or "", in_words(before), in_words(after))


def describe_entries(entries: Iterable[HistoryEntry], criteria: Iterable[Criterion] = ()) -> list[DescribedEntry]:
    """`criteria` are those of the entries' system, if they have one."""
    criterion_names = {criterion.key: criterion.name for criterion in criteria}
    positions = {key: position for position, key in enumerate(criterion_names)}

    # PostgreSQL does not keep the order of a JSON object's keys.
    def criteria_first(name: str) -> tuple[int, str]:
        # Padding puts a scale's level 2 before its level 10.
        return positions.get(name, len(positions)), name.zfill(3)

    described = []
    for entry in entries:
        names = sorted(entry.changes, key=criteria_first)
        differences = [_difference(entry, name, criterion_names) for name in names]
        described.append(DescribedEntry(entry, str(registry.history_action(entry.action)), differences))
    return described
