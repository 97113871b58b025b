"""What a whole log shows about its column of types or reasons, which one value cannot."""

from collections.abc import Collection
from dataclasses import dataclass

from fmeca.tabular.cells import text_of
from reliability.domain.imports import work_words
from reliability.domain.imports.log_file import matching_key
from reliability.domain.imports.row_cells import RowCells
from reliability.domain.imports.values import VOCABULARY

#: From this many on, rows that say nothing are asked about if they are the majority.
_MANY_ROWS = 20
_MOST_VALUES_ASKED_ABOUT = 60


@dataclass(frozen=True)
class TypeContext:
    """What the rest of the table shows about a column of types."""

    heading: str
    #: The matching keys of its values.
    names: Collection[str]
    #: Its values sort failures into "Mechanical", "Electrical" and the like.
    among_trades: bool
    #: Another column marks the breakdowns, so the type decides only about the other rows.
    beside_breakdown_flag: bool
    #: Those other rows are too many to be taken for planned work unasked.
    most_are_unflagged: bool
    #: It lists changeovers or idle time too, and is mostly empty: those rows may well be times of running.
    may_log_running: bool
    #: Some values name faults, and others idle time or the like. One that names neither could be either.
    logs_every_stop: bool


def _logs_every_stop(names: Collection[str], meaning: str) -> bool:
    """A changeover among the types does not show it: maintenance crews do those too."""
    if len(names) > _MOST_VALUES_ASKED_ABOUT:
        return False
    labels = [name for name in names if work_words.is_label(name)]
    if not any(map(work_words.names_a_fault, labels)):
        return False
    if meaning == "reason":
        return any(map(work_words.is_outside_maintenance, labels))
    return any(map(work_words.is_idle_time, labels))


def context_of(cells: RowCells, meaning: str, breakdown_flag: str) -> TypeContext:
    """`breakdown_flag` is the meaning of the column that marks the breakdowns, or empty."""
    column = cells.columns[meaning]
    texts = [cells.name(row, meaning) for row in column.rows]
    names = {matching_key(text) for text in set(texts) if text}
    flags = [text_of(cells.value(row, breakdown_flag)) for row in column.rows] if breakdown_flag else []
    unflagged = sum(1 for flag in flags if not VOCABULARY.is_one_of("yes", flag))
    most_rows = max(_MANY_ROWS, len(texts) // 2 + 1)
    return TypeContext(
        heading=str(column.heading),
        names=names,
        among_trades=work_words.lists_trades(str(column.heading), column.filled),
        beside_breakdown_flag=bool(breakdown_flag),
        most_are_unflagged=unflagged >= most_rows,
        may_log_running=texts.count("") >= most_rows and any(map(work_words.is_outside_maintenance, names)),
        logs_every_stop=_logs_every_stop(names, meaning),
    )
