"""The life page's table of values at each time."""

from dataclasses import dataclass
from urllib.parse import urlencode

from django.http import QueryDict
from django.urls import reverse

from fmeca.models import Element, FailureMode
from reliability.domain.downtime.figures import Figures
from reliability.domain.life.kolmogorov import ALPHAS, DEFAULT_ALPHA, KolmogorovTest, kolmogorov_test, notes_on_the_test
from reliability.domain.life.results import FitOptions, LifeAnalysis
from reliability.domain.life.table import LifeTable, TableRow, life_table

_MOST_ROWS = 100


@dataclass(frozen=True)
class TableSection:
    table: LifeTable
    rows: list[TableRow]
    note_on_cut: str
    test: KolmogorovTest | None
    notes_on_the_test: list[str]
    alphas: tuple[float, ...]
    is_open: bool
    #: The rest of the page's address, which a change of α keeps.
    kept_parameters: list[tuple[str, str]]
    download_url: str


def _alpha_in(query: QueryDict) -> float:
    """As with the page's other lists, what is not a choice gives the default, which the list then shows."""
    try:
        alpha = float(query.get("alpha", ""))
    except ValueError:
        return DEFAULT_ALPHA
    return alpha if alpha in ALPHAS else DEFAULT_ALPHA


def _download_url(element: Element, mode: FailureMode | None, options: FitOptions, alpha: float) -> str:
    parameters = {
        "format": "xlsx",
        "mode": mode.pk if mode else None,
        "alpha": alpha,
        "distribution": options.family,
        "method": options.method,
        "positions": options.positions,
        "beta": options.known_beta,
    }
    query = urlencode({name: value for name, value in parameters.items() if value})
    return f"{reverse('api:life-table', args=[element.pk])}?{query}"


def table_section(
    query: QueryDict, element: Element, mode: FailureMode | None, life: LifeAnalysis, figures: Figures | None
) -> TableSection | None:
    table = life_table(life, figures)
    if table is None:
        return None
    alpha = _alpha_in(query)
    return TableSection(
        table=table,
        rows=table.spread_rows(_MOST_ROWS),
        note_on_cut=table.note_on_cut(_MOST_ROWS),
        test=kolmogorov_test(life, alpha),
        notes_on_the_test=notes_on_the_test(),
        alphas=ALPHAS,
        is_open="alpha" in query,
        kept_parameters=[(name, value) for name, values in query.lists() if name != "alpha" for value in values],
        download_url=_download_url(element, mode, life.options, alpha),
    )
