"""What the readers of one file share."""

from collections.abc import Mapping
from dataclasses import dataclass

from fmeca.methods.maths.scales import Scale
from fmeca.tabular.reading import Note, Reading
from fmeca.tabular.vocabulary import Vocabulary


@dataclass(frozen=True)
class Context:
    vocabulary: Vocabulary
    #: Both by criterion key.
    scales: Mapping[str, Scale]
    names: Mapping[str, str]
    #: A rating that is missing or cannot be read is no error.
    keep_unrated: bool
    has_several_sheets: bool
    #: As the file's options have them.
    decimal: str | None = None
    date_order: str | None = None

    def note(self, text: str, sheet_name: str, row_number: int = 0) -> Note:
        """It names the sheet only if the file has several."""
        return Note(text, sheet_name if self.has_several_sheets else "", row_number)


@dataclass(frozen=True)
class RowMessages:
    """Adds messages about one sheet's rows to its reading."""

    context: Context
    reading: Reading
    sheet_name: str

    def warning(self, row_number: int, text: str) -> None:
        self.reading.warnings.append(self.context.note(text, self.sheet_name, row_number))

    def error(self, row_number: int, text: str) -> None:
        self.reading.errors.append(self.context.note(text, self.sheet_name, row_number))

    def skipped(self, row_number: int, reason: str) -> None:
        self.reading.skipped.append(self.context.note(reason, self.sheet_name, row_number))
