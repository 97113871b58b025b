"""The life data in the exported workbook."""

from django.utils.translation import gettext as _

from fmeca.core.formatting import format_significant
from fmeca.tabular.xlsx_output import Book, Column
from reliability.domain.life.results import Estimate
from reliability.domain.reports.cells import to_six_digits
from reliability.domain.reports.life import ElementFit


def _parameters(estimate: Estimate) -> str:
    return " · ".join(f"{item.name} {format_significant(item.value, 5)}" for item in estimate.parameters)


def _fit_row(fit: ElementFit) -> list[object]:
    """A fit that was set aside gives no figures."""
    life = fit.life
    estimate = life.estimate if life.gives_ages else None
    b10_bounds = estimate.b10_bounds if estimate else None
    return to_six_digits(
        [
            fit.name,
            _parameters(estimate) if estimate else None,
            estimate.b10 if estimate else None,
            estimate.mean_life if estimate else None,
            " ".join([life.verdict, *life.warnings]),
            life.conclusion.label,
            b10_bounds.low if b10_bounds else None,
            b10_bounds.high if b10_bounds else None,
            "; ".join(fit.assumptions),
        ]
    )


def write_life_sheets(book: Book, fits: list[ElementFit]) -> None:
    columns = [
        Column(_("Element"), 32),
        Column(_("Parameters"), 30),
        Column("B10 (h)", 12),
        Column(_("Mean life (h)"), 13),
        Column(_("Meaning"), 80),
        Column(_("Advice"), 26),
        Column(_("B10, lower 90% bound (h)"), 15),
        Column(_("B10, upper 90% bound (h)"), 15),
        Column(_("Assumed"), 60),
    ]
    book.table(_("Life data"), columns, map(_fit_row, fits))
