"""Words the changes to stored events, for the preview."""

from collections.abc import Mapping
from datetime import datetime

from django.db.models import Field
from django.utils.translation import gettext as _

from fmeca.core.formatting import format_number
from fmeca.models import System
from fmeca.tabular.matches import Clash
from fmeca.tabular.preview import Difference
from reliability.domain.imports.event_updates import element_after
from reliability.domain.imports.file_events import FileEvent, StoredEvent
from reliability.domain.imports.matching import ElementRef, NewElement
from reliability.domain.imports.plans import PlannedRow
from reliability.domain.imports.values import format_clock
from reliability.domain.plant_time import to_plant_time
from reliability.models import Event

_SECONDS_IN_AN_HOUR = 3600


def _label_of(field_name: str) -> str:
    if field_name == "timed":
        return _("it has a time of day")
    model_field = Event._meta.get_field(field_name)
    assert isinstance(model_field, Field)
    return str(model_field.verbose_name)


def _end_of(event: StoredEvent) -> str:
    if event["end"] is None:
        return _("Still open")
    if not event["length_known"]:
        return _("Unknown")
    return format_clock(to_plant_time(event["end"]))


class DifferenceWriter:
    """It gives names for ids, and the plant's time."""

    def __init__(self, system: System) -> None:
        elements = system.elements.values_list("pk", "subset__name", "name")
        self._elements: Mapping[int, tuple[str, str]] = {pk: (subset, name) for pk, subset, name in elements}
        modes = system.failure_modes.values_list("pk", "ref", "failure_mode")
        self._modes: Mapping[object, str] = {pk: f"{ref} {text}" for pk, ref, text in modes}

    def element_name(self, element: ElementRef) -> str:
        return self.path(element)[-1]

    def mode_name(self, mode_id: int | None) -> str:
        return self._modes.get(mode_id, "")

    def name_of(self, stored: StoredEvent) -> str:
        return str(
            stored["external_id"] or f"{self.element_name(stored['element_id'])}, {self._shown(stored, 'start')}"
        )

    def clash(self, name: str, event: FileEvent, stored: StoredEvent) -> Clash:
        arriving = {**event.values(), "element_id": element_after(event, stored)}
        return Clash(name, self._in_words(stored), self._in_words(arriving), event.row.sheet, event.row.number)

    def differences(self, stored: StoredEvent, update: PlannedRow) -> list[Difference]:
        ref = self.name_of(stored)
        updated = {**stored, **update.values, "element_id": update.element}

        names = ["end" if name == "length_known" else name for name in update.values]
        if update.element != stored["element_id"]:
            names.append("element_id")
        return [
            Difference(ref, _label_of(name), self._shown(stored, name), self._shown(updated, name))
            for name in dict.fromkeys(names)
        ]

    def _in_words(self, event: StoredEvent) -> str:
        parts = [self._shown(event, "element_id"), event["unit"], self._shown(event, "start")]
        if event["end"] and event["length_known"]:
            hours = (event["end"] - event["start"]).total_seconds() / _SECONDS_IN_AN_HOUR
            parts.append(_("%(hours)s h") % {"hours": format_number(round(hours, 2))})
        if event["planned"]:
            parts.append(_("planned work"))
        if event.get("archived_at"):
            parts.append(_("archived"))
        parts.append(" ".join(event["description"].split()))
        return ", ".join(str(part) for part in parts if part)

    def path(self, element: ElementRef) -> tuple[str, str]:
        return element if isinstance(element, NewElement) else self._elements[element]

    def _shown(self, event: StoredEvent, name: str) -> object:
        value = event[name]
        if name == "element_id":
            return " › ".join(self.path(value))
        if name == "failure_mode_id":
            return self.mode_name(value)
        if name == "end":
            return _end_of(event)
        if isinstance(value, datetime):
            return format_clock(to_plant_time(value), event["timed"])
        if isinstance(value, bool):
            return _("Yes") if value else _("No")
        return value
