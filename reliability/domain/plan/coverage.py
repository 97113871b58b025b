"""The critical failure modes that the plan leaves uncovered, and what each one lacks."""

from collections.abc import Iterable, Mapping, Sequence
from dataclasses import dataclass

from django.urls import reverse
from django.utils.translation import gettext as _

from fmeca.domain.actions.critical_items import Cover, Covers, critical_items, shortfalls_of
from fmeca.domain.registry import Shortfall
from fmeca.domain.scoring.ranking import active_modes
from fmeca.models import Action, System
from reliability.domain.plan.programme import active_tasks
from reliability.domain.rcm.listing import active_analyses
from reliability.maths.rcm import Outcome
from reliability.models import Task


@dataclass(frozen=True)
class Uncovered:
    modes: Covers
    #: By id, in the modes' order. One with nothing at all, and no safety category, needs no explanation.
    shortfalls: Mapping[int, Sequence[Shortfall]]


def uncovered_modes(system: System) -> Uncovered:
    """Critical modes with no scheduled task, no open redesign and no accepted risk.

    A task that its analysis rejected does not count. Categories 5 and 8 follow `safety_cover` instead.
    """
    analyses = {analysis.failure_mode_id: analysis for analysis in active_analyses(system)}
    modes_with_a_task = set()
    rejected_tasks = []
    for task in active_tasks(system).exclude(kind__in=Task.UNSCHEDULED_KINDS):
        analysis = analyses.get(task.failure_mode_id)
        if analysis and analysis.rejects(task.task_type):
            rejected_tasks.append(task)
        else:
            modes_with_a_task.add(task.failure_mode_id)

    # A redesign counts only while the answers of its analysis still call for it.
    outdated_action_ids = {analysis.action_id for analysis in analyses.values() if analysis.outcome != Outcome.REDESIGN}

    def is_open_redesign(action: Action) -> bool:
        return action.kind == Action.Kind.IMPROVEMENT and action.is_open and action.pk not in outdated_action_ids

    def is_settled(cover: Cover) -> bool:
        return cover.is_accepted or any(is_open_redesign(action) for action in cover.actions)

    modes = critical_items(system, is_settled, modes_with_a_task).only_unsettled()
    shortfalls = _shortfalls(system, rejected_tasks)
    return Uncovered(modes, {mode_id: shortfalls[mode_id] for mode_id in modes.refs if mode_id in shortfalls})


def _shortfalls(system: System, rejected_tasks: Iterable[Task]) -> dict[int, list[Shortfall]]:
    shortfalls: dict[int, list[Shortfall]] = {}
    for task in rejected_tasks:
        text = _("%(ref)s does not count: its analysis rejected that type of task.") % {"ref": task.ref}
        shortfall = Shortfall(text, _("Review the analysis"), reverse("rcm", args=[task.failure_mode_id]))
        shortfalls.setdefault(task.failure_mode_id, []).append(shortfall)

    # A safety category gets the very sentences of the critical items list.
    for mode_id, lacking in shortfalls_of(active_modes(system)).items():
        shortfalls[mode_id] = list(lacking)
    return shortfalls
