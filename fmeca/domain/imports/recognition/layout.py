"""Finding a row's cells by what their columns mean."""

from collections.abc import Container, Iterable, Mapping, Sequence

from fmeca.domain.imports.recognition.columns import Column
from fmeca.domain.imports.recognition.meanings import INVERTED, PLACES
from fmeca.tabular.cells import Row, Value, text_of

#: From the widest to the narrowest.
LEVELS = (*PLACES, "function", "functional_failure", "failure_mode")


class Layout:
    """The columns under one header."""

    def __init__(
        self, columns: Sequence[Column], criterion_keys: Container[str], decimal_marks: Mapping[int, str | None]
    ) -> None:
        #: By column index.
        self.decimal_marks = decimal_marks
        self._by_meaning: dict[str, list[Column]] = {}
        for column in columns:
            self._by_meaning.setdefault(column.meaning, []).append(column)

        #: By criterion key.
        self.rating_columns: dict[str, Column] = {}
        for meaning, same_meaning in self._by_meaning.items():
            key = meaning.removesuffix(INVERTED)
            if key in criterion_keys:
                self.rating_columns[key] = same_meaning[0]

        self.level_columns = self.columns(*LEVELS)
        #: Of the columns whose values are imported.
        self.imported_indices = {column.index for column in columns if column.meaning not in ("ignore", "rpn")}

    def has(self, meaning: str) -> bool:
        return meaning in self._by_meaning

    def columns(self, *meanings: str) -> list[Column]:
        return [column for meaning in meanings for column in self._by_meaning.get(meaning, ())]

    def column(self, meaning: str) -> Column | None:
        """The first with that meaning."""
        return self._by_meaning[meaning][0] if meaning in self._by_meaning else None

    def value(self, row: Row, meaning: str) -> Value | None:
        column = self.column(meaning)
        return row.get(column.index) if column else None

    def text(self, row: Row, meaning: str) -> str:
        """The texts of all the columns with that meaning, each text once."""
        texts = []
        for column in self._by_meaning.get(meaning, ()):
            text = text_of(row.get(column.index))
            if text and text not in texts:
                texts.append(text)
        separator = " / " if meaning in PLACES else "\n"
        return separator.join(texts)

    def notes(self, row: Row, other_meanings: Iterable[str]) -> str:
        """The row's notes, then its cells of the other meanings, each after its heading."""
        lines = []
        if notes := self.text(row, "notes"):
            lines.append(notes)
        for column in self.columns(*other_meanings):
            if text := text_of(row.get(column.index)):
                lines.append(f"{column.heading}: {text}")
        return "\n".join(lines)

    def is_self_contained(self, row: Row) -> bool:
        """Whether the row gives its own reference, element and failure mode, as those of an export do."""
        return all(self.text(row, meaning) for meaning in ("ref", "element", "failure_mode"))
