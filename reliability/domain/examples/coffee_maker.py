"""The two RCM analyses that the coffee maker's paper publishes."""

from typing import Any

from fmeca.domain.changes import changing_as
from fmeca.models import System
from reliability.domain.rcm.changes import save_answers
from reliability.maths.rcm import category, next_question
from reliability.models import RcmAnalysis

#: The consequences, the type of task that the paper selects, and what that task is.
_ANALYSES = {
    "C8": ((True, False, True), "servicing", "The paper selects a cleaning task."),
    "C13": ((True, True, None), "restoration", "The paper selects a restoration task."),
}


def load_analyses() -> None:
    """Only into an example that nobody has analysed yet."""
    system = System.objects.get(example="coffee-maker")
    if system.archived_at or RcmAnalysis.objects.filter(system=system).exists():
        return
    with changing_as(None, system.pk) as change:
        for mode in system.failure_modes.filter(ref__in=list(_ANALYSES), archived_at=None):
            (evident, safety, operational), selected, why = _ANALYSES[mode.ref]
            applies: dict[str, bool] = {}
            while kind := next_question(category(evident, safety, operational), applies):
                applies[kind] = kind == selected
            reasons = {True: why, False: "It is not the task that the paper selects."}
            answers: dict[str, Any] = {kind: {"applies": yes, "reason": reasons[yes]} for kind, yes in applies.items()}
            save_answers(
                change, mode, {"evident": evident, "safety": safety, "operational": operational, "answers": answers}
            )
