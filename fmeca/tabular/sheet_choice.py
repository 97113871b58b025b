"""Leaving sheets out, and saying so. Each kind of file brings its own evidence."""

from collections.abc import Callable, Iterable, Sequence
from typing import Generic

from django.utils.translation import gettext as _
from django.utils.translation import ngettext

from fmeca.tabular.questions import Answer, Confidence, Question
from fmeca.tabular.reading import Note, Reading, SheetReport
from fmeca.tabular.sheet_continuations import is_named_as_continuation
from fmeca.tabular.sheet_reading import ReadingT, SheetReading
from fmeca.tabular.tables import ColumnT
from fmeca.tabular.vocabulary import simplify

#: Two sheets have the same layout if the narrower has this share of its headings in the other.
_SHARED_HEADINGS = 0.75


def quoted(names: Iterable[str]) -> str:
    return ", ".join(_("“%(name)s”") % {"name": name} for name in names)


def have_same_layout(part: SheetReading[ColumnT, ReadingT], other: SheetReading[ColumnT, ReadingT]) -> bool:
    """The columns may be in another order, and a few may have been added or renamed."""
    headings, other_headings = (
        {simplify(heading.text) for heading in each.tables[0].blocks[0].headings.values()} for each in (part, other)
    )
    return len(headings & other_headings) >= _SHARED_HEADINGS * min(len(headings), len(other_headings))


def rows_by_sheet(reports: Iterable[SheetReport]) -> list[Note]:
    """A warning, if rows come from several sheets."""
    counts = [
        ngettext("%(count)s row from “%(name)s”", "%(count)s rows from “%(name)s”", sheet.rows)
        % {"count": sheet.rows, "name": sheet.name}
        for sheet in reports
        if sheet.rows
    ]
    if len(counts) < 2:
        return []
    return [Note(_("Several sheets were read: %(counts)s.") % {"counts": ", ".join(counts)})]


class SheetChoice(Generic[ColumnT, ReadingT]):
    """An answer lists every sheet to read, so the questions wait for `finish`."""

    def __init__(self, parts: Sequence[SheetReading[ColumnT, ReadingT]], whole: Reading) -> None:
        self._parts = parts
        self._whole = whole
        self._rivals: list[tuple[list[str], str, Confidence]] = []

    @property
    def remaining(self) -> list[SheetReading[ColumnT, ReadingT]]:
        return [part for part in self._parts if not part.report.left_out]

    def leave_out_each(self, is_unwanted: Callable[[SheetReading[ColumnT, ReadingT]], bool], reason: str) -> None:
        """A test that every remaining sheet fails leaves none out."""
        unwanted = [part for part in self.remaining if is_unwanted(part)]
        if len(unwanted) < len(self.remaining):
            for part in unwanted:
                part.report.left_out = reason

    def leave_out_strays(self) -> None:
        """A sheet with no header is read only as more of one that is read."""
        for part in self.remaining:
            if not part.continues:
                continue
            is_previous_read = any(other.sheet.name == part.continues for other in self.remaining)
            if not (is_previous_read and is_named_as_continuation(part.sheet.name, part.continues)):
                reason = _("It has no header, though its rows are like those of “%(name)s”.")
                part.report.left_out = reason % {"name": part.continues}

    def ask_which(self, rivals: Sequence[SheetReading[ColumnT, ReadingT]], text: str, confidence: Confidence) -> None:
        """All of them are read meanwhile. `text` has a place for their names."""
        self._rivals.append(([part.sheet.name for part in rivals], text, confidence))

    def finish(self, is_worth_a_warning: Callable[[SheetReading[ColumnT, ReadingT]], bool]) -> None:
        for part in self._parts:
            if part.report.left_out and is_worth_a_warning(part):
                self._whole.warnings.append(
                    Note(f"{_('This sheet was left out.')} {part.report.left_out}", part.sheet.name)
                )

        read = [sheet.name for sheet in self._whole.sheets if not sheet.left_out]
        for names, text, confidence in self._rivals:
            still_read = [name for name in names if name in read]
            if len(still_read) > 1:
                self._whole.questions.append(which_to_read(still_read, read, text, confidence))


def which_to_read(rivals: list[str], read: list[str], text: str, confidence: Confidence) -> Question:
    answers = []
    for rival in rivals:
        names = [name for name in read if name == rival or name not in rivals]
        answers.append(Answer(_("Read “%(name)s”") % {"name": rival}, "sheets", names))
    answers.append(Answer(_("Read them all"), "sheets", read))
    taken = read if confidence == Confidence.LIKELY else None
    return Question(text % {"names": quoted(rivals)}, answers, confidence, taken=taken)
