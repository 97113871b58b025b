"""A failure mode as the worksheet and the API show it, read in a fixed number of queries."""

from collections import defaultdict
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
    cells: dict[str, Cell]
    #: The stored score was computed before the latest change.
    stale: bool

    @property
    def experts_differ(self) -> bool:
        return any(cell.agreed and cell.agreed.experts_differ for cell in self.cells.values())


#: What `rows_of` needs its failure modes to come with.
RELATED = ("score", "element__subset")


def rows_of(system: System, modes: Iterable[FailureMode]) -> list[Row]:
    modes = list(modes)
    criteria = system.criteria_in_use()
    agreed: dict[int, dict[int, AgreedRating]] = defaultdict(dict)
    for rating in AgreedRating.objects.filter(failure_mode__in=[mode.pk for mode in modes]):
        agreed[rating.failure_mode_id][rating.criterion_id] = rating
    return [
        Row(
            system,
            standing.mode,
            standing,
            {c.key: Cell(c, agreed[standing.mode.pk].get(c.pk)) for c in criteria},
            not standing.mode.archived_at
            and max(standing.mode.rated_revision, system.rescore_revision) > system.scored_revision,
        )
        for standing in Ranking(system).standings(modes)
    ]


def row_of(mode_id: int) -> Row:
    mode = FailureMode.objects.select_related("system", *RELATED).get(pk=mode_id)
    return rows_of(mode.system, [mode])[0]
