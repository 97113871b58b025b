"""A column of a table: its heading, its values, and what it is taken to mean."""

from collections.abc import Callable, Mapping, Sequence
from dataclasses import dataclass, field
from functools import cached_property
from typing import Self

from fmeca.tabular.cells import CellError, Row, Value, text_of
from fmeca.tabular.headers import Heading
from fmeca.tabular.questions import Confidence

_SAMPLED_ROWS = 400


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
    def is_unique(self) -> bool:
        """Whether no value comes twice, in the whole table."""
        texts = [text for row in self.rows if (text := text_of(row.get(self.index)))]
        return len(set(texts)) == len(texts)
