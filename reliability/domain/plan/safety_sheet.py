"""The workbooks' sheet on the failure modes of categories 5 and 8: whether each is covered, and what it lacks."""

from django.utils.translation import gettext as _

from fmeca.domain.actions.critical_items import rulings_on
from fmeca.domain.registry import Ruling
from fmeca.domain.scoring.ranking import active_modes
from fmeca.models import System
from fmeca.tabular.xlsx_output import Book, Coloured, Column
from reliability.domain.plan.safety_cover import safety_analyses
from reliability.models import RcmAnalysis


def _state(ruling: Ruling) -> Coloured | str:
    if ruling.shortfalls:
        return Coloured(_("Not covered"), "H")
    if ruling.cautions:
        return Coloured(_("Covered, with warnings"), "M")
    return _("Covered")


def _sentences(ruling: Ruling) -> list[str]:
    if ruling.shortfalls:
        return [shortfall.text for shortfall in ruling.shortfalls]
    return [ruling.covered_by, *ruling.cautions]


def _cells(analysis: RcmAnalysis, ruling: Ruling) -> list[object]:
    mode = analysis.failure_mode
    return [
        str(mode),
        mode.element.name,
        f"{analysis.category}. {analysis.category_name}" if analysis.category else analysis.outcome_name,
        _state(ruling),
        "\n".join(_sentences(ruling)),
    ]


def write_safety_sheet(book: Book, system: System) -> None:
    rulings = rulings_on(active_modes(system))
    analyses = safety_analyses(system).select_related("failure_mode__element").order_by("failure_mode__ref_order")
    # An analysis may be answered between the two queries.
    lines = [
        _cells(analysis, rulings[analysis.failure_mode_id])
        for analysis in analyses
        if analysis.failure_mode_id in rulings
    ]
    if not lines:
        return
    # With a worksheet's headings, importing the workbook again would add these rows as failure modes.
    columns = [
        Column(_("Safety concern"), 40),
        Column(_("Where"), 24),
        Column(_("RCM category"), 20),
        Column(_("State"), 24),
        Column(_("What covers it, or is missing"), 64),
    ]
    book.table(_("Safety cover"), columns, lines)
