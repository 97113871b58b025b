"""Warns of the stored stops whose rows are now ignored, as a cancelled order's is. No import removes a stop."""

from collections.abc import Sequence

from django.utils.translation import gettext as _

from fmeca.tabular.reading import Note
from fmeca.tabular.rewording import is_rewording
from reliability.domain.imports.event_differences import DifferenceWriter
from reliability.domain.imports.file_events import StoredEvent
from reliability.domain.imports.log_file import LogFile, LogRow
from reliability.domain.plant_time import to_plant_time


def _is_same_stop(row: LogRow, stored: StoredEvent) -> bool:
    """Another file may number its rows alike, so the id is not enough. A cancelled order may lack a start."""
    if row.start and row.start.date() == to_plant_time(stored["start"]).date():
        return True
    return bool(row.description and stored["description"]) and is_rewording(row.description, stored["description"])


def ignored_stop_notes(log: LogFile, stored_events: Sequence[StoredEvent], writer: DifferenceWriter) -> list[Note]:
    still_read = {row.external_id for row in log.rows}
    counted = {stored["external_id"]: stored for stored in stored_events if not stored["archived_at"]}
    text = _(
        "This row is ignored, but its stop “%(id)s” on “%(name)s” is already in the log, and still counts. "
        "If it should not, archive it in the log."
    )
    notes = {}
    for row in log.ignored:
        stored = counted.get(row.external_id)
        if stored and row.external_id not in still_read and _is_same_stop(row, stored):
            words = {"id": row.external_id, "name": writer.element_name(stored["element_id"])}
            notes[row.external_id] = Note(text % words, row.sheet, row.number)
    return list(notes.values())
