"""Finding the sheets that repeat others: older versions, copies, extracts and summaries."""

from collections.abc import Collection, Mapping, Sequence
from dataclasses import dataclass, field
from itertools import combinations
from typing import Generic

from django.utils.translation import gettext as _

from fmeca.tabular import sheet_names
from fmeca.tabular.questions import Confidence
from fmeca.tabular.sheet_choice import SheetChoice, quoted
from fmeca.tabular.sheet_reading import ReadingT, SheetReading
from fmeca.tabular.tables import ColumnT

#: A sheet repeats others if they have this share of its rows.
_REPEATED_SHARE = 0.9
#: Two sheets overlap if they have this share of the shorter one's rows in common.
_OVERLAP_SHARE = 0.5
#: So few rows may be the same by chance.
_FEW_ROWS = 2

_Rows = set[tuple[object, ...]]


@dataclass(eq=False)
class Content(Generic[ColumnT, ReadingT]):
    """What a sheet says, in a form that can be compared. Each mapping has a column's values by its meaning."""

    part: SheetReading[ColumnT, ReadingT]
    #: What each row is about, and what it says about that.
    subjects: Mapping[str, Sequence[object]]
    figures: Mapping[str, Sequence[object]]
    #: No row of it can be on another sheet by chance, as a dated stop of a named machine cannot.
    is_distinctive: bool = False
    _rows: dict[frozenset[str], _Rows] = field(default_factory=dict)

    @property
    def name(self) -> str:
        return self.part.sheet.name

    @property
    def meanings(self) -> set[str]:
        return {*self.subjects, *self.figures}

    def rows(self, meanings: Collection[str]) -> _Rows:
        """With only those columns."""
        key = frozenset(meanings)
        if key not in self._rows:
            columns = {**self.subjects, **self.figures}
            self._rows[key] = set(zip(*(columns[meaning] for meaning in sorted(key)), strict=True))
        return self._rows[key]

    def overlaps(self, other: "Content[ColumnT, ReadingT]", meanings: Collection[str]) -> bool:
        rows, other_rows = self.rows(meanings), other.rows(meanings)
        common = len(rows & other_rows)
        return common > 0 and common >= _OVERLAP_SHARE * min(len(rows), len(other_rows))

    def is_version_of(self, other: "Content[ColumnT, ReadingT]") -> bool:
        subjects = {sheet_names.subject_of(self.name), sheet_names.subject_of(other.name)}
        is_marked = any(sheet_names.says_only(each.name, "old") for each in (self, other))
        if len(subjects) > 1 and not is_marked and not self.is_distinctive:
            return False
        return self.subjects.keys() == other.subjects.keys() and self.overlaps(other, self.subjects)

    def is_twin_of(self, other: "Content[ColumnT, ReadingT]") -> bool:
        """Machines that are alike may have sheets that are alike."""
        return self.meanings == other.meanings and sheet_names.are_numbered_alike(self.name, other.name)


def leave_out_copies(
    contents: Sequence[Content[ColumnT, ReadingT]], choice: SheetChoice[ColumnT, ReadingT], *, allows_twins: bool
) -> None:
    """The result does not depend on the order of the sheets, unless they say exactly the same."""
    for first, second in combinations(contents, 2):
        for older, newer in ((first, second), (second, first)):
            if _are_read(older, newer) and older.is_version_of(newer) and sheet_names.is_older(older.name, newer.name):
                older.part.report.left_out = _("It looks like an older copy of “%(name)s”.") % {"name": newer.name}

    fuller: list[Content[ColumnT, ReadingT]] = []
    for content in sorted(filter(_are_read, contents), key=_fullest_first):
        sources = [other for other in fuller if not (allows_twins and content.is_twin_of(other))]
        _leave_out_if_repeated(content, sources)
        if _are_read(content):
            fuller.append(content)
    _ask_about_overlaps([content for content in contents if _are_read(content)], choice)


def _are_read(*contents: Content[ColumnT, ReadingT]) -> bool:
    return not any(content.part.report.left_out for content in contents)


def _fullest_first(content: Content[ColumnT, ReadingT]) -> tuple[int, int, bool]:
    return -len(content.part.meanings), -content.part.report.rows, sheet_names.is_marked_as_copy(content.name)


def _leave_out_if_repeated(content: Content[ColumnT, ReadingT], fuller: Sequence[Content[ColumnT, ReadingT]]) -> None:
    meanings = content.meanings
    rows = content.rows(meanings)
    sources = [other for other in fuller if other.meanings >= meanings and not rows.isdisjoint(other.rows(meanings))]
    if not sources:
        return
    new_rows = rows.difference(*(other.rows(meanings) for other in sources))
    is_version = any(content.is_version_of(other) for other in sources)
    is_extract = all(content.part.meanings < other.part.meanings for other in sources)

    if len(new_rows) > (1 - _REPEATED_SHARE) * len(rows):
        return
    if new_rows and is_version and not is_extract:
        return  # The few changes may be the corrections, so someone must say which sheet counts.
    is_part = "element" in content.subjects and all(len(other.rows(meanings)) > len(rows) for other in sources)
    if len(rows) > _FEW_ROWS or is_version or is_extract or is_part:
        reason = _("It repeats rows of %(names)s.") % {"names": quoted(other.name for other in sources)}
        content.part.report.left_out = reason


def _ask_about_overlaps(contents: Sequence[Content[ColumnT, ReadingT]], choice: SheetChoice[ColumnT, ReadingT]) -> None:
    versions = set()
    alike = set()
    for first, second in combinations(contents, 2):
        if first.is_version_of(second):
            versions |= {first, second}
        elif first.meanings == second.meanings and first.overlaps(second, first.meanings):
            alike |= {first, second}

    if versions:
        text = _("The sheets %(names)s look like versions of one table, but they differ. Which one counts?")
        choice.ask_which([content.part for content in contents if content in versions], text, Confidence.UNKNOWN)
    if alike:
        text = _("The sheets %(names)s have many rows in common. All were read, so those rows count more than once.")
        choice.ask_which([content.part for content in contents if content in alike], text, Confidence.LIKELY)
