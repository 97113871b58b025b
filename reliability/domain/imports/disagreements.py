"""Warns of the rows that differ from a stored stop, where no id shows which of the two is right."""

from collections.abc import Mapping, Sequence

from django.utils.text import Truncator
from django.utils.translation import gettext as _

from fmeca.core.formatting import format_number
from fmeca.domain.worksheet.structure import name_key
from fmeca.tabular.reading import Note
from reliability.domain.imports.event_differences import DifferenceWriter
from reliability.domain.imports.event_updates import changed_values, contradicted_values, is_known_by_id
from reliability.domain.imports.file_events import FileEvent, StoredEvent, to_seconds
from reliability.domain.imports.pairing import lookalikes
from reliability.domain.imports.plans import PlannedRow

_MAX_QUOTED_LENGTH = 60


def _quoted(value: object) -> str:
    text = format_number(value) if isinstance(value, float) else str(value)
    return Truncator(text).chars(_MAX_QUOTED_LENGTH)


def _note(
    text: str, event: FileEvent, stored: StoredEvent, values: Mapping[str, object], writer: DifferenceWriter
) -> Note:
    parts = []
    for difference in writer.differences(stored, PlannedRow(stored["element_id"], values)):
        words = {"name": difference.label, "stored": _quoted(difference.before), "row": _quoted(difference.after)}
        parts.append(_("“%(name)s” is “%(row)s” here and “%(stored)s” in the log") % words)
    return Note(text % {"differences": "; ".join(parts)}, event.row.sheet, event.row.number)


def _notes_on_pair(event: FileEvent, stored: StoredEvent, writer: DifferenceWriter) -> list[Note]:
    contradicted = contradicted_values(event, stored)
    if not contradicted:
        return []
    changed = changed_values(event, stored)
    kept = {name: value for name, value in contradicted.items() if name not in changed}
    replaced = {name: value for name, value in contradicted.items() if name in changed}

    notes = []
    if kept:
        text = _(
            "It differs from the stored stop: %(differences)s. "
            "With no ID to match, the log keeps what it has. If the row is right, edit the stop in the log."
        )
        notes.append(_note(text, event, stored, kept, writer))
    if replaced:
        text = _("It differs from the stored stop: %(differences)s. The stop will be changed to match the row.")
        notes.append(_note(text, event, stored, replaced, writer))
    return notes


def _note_on_lookalike(event: FileEvent, stored: StoredEvent, writer: DifferenceWriter) -> Note:
    values = contradicted_values(event, stored)
    if to_seconds(event.end) != to_seconds(stored["end"]):
        values |= {"end": event.end, "length_known": event.row.length_known}
    if name_key(event.description) != name_key(stored["description"]):
        values["description"] = event.description
    text = _(
        "A stored stop has the same element and start, but %(differences)s. "
        "The row will be added beside it, and the old stop still counts. "
        "If the row corrects it, archive the old stop in the log."
    )
    return _note(text, event, stored, values, writer)


def disagreement_notes(
    events: Sequence[FileEvent],
    stored_events: Sequence[StoredEvent],
    pairs: Mapping[FileEvent, StoredEvent],
    writer: DifferenceWriter,
) -> list[Note]:
    notes = []
    for event, stored in pairs.items():
        if not is_known_by_id(event, stored) and not stored["archived_at"]:
            notes += _notes_on_pair(event, stored, writer)
    for event, stored in lookalikes(events, stored_events, pairs).items():
        notes.append(_note_on_lookalike(event, stored, writer))
    return notes
