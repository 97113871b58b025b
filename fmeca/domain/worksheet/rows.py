"""A failure mode as the worksheet and the API show it, read in a fixed number of queries."""

from collections.abc import Iterable
from dataclasses import dataclass

from fmeca.domain.scoring.ranking import Ranking, Standing
from fmeca.models import AgreedRating, Criterion, FailureMode, System


@dataclass(frozen=True)
class Cell:
    criterion: Criterion
    agreed: AgreedRating | None

    @property
    def wording(self) -> str:
        return self.criterion.wording(self.agreed.value) if self.agreed else ""


@dataclass(frozen=True)
class Row:
    system: System
    mode: FailureMode
    standing: Standing
    #: By criterion key.
    cells: dict[str, Cell]
    #: The stored score was computed before the latest change.
    stale: bool

    @property
    def experts_differ(self) -> bool:
        return any(cell.agreed and cell.agreed.experts_differ for cell in self.cells.values())


#: What `rows_of` needs its failure modes to come with.
RELATED = ("score", "element__subset")


def _is_stale(system: System, mode: FailureMode) -> bool:
    if mode.archived_at:
        return False
    return max(mode.rated_revision, system.rescore_revision) > system.scored_revision


def rows_of(system: System, modes: Iterable[FailureMode]) -> list[Row]:
    modes = list(modes)
    criteria = system.criteria_in_use()
    ratings = AgreedRating.objects.filter(failure_mode__in=[mode.pk for mode in modes])
    agreed = {(rating.failure_mode_id, rating.criterion_id): rating for rating in ratings}
    ranking = Ranking(system)

    rows = []
    for mode in modes:
        cells = {criterion.key: Cell(criterion, agreed.get((mode.pk, criterion.pk))) for criterion in criteria}
        rows.append(Row(system, mode, ranking.standing(mode), cells, _is_stale(system, mode)))
    return rows


def row_of(mode_id: int) -> Row:
    mode = FailureMode.objects.select_related("system", *RELATED).get(pk=mode_id)
    return rows_of(mode.system, [mode])[0]
