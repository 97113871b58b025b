"""A column of a table: its heading, its values, and what it is taken to mean."""

from collections.abc import Callable, Mapping, Sequence
from dataclasses import dataclass, field
from datetime import datetime, timedelta
from functools import cached_property
from typing import Self

from fmeca.tabular.cells import CellError, Row, Value, column_letter, text_of
from fmeca.tabular.headers import Heading
from fmeca.tabular.questions import Confidence
from fmeca.tabular.vocabulary import STRONG, simplify

_SAMPLED_ROWS = 400
#: An id may be as long as a UUID in braces, and may have a few parts, as "WO 2024 17" has.
_LONGEST_KEY = 40
_MOST_KEY_WORDS = 3
#: A remark or a total may stand among them.
_KEY_SHARE = 0.8


@dataclass(eq=False)
class Column:
    """Each kind of file has a subclass, with the tests of values that its meanings need."""

    index: int
    heading: Heading
    #: All the table's rows.
    rows: Sequence[Row] = field(repr=False)
    #: From a sample of the rows, which is the same for every column.
    values: list[Value | None] = field(repr=False)
    meaning: str = "ignore"
    confidence: Confidence = Confidence.SURE
    #: Someone has said what it means, so it is not questioned.
    chosen: bool = False
    #: Other columns that could as well have its meaning, and would give another result.
    rivals: list["Column"] = field(default_factory=list, repr=False)
    #: The same, where its meaning is used without asking, and they are only pointed out.
    runners_up: list["Column"] = field(default_factory=list, repr=False)
    #: If its meaning is not sure: the others that it could have, and why, in whole sentences.
    alternatives: list[str] = field(default_factory=list)
    doubt: str = ""
    #: Its letter is the heading of another column, as D is in a table with "S", "O" and "D".
    letter_heads_another: bool = False

    @classmethod
    def all_in(
        cls, headings: Mapping[int, Heading], rows: Sequence[Row], chosen: Mapping[int, str], unassigned: str
    ) -> list[Self]:
        """A table's columns. Those that are not in `chosen`, by index, start with the meaning `unassigned`."""
        sample = rows[:: len(rows) // _SAMPLED_ROWS + 1]
        columns = []
        for index in sorted({*headings, *chosen}.union(*rows)):
            values = [row.get(index) for row in sample]
            meaning = chosen.get(index, unassigned)
            columns.append(cls(index, headings.get(index, Heading()), rows, values, meaning, chosen=index in chosen))

        indices_by_text = {simplify(heading.text): index for index, heading in reversed(list(headings.items()))}
        for column in columns:
            named_index = indices_by_text.get(column_letter(column.index).lower(), column.index)
            column.letter_heads_another = named_index != column.index
        return columns

    @cached_property
    def filled(self) -> list[Value]:
        """The sample's values, without the cells that hold nothing."""
        return [value for value in self.values if value is not None and not isinstance(value, CellError)]

    def share(self, test: Callable[[Value], object]) -> float:
        """Of the filled cells, those that pass the test."""
        if not self.filled:
            return 0
        return sum(1 for value in self.filled if test(value)) / len(self.filled)

    def mostly(self, test: Callable[[Value], object]) -> bool:
        return self.share(test) > 0.5

    @cached_property
    def repeats(self) -> int:
        """In the whole table, the number of rows with a value that an earlier row has."""
        texts = [text for row in self.rows if (text := text_of(row.get(self.index)))]
        return len(texts) - len(set(texts))

    @property
    def is_unique(self) -> bool:
        return not self.repeats

    @cached_property
    def looks_like_ids(self) -> bool:
        """Whether nearly all its values are short, and neither dates nor sentences. They may repeat."""
        return self.share(_is_short) >= _KEY_SHARE

    def is_key(self, fit: float) -> bool:
        """Whether it may decide which stored row is updated. `fit` is how well its heading names an id."""
        return fit >= STRONG and self.looks_like_ids and self.is_unique

    def agrees_with(self, other: "Column") -> bool:
        """Whether the two have the same value in every row."""
        return all(row.get(self.index) == row.get(other.index) for row in self.rows)

    def settle(self, meaning: str, confidence: Confidence = Confidence.SURE) -> None:
        """Gives it a meaning, and drops the doubts about the one that it had."""
        self.meaning = meaning
        self.confidence = confidence
        self.rivals = []
        self.runners_up = []
        self.alternatives = []
        self.doubt = ""


def _is_short(value: Value) -> bool:
    text = text_of(value)
    is_short = len(text) <= _LONGEST_KEY and len(text.split()) <= _MOST_KEY_WORDS
    return is_short and not isinstance(value, datetime | timedelta)
