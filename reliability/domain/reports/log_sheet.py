"""The workbook's sheet of dated stops."""

from django.utils.translation import gettext as _

from fmeca.models import System
from fmeca.tabular.xlsx_output import Book, Column
from reliability.domain.plant_time import to_plant_time
from reliability.models import Event

_CHUNK_SIZE = 2000


def _event_row(event: Event) -> list[object]:
    return [
        event.element.subset,
        event.element,
        to_plant_time(event.start),
        to_plant_time(event.end) if event.end else _("Still open"),
        event.repair_hours,
        event.waiting_hours,
        event.cost,
        event.crew,
        event.description,
        _("Yes") if event.planned else _("No"),
        event.external_id,
    ]


def write_log_sheet(book: Book, system: System) -> None:
    """The log's importer can read this sheet back."""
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
    ]
    events = Event.objects.filter(system=system, archived_at=None).select_related("element__subset").order_by("start")
    rows = map(_event_row, events.iterator(_CHUNK_SIZE))
    book.table(_("Log"), [Column(heading, 18) for heading in headings], rows)
