"""Works out the decimal mark of a worksheet's figures."""

from fmeca.domain.imports.recognition.columns import Column
from fmeca.tabular.decimal_marks import DecimalMarks
from fmeca.tabular.reading import Reading
from fmeca.tabular.tables import Table

#: Ratings and probabilities never reach a thousand, so 1,000 among them can only be one.
_LARGE_FIGURES = ("failure_rate", "operating_hours")
_NOT_QUANTITIES = ("ref", "ignore")


def decimal_marks(table: Table[Column], chosen: str | None, reading: Reading) -> dict[int, str | None]:
    """By column index. Any doubt is added to the reading's questions."""
    quantities = [column for column in table.columns if column.meaning not in _NOT_QUANTITIES]
    marks = DecimalMarks(quantities, table.sheet.delimiter, chosen)
    decisions = {column.index: marks.of(column) for column in table.columns_meaning(*_LARGE_FIGURES)}
    reading.questions += [decision.question for decision in decisions.values() if decision.question]
    return {index: decision.mark for index, decision in decisions.items()}
