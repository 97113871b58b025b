"""The completeness check: what a worksheet still lacks."""

from collections.abc import Iterable
from dataclasses import dataclass

from django.db.models import QuerySet
from django.utils.translation import gettext as _

from fmeca.domain.actions.critical_items import RankedCover, covers, shortfalls_of, with_standings
from fmeca.domain.scoring.ranking import Standing, active_modes
from fmeca.domain.worksheet import rows
from fmeca.domain.worksheet.filters import filter_by_kind
from fmeca.models import Element, FailureMode, System


@dataclass(frozen=True)
class Gaps:
    mode: FailureMode
    #: The names of the texts and ratings that it lacks.
    missing: list[str]
    standing: Standing


@dataclass(frozen=True)
class FallingShort:
    """The failure modes that an app's rule makes critical, and that lack what it asks for."""

    count: int
    first: list[RankedCover]


def falling_short(system: System, most: int) -> FallingShort:
    modes = active_modes(system)
    ids = sorted(mode_id for mode_id, lacking in shortfalls_of(modes).items() if lacking)
    first_modes = modes.filter(pk__in=ids[:most]).select_related(*rows.RELATED).order_by(*FailureMode.WORKSHEET_ORDER)
    return FallingShort(len(ids), list(with_standings(system, covers(first_modes))))


def incomplete_modes(system: System) -> QuerySet[FailureMode]:
    """Those that lack a cause, an effect or a rating, in the worksheet's order and ready for `gaps_of`."""
    modes = filter_by_kind(system, active_modes(system), "incomplete")
    return modes.order_by(*FailureMode.WORKSHEET_ORDER).select_related(*rows.RELATED)


def _missing_from(row: rows.Row) -> list[str]:
    missing = []
    if not row.mode.cause:
        missing.append(_("Cause"))
    if not row.mode.effect:
        missing.append(_("Effect"))
    score = row.standing.score
    if score is None or not score.complete:
        missing += [cell.criterion.name for cell in row.cells.values() if not cell.agreed]
    return missing


def gaps_of(system: System, modes: Iterable[FailureMode]) -> list[Gaps]:
    return [Gaps(row.mode, _missing_from(row), row.standing) for row in rows.rows_of(system, modes)]


def elements_without_modes(system: System) -> QuerySet[Element]:
    elements = system.elements.filter(archived_at=None).select_related("subset")
    return elements.exclude(pk__in=active_modes(system).values("element"))
