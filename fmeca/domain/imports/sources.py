"""Tells a worksheet of another line or site from a new edition of the stored one, whose rows say the same.

What shows it is the name of the sheet, its title block, or a column that is kept in the notes, such as "Location".
"""

from collections import Counter, defaultdict
from collections.abc import Iterable, Sequence
from functools import lru_cache

from django.utils.translation import gettext as _

from fmeca.domain.imports.recognition.results import FileRow
from fmeca.domain.imports.recognition.subjects import DATE, is_date, says
from fmeca.domain.imports.title_sources import TitleSources
from fmeca.models import FailureMode, Import, System
from fmeca.tabular import sheet_names
from fmeca.tabular.cells import clean_text
from fmeca.tabular.vocabulary import simplify


@lru_cache(1024)
def _plain(value: str) -> str:
    return simplify(value).replace(" ", "")


@lru_cache(1024)
def sheet_subject(name: str) -> str:
    """Empty if the name is only a default, a date or a version."""
    if sheet_names.names_a_period(name):
        return ""
    words = sheet_names.subject_of(DATE.sub(" ", name)).split()
    return "".join(word for word in words if len(word) == 1 or not sheet_names.says(word, "periods"))


def stored_sheets(system: System) -> dict[int, str]:
    """By a failure mode's id, the sheet that it was last imported from, if the name of that says anything."""
    imports = Import.objects.filter(system=system, kind="worksheet", state=Import.State.DONE).order_by("pk")
    records = filter(None, imports.values_list("undo__sheets", flat=True))
    return {pk: name for record in records for name, ids in record.items() for pk in ids}


def _noted_cells(notes: str) -> dict[str, str]:
    """By heading."""
    lines = (line.partition(": ") for line in clean_text(notes).splitlines())
    return {heading: value for heading, __, value in lines if value}


@lru_cache(1024)
def _is_dated(heading: str, value: str) -> bool:
    """Under the heading of a place, "2001" and "Q2" may be its number."""
    return is_date(value) and (says(value, "months") or not says(heading, "places"))


class Sources:
    """Where the rows of a file are from, and where the stored ones are."""

    def __init__(
        self, rows: Sequence[FileRow], modes: Iterable[FailureMode], sheets: dict[int, str], titles: TitleSources
    ) -> None:
        """`sheets` is from `stored_sheets`."""
        self._sheets = sheets
        self._titles = titles
        self._file_subjects = {sheet_subject(row.sheet) for row in rows}
        self._stored_cells = {mode.pk: _noted_cells(mode.notes) for mode in modes}
        self._stored_counts = Counter(cell for cells in self._stored_cells.values() for cell in cells.items())

        columns = defaultdict(list)
        for row in rows if self._stored_counts else ():
            for heading, value in _noted_cells(row.texts.get("notes", "")).items():
                columns[heading].append(value)
        self._file_values = {
            name: set(map(_plain, values)) for name, values in columns.items() if not says(name, "editions")
        }
        self._place_headings = {name for name in self._file_values if says(name, "places")}
        self._dated_headings = {name for name, values in columns.items() if all(_is_dated(name, v) for v in values)}
        self._uniform_headings = {
            name
            for name, values in self._file_values.items()
            if len(values) == 1 and len(columns[name]) == len(rows) > 1
        }

    def is_from_elsewhere(self, mode: FailureMode) -> bool:
        return (
            self.is_from_another_sheet(mode) or self._titles.is_from_elsewhere(mode) or bool(self._other_heading(mode))
        )

    def is_from_another_sheet(self, mode: FailureMode) -> bool:
        subject = sheet_subject(self._sheets.get(mode.pk, ""))
        return bool(subject) and all(self._file_subjects) and subject not in self._file_subjects

    def _other_heading(self, mode: FailureMode) -> str:
        """Of a column that places the rows, and in which no row of the file has this one's value."""
        for heading, value in self._stored_cells[mode.pk].items():
            if heading in self._dated_headings and _is_dated(heading, value):
                continue
            is_uniform = heading in self._uniform_headings and self._stored_counts[heading, value] > 1
            places_rows = heading in self._place_headings or (is_uniform and not DATE.match(value))
            if places_rows and _plain(value) not in self._file_values[heading]:
                return heading
        return ""

    def in_words(self, row: FileRow, mode: FailureMode) -> tuple[str, str]:
        """Where the stored one is from, then the row. Both are empty if nothing sets them apart."""
        if heading := self._other_heading(mode):
            value = _noted_cells(row.texts.get("notes", "")).get(heading, "–")
            return f"{heading}: {self._stored_cells[mode.pk][heading]}", f"{heading}: {value}"
        if self.is_from_another_sheet(mode):
            text = _("Sheet %(name)s")
            return text % {"name": self._sheets[mode.pk]}, text % {"name": row.sheet}
        if difference := self._titles.difference(row, mode):
            return str(difference[0]), str(difference[1])
        return "", ""
