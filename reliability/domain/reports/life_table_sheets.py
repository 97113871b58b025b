"""The tables of the life fits and their Kolmogorov-Smirnov tests, in a workbook."""

from collections.abc import Iterator, Mapping, Sequence
from dataclasses import dataclass

from django.utils import timezone
from django.utils.translation import gettext as _

from fmeca.core.formatting import format_significant, labelled
from fmeca.tabular.xlsx_output import HEADER_ROW, Book, Column
from reliability.domain.downtime.figures import ElementFigures, Figures
from reliability.domain.life.kolmogorov import ALPHAS, KolmogorovTest, kolmogorov_test, notes_on_the_test
from reliability.domain.life.results import TYPED, LifeAnalysis
from reliability.domain.life.table import LifeTable, TableRow, life_table
from reliability.domain.reports.cells import to_six_digits
from reliability.domain.reports.life import ElementFit
from reliability.models import life_choices

#: For each fit in a system's workbook.
_MOST_ROWS_A_FIT = 500
#: For a table that is downloaded alone. So many take a few seconds to write.
_MOST_ROWS_ALONE = 20_000
#: Wide enough for 1.23457E-07, and for the longest word of a heading.
_NUMBER_WIDTH = 16


@dataclass(frozen=True)
class NamedTable:
    name: str
    life: LifeAnalysis
    table: LifeTable


def _fit_description(life: LifeAnalysis) -> str:
    estimate = life.estimate
    assert estimate
    methods = {**life_choices.METHODS, TYPED: _("Typed in")}
    parameters = [item for item in estimate.parameters if item.is_in_use]
    parts = [
        life_choices.FAMILIES[estimate.distribution.family],
        *(f"{item.label} {format_significant(item.value, 5)}" for item in parameters),
        methods.get(estimate.method, _("Known β")),
        life_choices.POSITIONS[life.options.positions],
    ]
    return " · ".join(map(str, parts))


def _cells(name: str, row: TableRow) -> list[object]:
    curves: list[object] = [
        row.observed,
        row.reliability,
        row.unreliability,
        row.density,
        row.hazard,
        row.maintainability,
        row.availability,
        row.gap,
    ]
    mark = _("Largest") if row.is_largest_gap else None
    return [name, row.rank, row.hours, *to_six_digits(curves), mark]


def _write_rows(book: Book, tables: Sequence[NamedTable], most_rows: int) -> None:
    """The headings have words, because the importer of worksheets would take a bare R and F for RPN and frequency."""
    headings = [
        _("Rank"),
        "t (h)",
        _("Observed F"),
        _("Reliability R(t)"),
        _("Unreliability F(t)"),
        _("Density f(t) (1/h)"),
        _("Failure rate λ(t) (1/h)"),
        _("Maintainability M(t)"),
        _("Availability A(t)"),
        _("Gap"),
        _("Largest gap"),
    ]
    columns = [Column(_("Fit of"), 32), *(Column(heading, _NUMBER_WIDTH) for heading in headings)]
    rows = (_cells(each.name, row) for each in tables for row in each.table.spread_rows(most_rows))
    book.table(_("Life tables"), columns, rows)


def _test_cells(name: str, test: KolmogorovTest) -> list[object]:
    return to_six_digits(
        [
            name,
            test.alpha,
            test.size,
            test.largest_gap,
            test.distance,
            test.critical_value,
            test.by_table.text,
            test.p,
            test.by_simulation.text,
        ]
    )


def _notes(tables: Sequence[NamedTable], most_rows: int) -> Iterator[str]:
    if any(each.table.has_failures for each in tables):
        yield from notes_on_the_test()
    yield from dict.fromkeys(note for each in tables for note in each.table.notes_on_columns)
    for each in tables:
        yield ""
        yield labelled(each.name, _fit_description(each.life))
        yield from filter(None, [each.table.note_on_cut(most_rows), *each.table.notes_on_rows])


def _write_tests(book: Book, tables: Sequence[NamedTable], alphas: Sequence[float], most_rows: int) -> None:
    """The notes on both sheets go under this short one, where they will be seen."""
    columns = [
        Column(_("Fit of"), 32),
        *(Column(heading, _NUMBER_WIDTH) for heading in ("α", "n", _("Largest gap"), "D", _("Critical value"))),
        Column(_("By the critical value"), 36),
        Column(_("Simulated p"), _NUMBER_WIDTH),
        Column(_("By simulation"), 36),
    ]
    tests = [(each.name, kolmogorov_test(each.life, alpha)) for each in tables for alpha in alphas]
    rows = [_test_cells(name, test) for name, test in tests if test]
    sheet = book.table("Kolmogorov-Smirnov", columns, rows)
    for row_number, note in enumerate(_notes(tables, most_rows), start=HEADER_ROW + len(rows) + 2):
        book.put(sheet, row_number, 0, note, border=0, text_wrap=False)


def _figures_of(fit: ElementFit, by_element: Mapping[int, ElementFigures]) -> Figures | None:
    figures = by_element.get(fit.element.pk)
    if figures is None or not fit.mode_name:
        return figures
    if fit.mode_id:
        return figures.modes.get(fit.mode_id)
    return figures.logged_modes.get(fit.mode_name)


def write_life_tables(book: Book, fits: Sequence[ElementFit], figures: Mapping[int, ElementFigures]) -> None:
    tables = []
    for fit in fits:
        if table := life_table(fit.life, _figures_of(fit, figures)):
            tables.append(NamedTable(fit.name, fit.life, table))
    if tables:
        _write_rows(book, tables, _MOST_ROWS_A_FIT)
        _write_tests(book, tables, ALPHAS, _MOST_ROWS_A_FIT)


def table_as_workbook(system_name: str, table: NamedTable, alpha: float) -> bytes:
    book = Book(system_name, f"{timezone.localdate()} · {_fit_description(table.life)}")
    _write_rows(book, [table], _MOST_ROWS_ALONE)
    _write_tests(book, [table], [alpha], _MOST_ROWS_ALONE)
    return book.finish()
