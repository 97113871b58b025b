"""What an import would do, or did. It is stored in `Import.report`."""

import hashlib
import json
from collections import defaultdict
from collections.abc import Mapping, Sequence
from dataclasses import asdict, dataclass, field, fields, replace
from typing import Any, Self

from django.utils.translation import gettext as _

from fmeca.tabular.preview import Difference, Figure, Preview
from fmeca.tabular.questions import Confidence, Question
from fmeca.tabular.reading import ERRORS_SHOWN, Note, Reading, SheetReport, first_messages
from fmeca.tabular.summaries import NoteGroup, group_notes, guess_lines

_FIRST_ROWS_SHOWN = 50
_MOST_ROWS_SHOWN = 100
_MOST_DIFFERENCES_KEPT = 20_000
_MOST_QUESTIONS_KEPT = 500
_MOST_KINDS_OF_NOTE = 100
_MOST_DOUBTFUL_FIRST = (Confidence.UNKNOWN, Confidence.LIKELY, Confidence.SURE)


@dataclass(frozen=True)
class ReportRow:
    sheet: str
    row: int
    cells: Sequence[object]
    #: Its errors and warnings.
    notes: Sequence[str]


@dataclass(frozen=True)
class ImportReport:
    """Before the file is read it is empty, and after a failure it holds only errors and questions.

    A list that is cut short ends by saying so, or has a count beside it.
    """

    added: int | None = None
    updated: int | None = None
    unchanged: int | None = None
    totals: Sequence[Figure] = ()
    sheets: Sequence[SheetReport] = ()
    questions: Sequence[Question] = ()
    question_count: int = 0
    #: As plain lines. The errors begin with the open questions, and the warnings with the guesses.
    errors: Sequence[str] = ()
    warnings: Sequence[str] = ()
    skipped: Sequence[str] = ()
    #: The same by kind, without the questions.
    error_groups: Sequence[NoteGroup] = ()
    warning_groups: Sequence[NoteGroup] = ()
    skipped_groups: Sequence[NoteGroup] = ()
    headings: Sequence[str] = ()
    rows: Sequence[ReportRow] = ()
    row_count: int = 0
    differences: Sequence[Difference] = ()
    difference_count: int = 0
    #: What the rows that change are about, by the `ref` of their differences.
    row_names: Mapping[str, str] = field(default_factory=dict)
    #: A hash of the plan. It tells whether the system has changed between the preview and the import.
    digest: str = ""
    #: Why a preview that was confirmed is shown again.
    notice: str = ""
    #: The importer's own values. JSON holds them among the other fields, after the counts.
    details: Mapping[str, object] = field(default_factory=dict)

    @property
    def changes_anything(self) -> bool:
        return bool(self.added or self.updated)

    @property
    def is_blocked(self) -> bool:
        return bool(self.errors)

    @property
    def can_teach_a_profile(self) -> bool:
        """The first release did not record what a profile knows columns by."""
        return any(column.key for sheet in self.sheets for column in sheet.columns)

    @property
    def named_differences(self) -> list[tuple[str, Difference]]:
        """Each after the name of its row, which may be empty."""
        return [(self.row_names.get(difference.ref, ""), difference) for difference in self.differences]

    @property
    def skipped_count(self) -> int:
        return sum(group.count for group in self.skipped_groups)

    def with_notice(self, notice: str) -> Self:
        return replace(self, notice=notice, warnings=[notice, *self.warnings])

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
        values["totals"] = [Figure(*figure) for figure in data.get("totals", ())]
        values["sheets"] = [SheetReport.from_json(sheet) for sheet in data.get("sheets", ())]
        values["questions"] = [Question.from_json(question) for question in data.get("questions", ())]
        values["rows"] = [ReportRow(**row) for row in data.get("rows", ())]
        values["differences"] = [Difference(*difference) for difference in data.get("differences", ())]
        values["error_groups"] = _stored_groups(data, "error_groups", "errors")
        values["warning_groups"] = _stored_groups(data, "warning_groups", "warnings")
        values["skipped_groups"] = _stored_groups(data, "skipped_groups", "skipped")
        return cls(**values)


def _stored_groups(data: Mapping[str, Any], groups_name: str, lines_name: str) -> list[NoteGroup]:
    """A report of the first release has only the lines."""
    if groups_name in data:
        return [NoteGroup(**group) for group in data[groups_name]]
    return [NoteGroup(line) for line in data.get(lines_name, ())]


def _groups_to_show(notes: Sequence[Note]) -> list[NoteGroup]:
    groups = group_notes(notes)
    shown = groups[:_MOST_KINDS_OF_NOTE]
    if cut_count := sum(group.count for group in groups[_MOST_KINDS_OF_NOTE:]):
        shown.append(NoteGroup(_("And %(count)s more.") % {"count": cut_count}, cut_count))
    return shown


def _questions_to_keep(questions: Sequence[Question]) -> list[Question]:
    ordered = sorted(questions, key=lambda question: _MOST_DOUBTFUL_FIRST.index(question.confidence))
    return ordered[:_MOST_QUESTIONS_KEPT]


def failure_report(problems: Sequence[str], questions: Sequence[Question]) -> ImportReport:
    return ImportReport(
        questions=_questions_to_keep(questions),
        question_count=len(questions),
        errors=[*first_messages(questions, ERRORS_SHOWN), *problems],
        error_groups=[NoteGroup(problem) for problem in problems],
    )


def build_report(reading: Reading, preview: Preview) -> ImportReport:
    differences = preview.differences[:_MOST_DIFFERENCES_KEPT]
    return ImportReport(
        added=preview.added,
        updated=preview.updated,
        unchanged=preview.unchanged,
        totals=preview.totals,
        sheets=reading.sheets,
        questions=_questions_to_keep(reading.questions),
        question_count=len(reading.questions),
        errors=first_messages([*reading.open_questions, *reading.errors], ERRORS_SHOWN),
        warnings=first_messages([*guess_lines(reading.questions), *reading.warnings]),
        skipped=first_messages(reading.skipped),
        error_groups=_groups_to_show(reading.errors),
        warning_groups=_groups_to_show(reading.warnings),
        skipped_groups=_groups_to_show(reading.skipped),
        headings=preview.headings,
        rows=_rows_to_show(reading, preview),
        row_count=len(preview.rows),
        differences=differences,
        difference_count=len(preview.differences),
        row_names={ref: preview.row_names[ref] for ref, *__ in differences if ref in preview.row_names},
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
