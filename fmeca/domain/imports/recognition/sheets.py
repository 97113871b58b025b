"""Reading one sheet, and choosing which of a file's sheets make up the worksheet."""

from collections import defaultdict
from collections.abc import Callable, Mapping, Sequence
from dataclasses import dataclass

from django.utils.translation import gettext as _

from fmeca.domain.imports.recognition.columns import Column
from fmeca.domain.imports.recognition.context import Context, RowMessages
from fmeca.domain.imports.recognition.guessing import guess_columns
from fmeca.domain.imports.recognition.layout import Layout
from fmeca.domain.imports.recognition.questions import questions_about
from fmeca.domain.imports.recognition.results import Worksheet
from fmeca.domain.imports.recognition.row_kinds import titles_in
from fmeca.domain.imports.recognition.rows import RowReader
from fmeca.tabular.cells import Row, Sheet
from fmeca.tabular.dates import date_order
from fmeca.tabular.headers import Block, Heading, MergeFiller
from fmeca.tabular.reading import SheetReport, chosen_columns, column_report
from fmeca.tabular.vocabulary import Vocabulary

#: A sheet repeats earlier ones if they have this share of its rows.
_REPEATED_SHARE = 0.9

#: A block's headings with their column indices, as a dictionary's key.
_Header = tuple[tuple[int, Heading], ...]


@dataclass(frozen=True)
class SheetReading:
    sheet: Sheet
    worksheet: Worksheet
    report: SheetReport


def read_sheet(
    sheet: Sheet, blocks: Sequence[Block], context: Context, mapping: Mapping[str, str], used_names: set[str]
) -> SheetReading:
    """Blocks with the same header are one table, printed over several pages.

    `mapping` has the meanings that someone has given to columns. Its names that match are added to `used_names`.
    """
    worksheet = Worksheet()
    report = SheetReport(sheet.name, header_row=blocks[0].top)
    messages = RowMessages(context, worksheet, sheet.name)
    titles = _titles_above(sheet, blocks[0].top, context.vocabulary)

    readers = {}
    for header, rows in _rows_by_header(sheet, blocks).items():
        headings = dict(header)
        chosen = chosen_columns(mapping, sheet, headings, used_names)
        # A row of one or two cells is more likely a title than data.
        fuller_rows = [row for row in rows if len(row) > 2]
        columns = guess_columns(headings, fuller_rows or rows, context.vocabulary, chosen)
        questions = questions_about(columns, context)
        if not report.columns:
            report.columns = [
                column_report(column.index, column.heading, column.meaning, column.filled, column.questioned)
                for column in columns
            ]
        if questions:
            worksheet.errors += [context.note(question, sheet.name) for question in questions]
            report.rows += len(rows)
            continue

        layout = Layout(columns, context.scales)
        readers[header] = RowReader(context, sheet, layout, messages, titles, _date_order(columns, rows))
        worksheet.criteria.update(layout.rating_columns)
        if layout.has("failure_probability"):
            worksheet.criteria.add("probability_number")

    filler = MergeFiller(sheet)
    for block in blocks:
        if reader := readers.get(_header_of(block)):
            reader.read_block(block, filler)
    for reader in readers.values():
        worksheet.rows += reader.rows
    worksheet.rows.sort(key=lambda row: row.number)
    worksheet.system_name = titles.get("system", "")
    report.rows += len(worksheet.rows)
    return SheetReading(sheet, worksheet, report)


def _header_of(block: Block) -> _Header:
    return tuple(block.headings.items())


def _rows_by_header(sheet: Sheet, blocks: Sequence[Block]) -> dict[_Header, list[Row]]:
    rows: dict[_Header, list[Row]] = defaultdict(list)
    for block in blocks:
        rows[_header_of(block)] += [sheet.rows[number] for number in block.rows]
    return rows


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


def leave_out_secondary_sheets(readings: Sequence[SheetReading], vocabulary: Vocabulary) -> None:
    """Says, in the report of each sheet that is not one of the study's own, why it is left out."""

    def leave_out(is_unwanted: Callable[[SheetReading], bool], reason: str) -> None:
        """A test that every remaining sheet fails leaves none out."""
        remaining = [reading for reading in readings if not reading.report.left_out]
        unwanted = [reading for reading in remaining if is_unwanted(reading)]
        if len(unwanted) < len(remaining):
            for reading in unwanted:
                reading.report.left_out = reason

    leave_out(lambda reading: not reading.worksheet.rows and not reading.worksheet.errors, _("It is an empty form."))
    leave_out(lambda reading: reading.sheet.hidden, _("It is hidden."))
    leave_out(
        lambda reading: not reading.worksheet.has_ratings and not reading.worksheet.errors, _("It has no ratings.")
    )
    leave_out(
        lambda reading: vocabulary.contains("secondary_sheets", reading.sheet.name),
        _("It looks like an example or a summary."),
    )
    leave_out(lambda reading: not reading.worksheet.rows, _("Its columns are not those of a worksheet."))
    _leave_out_repeats(readings)


def _leave_out_repeats(readings: Sequence[SheetReading]) -> None:
    earlier_rows: set[object] = set()
    for reading in readings:
        if reading.report.left_out:
            continue
        rows = [(row.element, row.texts["failure_mode"], *row.ratings.values()) for row in reading.worksheet.rows]
        repeated = sum(row in earlier_rows for row in rows)
        if len(rows) > 2 and repeated >= _REPEATED_SHARE * len(rows):
            reading.report.left_out = _("It repeats an earlier sheet.")
        earlier_rows.update(rows)
