"""The workbook's sheet of dated stops. The log's importer can read it back."""

from collections import Counter
from datetime import date

from django.utils.translation import gettext as _

from fmeca.core import limits
from fmeca.models import System
from fmeca.tabular.xlsx_output import Book, Column
from reliability.domain.imports.log_file import matching_key
from reliability.domain.plant_time import to_plant_time
from reliability.models import Event

_CHUNK_SIZE = 2000
_COLUMN_WIDTH = 18


def _mode_names(system: System) -> dict[int | None, str]:
    """By id: each failure mode's text or, where that would not find it again, its reference."""
    modes = system.failure_modes.all()
    texts = modes.values_list("element", "failure_mode")
    uses = Counter((element_id, matching_key(text)) for element_id, text in texts)
    names: dict[int | None, str] = {}
    for mode_id, element_id, ref, text in modes.values_list("pk", "element", "ref", "failure_mode"):
        is_enough = 0 < len(text) <= limits.NAME and uses[element_id, matching_key(text)] == 1
        names[mode_id] = text if is_enough else ref
    return names


def _start(event: Event) -> date:
    start = to_plant_time(event.start)
    return start if event.timed else start.date()


def _end(event: Event) -> date | str | None:
    """A stop with no time of day has only dates, and its length is in the column of downtime."""
    if event.end is None:
        return _("Still open")
    if not event.length_known:
        return None
    end = to_plant_time(event.end)
    return end if event.timed else end.date()


def _description(event: Event) -> str:
    """Without a first line that only repeats the column of failure modes."""
    first_line, __, rest = event.description.partition("\n")
    is_repeated = not event.failure_mode_id and event.logged_mode and first_line == event.logged_mode
    return rest if is_repeated else event.description


def _renews(event: Event) -> str:
    if not event.planned:
        return ""
    if event.renews is None:
        return _("Not said")
    return _("Yes") if event.renews else _("No")


def _event_row(event: Event, mode_names: dict[int | None, str]) -> list[object]:
    return [
        event.element.subset,
        event.element,
        _start(event),
        _end(event),
        event.repair_hours,
        event.waiting_hours,
        event.cost,
        event.crew,
        _description(event),
        _("Yes") if event.planned else _("No"),
        event.external_id,
        mode_names.get(event.failure_mode_id, event.logged_mode),
        event.unit,
        _renews(event),
        event.hours if event.length_known else None,
    ]


def write_log_sheet(book: Book, system: System) -> None:
    headings = [
        _("Subset"),
        _("Element"),
        _("Start"),
        _("End"),
        _("Repair time (h)"),
        _("Waiting time (h)"),
        _("Cost"),
        _("Crew"),
        _("Description"),
        _("Planned"),
        _("External ID"),
        _("Failure mode"),
        _("Position"),
        _("Renews"),
        _("Downtime (h)"),
    ]
    mode_names = _mode_names(system)
    events = Event.objects.filter(system=system, archived_at=None).select_related("element__subset")
    rows = (_event_row(event, mode_names) for event in events.order_by("start", "id").iterator(_CHUNK_SIZE))
    book.table(_("Log"), [Column(heading, _COLUMN_WIDTH) for heading in headings], rows)
