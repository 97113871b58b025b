"""Which failure modes have an RCM analysis, or ought to."""

from collections.abc import Iterable, Sequence
from dataclasses import dataclass

from django.db.models import QuerySet

from fmeca.domain.actions.critical_items import critical_items, shortfalls_of
from fmeca.domain.registry import Shortfall
from fmeca.models import FailureMode, System
from reliability.models import RcmAnalysis


def active_analyses(system: System) -> QuerySet[RcmAnalysis]:
    return RcmAnalysis.objects.filter(system=system, failure_mode__archived_at=None)


@dataclass(frozen=True)
class ListedMode:
    mode: FailureMode
    analysis: RcmAnalysis | None
    is_critical: bool
    #: What its cover lacks, in categories 5 and 8.
    shortfalls: Sequence[Shortfall]


class ModesToAnalyse:
    """The critical items first, then whatever else has been analysed. There may be many, so it holds their ids."""

    def __init__(self, system: System) -> None:
        self._system = system
        self._analyses = {analysis.failure_mode_id: analysis for analysis in active_analyses(system)}
        self._critical = critical_items(system).refs
        self.ids = list(dict.fromkeys([*self._critical, *self._analyses]))

    def load(self, ids: Iterable[int]) -> list[ListedMode]:
        ids = list(ids)
        modes = self._system.failure_modes.select_related("element").in_bulk(ids)
        shortfalls = shortfalls_of(self._system.failure_modes.filter(pk__in=ids))
        return [
            ListedMode(modes[pk], self._analyses.get(pk), pk in self._critical, shortfalls.get(pk, ())) for pk in ids
        ]
