"""A system's worksheet as a workbook, as CSV, or as a blank template. Importing any of them again changes nothing."""

from collections.abc import Iterable, Iterator, Sequence

from django.utils import timezone
from django.utils.translation import gettext as _
from xlsxwriter.worksheet import Worksheet

from fmeca.domain import registry
from fmeca.domain.exports.layout import WorksheetLayout
from fmeca.domain.matrices.drawing import Drawing
from fmeca.domain.matrices.matrix import matrices_of
from fmeca.domain.reports.study import worksheet_row, worksheet_rows
from fmeca.domain.scoring import ranking
from fmeca.domain.scoring.store import refresh_scores
from fmeca.methods.formatting import format_ratings, zone_name
from fmeca.models import Action, Criterion, Method, System
from fmeca.tabular.csv_output import lines_to_csv
from fmeca.tabular.xlsx_output import HEADER_ROW, Book, Coloured, Column

_TEMPLATE_ROWS = 50
#: Below the last row, this many more check what is typed into their ratings.
_SPARE_ROWS = 200
#: Without it, Excel reads the accented letters of a CSV file wrongly.
_BYTE_ORDER_MARK = "\ufeff"


def export_csv(system: System, semicolons: bool) -> str:
    system = _with_fresh_scores(system)
    layout = WorksheetLayout(system)

    def lines() -> Iterator[Sequence[object]]:
        yield [column.heading for column in layout.columns]
        for row in worksheet_rows(system):
            yield [_without_needless_decimals(value) for value in layout.values(row)]

    return _BYTE_ORDER_MARK + lines_to_csv(lines(), semicolons)


def export_workbook(system: System) -> bytes:
    system = _with_fresh_scores(system)
    book = _new_book(system)
    layout = WorksheetLayout(system)
    rows = (layout.values(row) for row in worksheet_rows(system))
    _write_worksheet(book, layout, rows, ranking.active_modes(system).count())
    _write_ranking(book, layout)
    _write_matrices(book, system)
    _write_actions(book, system)
    _write_scales(book, layout.criteria)
    for write_sheets in registry.sheet_writers():
        write_sheets(book, system)
    return book.finish()


def blank_template(system: System) -> bytes:
    book = _new_book(system)
    layout = WorksheetLayout(system)
    empty_row = [None] * len(layout.columns)
    _write_worksheet(book, layout, [empty_row] * _TEMPLATE_ROWS, _TEMPLATE_ROWS)
    _write_scales(book, layout.criteria)
    return book.finish()


def _with_fresh_scores(system: System) -> System:
    refresh_scores(system.pk)
    return System.objects.get(pk=system.pk)


def _without_needless_decimals(value: object) -> object:
    if isinstance(value, float) and value.is_integer():
        return int(value)
    return value


def _new_book(system: System) -> Book:
    words = {
        "date": timezone.localdate().isoformat(),
        "method": system.method.name,
        "rulebase": system.rulebase_version,
    }
    return Book(system.name, _("FMECA of %(date)s · ranked by %(method)s · rulebase %(rulebase)s") % words)


def _write_worksheet(book: Book, layout: WorksheetLayout, rows: Iterable[Sequence[object]], row_count: int) -> None:
    cells = (layout.with_formulas_and_colours(values, index) for index, values in enumerate(rows))
    sheet = book.table(_("Worksheet"), layout.columns, cells, spare_rows=_SPARE_ROWS)
    system = layout.system
    if system.method.default_threshold:
        book.highlight_from(sheet, layout.score_index(system.method), HEADER_ROW + row_count, system.threshold)


