"""What moving a system to another rulebase version would do."""

from dataclasses import dataclass

from django.utils.translation import gettext as _

from fmeca.core.errors import invalid
from fmeca.domain.scoring.on_demand import ScoredMode, score_now
from fmeca.methods.maths.scores import STANDARD_CRITERIA
from fmeca.models import FailureMode, Method, System
from fuzzy.models import RulebaseVersion


def check_fits(system: System, version: RulebaseVersion) -> None:
    """Refuses a rulebase with an input that the system has no criterion for."""
    keys = {*STANDARD_CRITERIA, *(criterion.key for criterion in system.criteria_in_use())}
    for variable in version.definition.inputs:
        if variable.key not in keys:
            message = _("%(rulebase)s needs a criterion named “%(name)s”. Add it to this system's scales first.")
            raise invalid("rulebase", message % {"rulebase": version, "name": variable.name})


@dataclass(frozen=True)
class RankChange:
    mode_id: int
    before: ScoredMode
    after: ScoredMode

    @property
    def rise(self) -> int:
        """How many places it would climb."""
        if self.before.rank is None or self.after.rank is None:
            return 0
        return self.before.rank - self.after.rank

    @property
    def loses_score(self) -> bool:
        return self.before.rank is not None and self.after.rank is None


@dataclass(frozen=True)
class ListedRankChange(RankChange):
    mode: FailureMode


def preview(system: System, version: RulebaseVersion) -> list[RankChange]:
    """The failure modes whose FRPN rank would change: first any that would lose their score, then by new rank."""
    check_fits(system, version)
    before = score_now(system, system.rulebase_version.definition, Method.FRPN)
    after = score_now(system, version.definition, Method.FRPN)
    changes = [
        RankChange(mode_id, before[mode_id], after[mode_id])
        for mode_id in before.keys() & after.keys()
        if before[mode_id].rank != after[mode_id].rank
    ]
    return sorted(changes, key=lambda change: (change.after.rank or 0, change.mode_id))


def with_modes(changes: list[RankChange]) -> list[ListedRankChange]:
    """Reads the failure modes of one page of changes."""
    modes = FailureMode.objects.select_related("element").in_bulk([change.mode_id for change in changes])
    return [ListedRankChange(change.mode_id, change.before, change.after, modes[change.mode_id]) for change in changes]
