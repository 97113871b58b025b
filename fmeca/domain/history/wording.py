"""History stores codes. This turns them into words, in the reader's language."""

from collections.abc import Iterable
from dataclasses import dataclass
from typing import Any

from django.apps import apps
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
    action: str
    differences: list[Difference]


def _word(value: Any, choices: dict[Any, Any]) -> str:
    if isinstance(value, list):
        return " · ".join(_word(part, choices) for part in value)
    if isinstance(value, bool):
        return str(_("Yes") if value else _("No"))
    if isinstance(value, int | float):
        return str(choices.get(value, format_number(value)))
    return "" if value is None else str(choices.get(value, value))


def _difference(action: str, name: str, values: list[Any], criteria: dict[str, str]) -> Difference:
    subject = action.partition(".")[0]
    model = next((models[subject] for models in apps.all_models.values() if subject in models), None)
    field = next((f for f in model._meta.fields if f.name == name), None) if model else None
    label: StrOrPromise = name
    if subject == "rating" and name in criteria:
        label = criteria[name]
    elif registered := registry.history_label(name):
        label = registered
    elif field:
        label = field.verbose_name
    elif name.isdigit():
        label = _("Level %(level)s") % {"level": name}
    choices = dict(field.flatchoices) if field else {}
    if subject == "rating":
        values = [value if isinstance(value, str) else shown_rating(name, value) for value in values]
    if name == "methods":
        values = [", ".join(METHODS[key].name for key in keys or []) for keys in values]
    return Difference(capfirst(str(label)) or "", *(_word(value, choices) for value in values))


def describe_entries(entries: Iterable[HistoryEntry], criteria: Iterable[Criterion] = ()) -> list[DescribedEntry]:
    names = {criterion.key: criterion.name for criterion in criteria}
    # PostgreSQL does not keep the order of a JSON object's keys.
    order = {key: index for index, key in enumerate(names)}
    return [
        DescribedEntry(
            entry,
            str(registry.history_action(entry.action)),
            [
                _difference(entry.action, name, entry.changes[name], names)
                for name in sorted(entry.changes, key=lambda name: (order.get(name, len(order)), name.zfill(3)))
            ],
        )
        for entry in entries
    ]