def _write_ranking(book: Book, layout: WorksheetLayout) -> None:
    system = layout.system
    has_practices = Method.FACTOR in system.methods
    columns = [
        Column(_("Rank"), 8),
        Column(_("Ref"), 8),
        Column(_("Element"), 28),
        Column(_("Failure mode"), 40),
        *(Column(criterion.name, 12) for criterion in layout.criteria),
        *layout.score_columns,
        Column(_("Critical"), 10),
    ]
    if has_practices:
        columns += [Column(_("Maintenance practice"), 32), Column(_("How often"), 22)]
    columns.append(Column(_("Why it is critical"), 44))

    def cells(standing: ranking.Standing) -> list[object]:
        row = worksheet_row(standing)
        values = [
            row["rank"],
            row["ref"],
            row["element"],
            row["failure_mode"],
            *layout.rating_values(row),
            *layout.score_values(row),
            Coloured(_("Critical"), "H") if row["critical"] else None,
        ]
        if has_practices:
            band = row["band"] or {}
            values += [band.get("practice"), band.get("frequency")]
        values.append(str(standing.verdict.reason) if standing.verdict else None)
        return values

    modes = ranking.in_rank_order(ranking.active_modes(system), system.ranking_method)
    standings = map(ranking.Ranking(system).standing, modes.iterator(chunk_size=2000))
    book.table(_("Ranking"), columns, map(cells, standings))


def _write_matrices(book: Book, system: System) -> None:
    matrices = matrices_of(system).values()
    if not matrices:
        return
    sheet = book.sheet(_("Matrices"))
    sheet.set_column(first_col=0, last_col=10, width=9)
    sheet.set_portrait()
    top = HEADER_ROW
    for matrix in matrices:
        bottom = _write_matrix(book, sheet, matrix.drawing(matrix.counts()), top)
        top = bottom + 2


def _write_matrix(book: Book, sheet: Worksheet, drawing: Drawing, top: int) -> int:
    """A title, the rows, then the labels of the columns. Gives the last row that it wrote."""
    sheet.write_string(top, 0, f"{drawing.up} ↑ × {drawing.along} →", book.style(bold=True))
    for row_index, row in enumerate(drawing.rows, top + 1):
        book.put(sheet, row_index, 0, row.label, bold=True, align="center", border=0)
        for column_index, cell in enumerate(row.cells, 1):
            # The count and the zone's initial, or the initial alone for a count of 0.
            initial = zone_name(cell.zone)[0]
            number_format = f'0" {initial}";;"{initial}"'
            count = Coloured(cell.count, cell.zone)
            book.put(sheet, row_index, column_index, count, align="center", num_format=number_format)

    bottom = top + len(drawing.rows) + 1
    for column_index, label in enumerate(drawing.columns, 1):
        book.put(sheet, bottom, column_index, label, bold=True, align="center", border=0)
    return bottom


def _write_actions(book: Book, system: System) -> None:
    columns = [
        Column(_("Ref"), 8),
        Column(_("Action"), 44),
        Column(_("Failure modes"), 16),
        Column(_("Kind"), 14),
        Column(_("Owner"), 20),
        Column(_("Deadline"), 12),
        Column(_("Status"), 14),
        Column(_("Maintenance level"), 13),
        Column(_("Budget"), 12),
        Column(_("Actual cost"), 12),
        Column(_("Done on"), 12),
        Column(_("Target"), 26),
        Column(_("Work to do"), 50),
        Column(_("Work done"), 40),
    ]
    criteria = list(system.criteria_in_use())

    def cells(action: Action) -> list[object]:
        links = action.links.all()
        targets = [f"{link.failure_mode.ref}: {format_ratings(link.target, criteria)}" for link in links if link.target]
        return [
            action.ref,
            action.title,
            ", ".join(link.failure_mode.ref for link in links),
            action.get_kind_display(),
            action.owner,
            action.due,
            action.get_status_display(),
            action.level,
            action.budget,
            action.actual_cost,
            action.done_on,
            "\n".join(targets),
            action.description,
            action.work_done,
        ]

    actions = Action.objects.filter(system=system).for_display().order_by("number")
    book.table(_("Actions"), columns, map(cells, actions.iterator(chunk_size=1000)))


def _write_scales(book: Book, criteria: Iterable[Criterion]) -> None:
    rows = []
    for criterion in criteria:
        rows += [[criterion.name, label, meaning] for __, label, meaning in reversed(criterion.choices)]
    book.table(_("Scales"), [Column(_("Criterion"), 24), Column(_("Level"), 8), Column(_("Meaning"), 80)], rows)
