"""The critical failure modes that the plan leaves uncovered."""

from fmeca.domain.actions.critical_items import Cover, Covers, critical_items
from fmeca.models import Action, System
from reliability.domain.plan.programme import active_tasks
from reliability.maths.rcm import Outcome
from reliability.models import RcmAnalysis, Task


def uncovered_modes(system: System) -> Covers:
    """Critical modes with no scheduled task, no open redesign and no accepted risk."""
    scheduled_tasks = active_tasks(system).exclude(kind__in=Task.UNSCHEDULED_KINDS)
    modes_with_a_task = set(scheduled_tasks.values_list("failure_mode", flat=True))

    # A redesign counts only while the answers of its analysis still call for it.
    analyses = RcmAnalysis.objects.filter(system=system).exclude(action=None)
    outdated_action_ids = {analysis.action_id for analysis in analyses if analysis.outcome != Outcome.REDESIGN}

    def is_open_redesign(action: Action) -> bool:
        return action.kind == Action.Kind.IMPROVEMENT and action.is_open and action.pk not in outdated_action_ids

    def is_settled(cover: Cover) -> bool:
        if cover.acceptance and not cover.lapse:
            return True
        return any(is_open_redesign(action) for action in cover.actions)

    return critical_items(system, is_settled, modes_with_a_task).only_unsettled()
