"""The life data in the exported workbook."""

from django.utils.translation import gettext as _

from fmeca.core.formatting import format_significant
from fmeca.tabular.xlsx_output import Book, Column
from reliability.domain.reports.cells import to_six_digits
from reliability.domain.reports.life import ElementFit


def _fit_row(fit: ElementFit) -> list[object]:
    estimate = fit.estimate
    parameters = " · ".join(f"{item.name} {format_significant(item.value, 5)}" for item in estimate.parameters)
    meaning = " ".join([fit.life.verdict, *fit.life.warnings])
    return to_six_digits([fit.element, parameters, estimate.b10, estimate.mean_life, meaning])


def write_life_sheets(book: Book, fits: list[ElementFit]) -> None:
    columns = [
        Column(_("Element"), 32),
        Column(_("Parameters"), 30),
        Column("B10 (h)", 12),
        Column(_("Mean life (h)"), 13),
        Column(_("Meaning"), 80),
    ]
    book.table(_("Life data"), columns, map(_fit_row, fits))
