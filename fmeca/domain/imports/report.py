"""What an import would do, or did. It is stored in `Import.report`."""

import hashlib
import json
from collections import defaultdict
from collections.abc import Mapping, Sequence
from dataclasses import asdict, dataclass, field, fields, replace
from typing import Any, Self

from fmeca.tabular.preview import Difference, Preview
from fmeca.tabular.reading import ERRORS_SHOWN, Reading, SheetReport, first_messages

_FIRST_ROWS_SHOWN = 50
_MOST_ROWS_SHOWN = 100
_MOST_DIFFERENCES_SHOWN = 300


@dataclass(frozen=True)
class ReportRow:
    sheet: str
    row: int
    cells: Sequence[object]
    #: Its errors and warnings.
    notes: Sequence[str]


@dataclass(frozen=True)
class ImportReport:
    """Before the file is read it is empty, and after a failure it holds only errors. Long lists are cut short."""

    added: int | None = None
    updated: int | None = None
    unchanged: int | None = None
    sheets: Sequence[SheetReport] = ()
    errors: Sequence[str] = ()
    warnings: Sequence[str] = ()
    #: The warnings that concern no one row, and the number of the others.
    general_warnings: Sequence[str] = ()
    row_warnings: int = 0
    skipped: Sequence[str] = ()
    headings: Sequence[str] = ()
    rows: Sequence[ReportRow] = ()
    row_count: int = 0
    differences: Sequence[Difference] = ()
    difference_count: int = 0
    #: A hash of the plan. It tells whether the system has changed between the preview and the import.
    digest: str = ""
    #: The importer's own values. JSON holds them among the other fields, after the counts.
    details: Mapping[str, object] = field(default_factory=dict)

    @property
    def changes_anything(self) -> bool:
        return bool(self.added or self.updated)

    def with_first_warning(self, warning: str) -> Self:
        return replace(self, general_warnings=[warning, *self.general_warnings])

    def to_json(self) -> dict[str, object]:
        data = asdict(self)
        details = data.pop("details")
        counts = {name: data.pop(name) for name in ("added", "updated", "unchanged")}
        return {**counts, **details, **data}

    @classmethod
    def from_json(cls, data: Mapping[str, Any]) -> Self:
        field_names = {item.name for item in fields(cls)}
        values = {name: value for name, value in data.items() if name in field_names}
        values["details"] = {name: value for name, value in data.items() if name not in field_names}
        values["sheets"] = [SheetReport.from_json(sheet) for sheet in data.get("sheets", ())]
        values["rows"] = [ReportRow(**row) for row in data.get("rows", ())]
        values["differences"] = [Difference(*difference) for difference in data.get("differences", ())]
        return cls(**values)


def build_report(reading: Reading, preview: Preview) -> ImportReport:
    return ImportReport(
        added=preview.added,
        updated=preview.updated,
        unchanged=preview.unchanged,
        sheets=reading.sheets,
        errors=first_messages([*reading.open_questions, *reading.errors], ERRORS_SHOWN),
        warnings=first_messages(reading.warnings),
        general_warnings=[str(note) for note in reading.warnings if not note.row],
        row_warnings=sum(1 for note in reading.warnings if note.row),
        skipped=first_messages(reading.skipped),
        headings=preview.headings,
        rows=_rows_to_show(reading, preview),
        row_count=len(preview.rows),
        differences=preview.differences[:_MOST_DIFFERENCES_SHOWN],
        difference_count=len(preview.differences),
        digest=_digest(preview),
        details=preview.details,
    )


def _rows_to_show(reading: Reading, preview: Preview) -> list[ReportRow]:
    """The first rows, and any later one that has an error or a warning."""
    notes_by_place: dict[tuple[str, int], list[str]] = defaultdict(list)
    for note in (*reading.errors, *reading.warnings):
        notes_by_place[note.sheet, note.row].append(note.text)

    rows = []
    for position, row in enumerate(preview.rows):
        # A note names its sheet only if the file has several.
        notes = notes_by_place.get((row.sheet, row.number)) or notes_by_place.get(("", row.number), [])
        if notes or position < _FIRST_ROWS_SHOWN:
            rows.append(ReportRow(row.sheet, row.number, row.cells, notes))
        if len(rows) == _MOST_ROWS_SHOWN:
            break
    return rows


def _digest(preview: Preview) -> str:
    text = json.dumps([preview.added, preview.differences], default=str)
    return hashlib.sha256(text.encode()).hexdigest()
