"""What the pages say about how a system is ranked, and about how a failure mode came to its scores."""

from collections.abc import Iterable
from enum import Enum, auto

from django.utils.translation import gettext as _

from fmeca.core.formatting import format_number
from fmeca.domain import registry
from fmeca.domain.scoring.stability import StabilityReport
from fmeca.methods.maths.scales import ONE_TO_TEN
from fmeca.methods.maths.scores import STANDARD_CRITERIA
from fmeca.models import Criterion, Method, Score, System


def critical_rule(system: System) -> str:
    """Which ratings make a failure mode critical in this system."""
    if system.ranking_method == Method.ACTION_PRIORITY:
        return _("Critical: a high Action Priority, or top severity.")
    if system.ranking_method == Method.CODE:
        return _(
            "Critical: the highest code, which is %(code)s with a critical index of %(index)s, or top severity."
        ) % {
            "code": system.top_code or "–",
            "index": format_number(system.critical_index) or "–",
        }
    return _("Critical: %(method)s of %(threshold)s or more, or top severity.") % {
        "method": system.method.symbol,
        "threshold": format_number(system.threshold),
    }


def critical_rules(system: System) -> str:
    """All that makes a failure mode critical: its ratings, and an app's rule."""
    if rule := registry.critical_rule():
        return f"{critical_rule(system)} {rule.statement}"
    return critical_rule(system)


def ranking_notes(
    system: System, criteria: Iterable[Criterion], stability: StabilityReport | None, top: int
) -> list[str]:
    """What a reader needs to know about the figures of a ranking."""
    notes = [critical_rules(system)]
    if Method.FRPN in system.methods:
        version = system.rulebase_version
        notes.append(_("FRPN comes from the rulebase %(rulebase)s.") % {"rulebase": version})
        notes.append(version.rulebase.summary)
    if any(criterion.scale != ONE_TO_TEN for criterion in criteria if criterion.key in STANDARD_CRITERIA):
        notes.append(_("For FRPN and Action Priority, this system's scales are mapped linearly onto 1 to 10."))
    if stability and stability.modes:
        text = _(
            "Stability: the experts' ratings were resampled %(draws)s times. "
            "The ranks shown hold 90%% of those rankings, and beside them is the chance of being in the top %(top)s. "
            "It shows the experts' view, even where another rating was agreed."
        )
        notes.append(text % {"draws": stability.draws, "top": top})
    return notes


class Working(Enum):
    """One part of "Why these scores?": how one method came to its score."""

    RPN = auto()
    FRPN = auto()
    NO_RULE_FIRED = auto()
    ACTION_PRIORITY = auto()
    RISK_PRIORITY_CODE = auto()
    CRITICALITY_NUMBER = auto()
    MIL = auto()
    CRITICALITY_FACTOR = auto()


def workings_of(system: System, score: Score) -> list[Working]:
    """One for each method that the system uses and that has an outcome for this failure mode."""
    workings = []
    if Method.RPN in system.methods and score.rpn is not None:
        workings.append(Working.RPN)
    if Method.FRPN in system.methods:
        if score.frpn is not None:
            workings.append(Working.FRPN)
        elif score.frpn_outcome == Score.Outcome.NO_RULE_FIRED:
            workings.append(Working.NO_RULE_FIRED)
    if Method.ACTION_PRIORITY in system.methods and score.action_priority:
        workings.append(Working.ACTION_PRIORITY)
    if Method.CODE in system.methods and score.risk_priority_code is not None:
        workings.append(Working.RISK_PRIORITY_CODE)

    # These methods have criteria of their own, which are scored only while the method is switched on.
    if score.criticality_number:
        workings.append(Working.CRITICALITY_NUMBER)
    if score.mil_order:
        workings.append(Working.MIL)
    if score.criticality_factor:
        workings.append(Working.CRITICALITY_FACTOR)
    return workings
