"""Works out how a table of a log writes its dates, numbers and durations."""

from django.utils.translation import gettext as _

from fmeca.tabular.column_questions import column_label
from fmeca.tabular.date_orders import decide_date_order
from fmeca.tabular.decimal_marks import DecimalMarks
from fmeca.tabular.numbers import split_money
from fmeca.tabular.reading import Note
from reliability.domain.imports.columns import Column
from reliability.domain.imports.log_file import LogFile, LogOptions
from reliability.domain.imports.numeric_dates import numeric_date_questions, swapped_dates_warning
from reliability.domain.imports.row_cells import Notation
from reliability.domain.imports.tables import LogTable
from reliability.domain.imports.units import lifetime_unit, with_units

#: The meanings of the columns whose numbers each kind of log reads.
_AMOUNTS = {
    "events": ("duration", "repair", "waiting", "cost"),
    "totals": ("duration", "count", "cost"),
    "lifetimes": ("lifetime", "count", "suspensions"),
}
#: Other ways to write one currency.
_CURRENCY_SIGNS = {"EUR": "€", "EURO": "€", "EUROS": "€", "USD": "$", "US$": "$", "GBP": "£", "BRL": "R$", "IDR": "RP"}


def _date_order(log: LogFile, table: LogTable, sheet_name: str, chosen: str | None) -> str:
    dated = table.columns_meaning("start", "end", "date", "scheduled")
    others = [column for column in table.columns_meaning("ignore") if column.holds_dates]
    decision = decide_date_order(dated, others, chosen)
    if decision.question:
        log.questions.append(decision.question)
    log.questions += numeric_date_questions(dated, sheet_name)
    log.warnings += [Note(text, sheet_name) for column in dated if (text := swapped_dates_warning(column))]
    return decision.order


def _decimal_marks(log: LogFile, table: LogTable, chosen: str | None) -> dict[int, str | None]:
    amounts = table.columns_meaning(*_AMOUNTS[log.kind])
    marks = DecimalMarks([*amounts, *table.columns_meaning("ignore")], table.sheet.delimiter, chosen)
    decisions = {column.index: marks.of(column, is_count=column.meaning == "count") for column in amounts}
    log.questions += [decision.question for decision in decisions.values() if decision.question]
    return {index: decision.mark for index, decision in decisions.items()}


def _currencies_warning(column: Column) -> str | None:
    values = {row.get(column.index) for row in column.rows}
    written = {split_money(value).currency.upper().rstrip(".") for value in values} - {""}
    currencies = sorted({_CURRENCY_SIGNS.get(currency, currency) for currency in written})
    if len(currencies) < 2:
        return None
    text = _("%(column)s has amounts in “%(names)s”. They are added up as if they were one currency.")
    return text % {"column": column_label(column), "names": ", ".join(currencies)}


def notation_of(log: LogFile, table: LogTable, sheet_name: str, options: LogOptions) -> Notation:
    """Its doubts are added to the log. While one is open the rows are still read, so that all are asked at once."""
    date_order = _date_order(log, table, sheet_name, options.date_order) if log.kind == "events" else "dmy"
    notation = Notation(date_order, _decimal_marks(log, table, options.decimal))
    notation, questions = with_units(notation, table, options.duration_unit)

    if log.kind == "lifetimes":
        for column in table.columns_meaning("lifetime"):
            log.lifetime_unit = lifetime_unit(column, table)
    else:
        log.questions += questions
        costs = table.columns_meaning("cost")
        log.warnings += [Note(text, sheet_name) for column in costs if (text := _currencies_warning(column))]
    return notation
