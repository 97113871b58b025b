"""The two RCM analyses that the coffee maker's paper publishes."""

from dataclasses import dataclass

from fmeca.domain.changes import changing_as
from fmeca.models import System
from reliability.domain.rcm.changes import save_analysis
from reliability.maths import rcm
from reliability.models import RcmAnalysis
from reliability.models.maintenance import TaskAnswer


@dataclass(frozen=True)
class _PublishedAnalysis:
    evident: bool
    safety: bool
    operational: bool | None
    #: The type of task that the paper selects, and what that task is.
    task_type: str
    reason: str


#: By the failure mode's reference.
_ANALYSES = {
    "C8": _PublishedAnalysis(
        evident=True,
        safety=False,
        operational=True,
        task_type="servicing",
        reason="The paper selects a cleaning task.",
    ),
    "C13": _PublishedAnalysis(
        evident=True,
        safety=True,
        operational=None,
        task_type="restoration",
        reason="The paper selects a restoration task.",
    ),
}


def _task_answers(published: _PublishedAnalysis) -> dict[str, TaskAnswer]:
    """Yes to the task that the paper selects, and no to every other that is asked about."""
    category = rcm.category(published.evident, published.safety, published.operational)
    applies: dict[str, bool] = {}
    while task_type := rcm.next_question(category, applies):
        applies[task_type] = task_type == published.task_type

    yes = TaskAnswer(applies=True, reason=published.reason)
    no = TaskAnswer(applies=False, reason="It is not the task that the paper selects.")
    return {task_type: yes if is_selected else no for task_type, is_selected in applies.items()}


def load_analyses() -> None:
    """Loads the coffee maker's RCM analyses, unless somebody has already analysed the example."""
    system = System.objects.get(example="coffee-maker")
    if system.archived_at or RcmAnalysis.objects.filter(system=system).exists():
        return

    with changing_as(None, system.pk) as change:
        for mode in system.failure_modes.filter(ref__in=list(_ANALYSES), archived_at=None):
            published = _ANALYSES[mode.ref]
            save_analysis(
                change,
                mode,
                evident=published.evident,
                safety=published.safety,
                operational=published.operational,
                answers=_task_answers(published),
            )
