"""Reading one sheet of a worksheet."""

from collections.abc import Sequence

from fmeca.domain.imports.recognition.columns import Column
from fmeca.domain.imports.recognition.context import Context, RowMessages
from fmeca.domain.imports.recognition.layout import Layout
from fmeca.domain.imports.recognition.notation import decimal_marks
from fmeca.domain.imports.recognition.questions import TableCheck
from fmeca.domain.imports.recognition.results import Worksheet
from fmeca.domain.imports.recognition.row_kinds import titles_in
from fmeca.domain.imports.recognition.rows import RowReader
from fmeca.domain.imports.recognition.title_blocks import read_title_block
from fmeca.tabular.cells import Row, Sheet
from fmeca.tabular.dates import date_order
from fmeca.tabular.headers import Block, MergeFiller
from fmeca.tabular.sheet_reading import SheetReading
from fmeca.tabular.vocabulary import Vocabulary

WorksheetPart = SheetReading[Column, Worksheet]


def read_sheet(part: WorksheetPart, context: Context) -> None:
    sheet = part.sheet
    worksheet = part.reading
    messages = RowMessages(context, worksheet, sheet.name)
    titles = _titles_above(sheet, part.report.header_row, context.vocabulary)

    readers = []
    readers_by_top: dict[int, tuple[RowReader, Block]] = {}
    for table in part.tables:
        marks = decimal_marks(table, context.decimal, worksheet)
        check = TableCheck(table.columns, context, sheet.name)
        problems = check.errors()
        worksheet.errors += [context.note(problem, sheet.name) for problem in problems]
        worksheet.warnings += [context.note(warning, sheet.name) for warning in check.warnings()]
        worksheet.questions += check.questions()
        if problems or worksheet.open_questions:
            part.report.rows += len(table.rows)
            continue

        layout = Layout(table.columns, context.scales, marks)
        order = context.date_order or _date_order(table.columns, table.rows)
        reader = RowReader(context, sheet, layout, messages, titles, order)
        readers.append(reader)
        readers_by_top |= {block.top: (reader, block) for block in table.blocks}
        worksheet.criteria.update(layout.rating_columns)
        if layout.has("failure_probability"):
            worksheet.criteria.add("probability_number")

    filler = MergeFiller(sheet)
    for __, (reader, block) in sorted(readers_by_top.items()):
        reader.read_block(block, filler)
    for reader in readers:
        worksheet.rows += reader.rows
    worksheet.rows.sort(key=lambda row: row.number)
    worksheet.system_name = titles.get("system", "")
    _add_title_block(part)
    part.report.rows += len(worksheet.rows)


def _add_title_block(part: WorksheetPart) -> None:
    worksheet = part.reading
    used_names = {name for row in worksheet.rows for name in (row.subset or worksheet.system_name, row.element)}
    block = read_title_block(part.sheet, part.report.header_row, used_names)
    for row in worksheet.rows:
        row.title_block = block


def _titles_above(sheet: Sheet, header_row: int, vocabulary: Vocabulary) -> dict[str, str]:
    titles: dict[str, str] = {}
    for number, row in sheet.rows.items():
        if number < header_row:
            titles |= titles_in(row, vocabulary)
    return titles


def _date_order(columns: Sequence[Column], rows: Sequence[Row]) -> str:
    """Empty if the deadlines do not show it. A deadline may be written beside the owner's name."""
    indices = [column.index for column in columns if column.meaning in ("due", "owner")]
    return date_order(row.get(index) for index in indices for row in rows) or ""
