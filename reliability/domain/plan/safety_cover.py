"""A failure mode of category 5 or 8 is critical whatever its score. Only what its analysis chose covers it."""

from collections import defaultdict
from collections.abc import Sequence

from django.db.models import Exists, OuterRef, Q, QuerySet
from django.urls import reverse
from django.utils.translation import gettext as _
from django.utils.translation import gettext_lazy
from django_stubs_ext import StrOrPromise

from fmeca.domain.registry import CriticalRule, Ruling, Shortfall
from fmeca.models import Action, ActionLink, FailureMode, System
from reliability.maths import rcm
from reliability.models import RcmAnalysis, Task, TaskType

_NO_SUCH_TASK: dict[str, StrOrPromise] = {
    TaskType.SERVICING: gettext_lazy("Its analysis chose lubrication or servicing, and no such task exists."),
    TaskType.OPERATIONAL_CHECK: gettext_lazy("Its analysis chose an operational check, and no such task exists."),
    TaskType.INSPECTION: gettext_lazy("Its analysis chose an inspection or functional check, and no such task exists."),
    TaskType.RESTORATION: gettext_lazy("Its analysis chose a restoration, and no such task exists."),
    TaskType.DISCARD: gettext_lazy("Its analysis chose a discard task, and no such task exists."),
    TaskType.COMBINATION: gettext_lazy(
        "Its analysis chose a combination of tasks, and it has no task of that type, nor tasks of two chosen types."
    ),
}


def _safety_analyses() -> QuerySet[RcmAnalysis]:
    """Those of active failure modes that concern safety. This is `RcmAnalysis.concerns_safety` in SQL."""
    concerns_safety = Q(safety=True, evident__isnull=False) | Q(safety_reopened=True)
    return RcmAnalysis.objects.filter(concerns_safety, failure_mode__archived_at=None)


def safety_analyses(system: System) -> QuerySet[RcmAnalysis]:
    return _safety_analyses().filter(system=system)


def _mode_ids(system: System) -> QuerySet[RcmAnalysis, int]:
    return safety_analyses(system).values_list("failure_mode", flat=True)


def _rulings(modes: QuerySet[FailureMode]) -> dict[int, Ruling]:
    analyses = _safety_analyses().filter(failure_mode__in=modes)
    tasks_by_mode = defaultdict(list)
    for task in Task.objects.filter(failure_mode__in=analyses.values("failure_mode"), archived_at=None):
        tasks_by_mode[task.failure_mode_id].append(task)

    link = ActionLink.objects.filter(action=OuterRef("action"), failure_mode=OuterRef("failure_mode"))
    rulings = {}
    for analysis in analyses.select_related("action").annotate(redesign_is_linked=Exists(link)):
        mode_id = analysis.failure_mode_id
        if analysis.outcome == rcm.Outcome.TASKS:
            rulings[mode_id] = _on_tasks(analysis, tasks_by_mode[mode_id])
        elif analysis.outcome == rcm.Outcome.REDESIGN:
            rulings[mode_id] = _on_redesign(mode_id, analysis.action if analysis.redesign_is_linked else None)
        else:
            rulings[mode_id] = _on_unfinished(analysis)
    return rulings


def _on_unfinished(analysis: RcmAnalysis) -> Ruling:
    if analysis.safety_reopened:
        text = _("Its analysis is not finished: it was in category 5 or 8, and the safety question is open again.")
    else:
        text = _("Its analysis is not finished: every type of task needs an answer.")
    return Ruling([Shortfall(text, _("Finish the analysis"), reverse("rcm", args=[analysis.failure_mode_id]))])


def _on_redesign(mode_id: int, redesign: Action | None) -> Ruling:
    if redesign is None:
        text = _("Its analysis calls for a redesign, and none is planned for this failure mode.")
        return Ruling([Shortfall(text, _("Plan one from the analysis"), reverse("rcm", args=[mode_id]))])

    names = {"ref": redesign.ref}
    if redesign.status == Action.Status.CANCELLED:
        text = _("Its analysis calls for a redesign, and %(ref)s was cancelled.") % names
        return Ruling([Shortfall(text, _("Reopen the redesign"), redesign.get_absolute_url())])
    if redesign.is_open:
        return Ruling(covered_by=_("Its redesign, %(ref)s, is open.") % names)
    return Ruling(covered_by=_("Its redesign, %(ref)s, is done.") % names)


def _on_tasks(analysis: RcmAnalysis, tasks: Sequence[Task]) -> Ruling:
    covering = [task for task in tasks if task.is_scheduled and analysis.applies.get(task.task_type)]
    missing_types = rcm.missing_task_types(analysis.applies, {task.task_type for task in covering})
    if missing_types:
        return Ruling([_missing_task(analysis.failure_mode_id, task_type, tasks) for task_type in missing_types])
    refs = ", ".join(task.ref for task in covering)
    return Ruling(covered_by=_("What its analysis chose is scheduled: %(refs)s.") % {"refs": refs})


def _missing_task(mode_id: int, task_type: str, tasks: Sequence[Task]) -> Shortfall:
    unscheduled = next((task for task in tasks if task.task_type == task_type), None)
    if unscheduled:
        text = _("%(ref)s is of a type that its analysis chose, but it waits for a failure.") % {"ref": unscheduled.ref}
        return Shortfall(text, _("Schedule the task"), reverse("edit-task", args=[unscheduled.pk]))
    url = reverse("new-task", args=[mode_id], query={"type": task_type})
    return Shortfall(str(_NO_SUCH_TASK[task_type]), _("Add the task"), url)


RULE = CriticalRule(
    label=gettext_lazy("Critical: safety"),
    reason=gettext_lazy("RCM category 5 or 8, safety or the environment, is critical whatever the score"),
    statement=gettext_lazy(
        "RCM categories 5 and 8 are critical too, and only the tasks or redesign that their analysis chose cover them."
    ),
    acceptance_warning=gettext_lazy("Accepting the risk does not cover a failure of RCM category 5 or 8."),
    mode_ids=_mode_ids,
    rulings=_rulings,
)
