"""What moving a system to another rulebase version would do."""

from dataclasses import dataclass

from django.utils.translation import gettext as _

from fmeca.core.errors import invalid
from fmeca.domain.scoring.on_demand import ScoredMode, score_now
from fmeca.methods.maths.scores import STANDARD_CRITERIA
from fmeca.models import FailureMode, Method, System
from fuzzy.models import RulebaseVersion


def check_fits(system: System, version: RulebaseVersion) -> None:
    keys = {*STANDARD_CRITERIA, *(criterion.key for criterion in system.criteria_in_use())}
    for variable in version.definition.inputs:
        if variable.key not in keys:
            message = _("%(rulebase)s needs a criterion named “%(name)s”. Add it to this system's scales first.")
            raise invalid("rulebase", message % {"rulebase": version, "name": variable.name})


@dataclass(frozen=True)
class Move:
    mode_id: int
    before: ScoredMode
    after: ScoredMode

    @property
    def rise(self) -> int:
        return self.before.rank - self.after.rank if self.before.rank and self.after.rank else 0

    @property
    def loses_score(self) -> bool:
        return self.before.rank is not None and self.after.rank is None


def preview(system: System, version: RulebaseVersion) -> list[Move]:
    """The failure modes whose FRPN rank would change: first any that would lose their score, then by new rank."""
    check_fits(system, version)
    before, after = (score_now(system, v.definition, Method.FRPN) for v in (system.rulebase_version, version))
    moves = (Move(pk, before[pk], after[pk]) for pk in before.keys() & after.keys())
    changed = (move for move in moves if move.before.rank != move.after.rank)
    return sorted(changed, key=lambda move: (move.after.rank or 0, move.mode_id))


def with_modes(moves: list[Move]) -> list[tuple[Move, FailureMode]]:
    modes = FailureMode.objects.select_related("element").in_bulk([move.mode_id for move in moves])
    return [(move, modes[move.mode_id]) for move in moves]
