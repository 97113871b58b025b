"""One month's dates may not show whether the day comes first, where another month's do."""

from collections.abc import Sequence

from fmeca.tabular.date_orders import DateOrder, decide_date_order
from fmeca.tabular.sheet_choice import have_same_layout
from reliability.domain.imports.columns import Column
from reliability.domain.imports.sheet_choice import LogPart


def _dated_columns(part: LogPart) -> list[Column]:
    return part.tables[0].columns_meaning("start", "end", "date", "scheduled")


def order_from_other_sheets(part: LogPart, parts: Sequence[LogPart]) -> DateOrder | None:
    """None if the sheet shows its own order, or if those with its layout do not settle it either."""
    if not any(question.answers[0].option == "date_order" for question in part.reading.open_questions):
        return None
    alike = [other for other in parts if other is not part and have_same_layout(part, other)]
    other_dates = [column for other in alike for column in _dated_columns(other)]
    decision = decide_date_order(_dated_columns(part), other_dates, None)
    return None if decision.question and decision.question.is_open else decision
