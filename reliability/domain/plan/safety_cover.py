"""A failure mode of category 5 or 8 is critical whatever its score. Only what its analysis chose covers it."""

from collections import defaultdict
from collections.abc import Iterable, Sequence
from dataclasses import dataclass

from django.db.models import Exists, OuterRef, Q, QuerySet
from django.urls import reverse
from django.utils.translation import gettext as _
from django.utils.translation import gettext_lazy
from django_stubs_ext import StrOrPromise

from fmeca.domain.registry import CriticalRule, Ruling, Shortfall
from fmeca.models import Action, ActionLink, FailureMode, System
from reliability.domain.plan.cover_sentences import covered_by_redesign, covered_by_tasks
from reliability.domain.plan.programme import PlannedTask, plan_tasks
from reliability.maths import rcm
from reliability.models import Log, RcmAnalysis, Task, TaskType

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


@dataclass(frozen=True)
class _Finding:
    analysis: RcmAnalysis
    #: Its tasks that are scheduled, and of a type that its analysis chose.
    chosen_tasks: list[Task]
    shortfalls: list[Shortfall]


def _findings(modes: QuerySet[FailureMode], tasks: QuerySet[Task]) -> list[_Finding]:
    """`tasks` is any task, with whatever the caller will read of it."""
    analyses = _safety_analyses().filter(failure_mode__in=modes)
    tasks_by_mode = defaultdict(list)
    for task in tasks.filter(failure_mode__in=analyses.values("failure_mode")):
        tasks_by_mode[task.failure_mode_id].append(task)

    link = ActionLink.objects.filter(action=OuterRef("action"), failure_mode=OuterRef("failure_mode"))
    findings = []
    for analysis in analyses.select_related("action").annotate(redesign_is_linked=Exists(link)):
        mode_id = analysis.failure_mode_id
        own_tasks = tasks_by_mode[mode_id]
        in_force = [task for task in own_tasks if task.is_scheduled and not task.archived_at]
        chosen_tasks = [task for task in in_force if analysis.applies.get(task.task_type)]
        if analysis.outcome == rcm.Outcome.TASKS:
            missing_types = rcm.missing_task_types(analysis.applies, {task.task_type for task in chosen_tasks})
            shortfalls = [_missing_task(mode_id, task_type, own_tasks) for task_type in missing_types]
        elif analysis.outcome == rcm.Outcome.REDESIGN:
            shortfalls = _missing_redesign(mode_id, analysis.action if analysis.redesign_is_linked else None)
        else:
            shortfalls = [_unfinished(analysis)]
        findings.append(_Finding(analysis, chosen_tasks, shortfalls))
    return findings


def _unfinished(analysis: RcmAnalysis) -> Shortfall:
    if analysis.safety_reopened:
        text = _("Its analysis is not finished: it was in category 5 or 8, and the safety question is open again.")
    else:
        text = _("Its analysis is not finished: every type of task needs an answer.")
    return Shortfall(text, _("Finish the analysis"), reverse("rcm", args=[analysis.failure_mode_id]))


def _missing_redesign(mode_id: int, redesign: Action | None) -> list[Shortfall]:
    if redesign is None:
        text = _("Its analysis calls for a redesign, and none is planned for this failure mode.")
        return [Shortfall(text, _("Plan one from the analysis"), reverse("rcm", args=[mode_id]))]
    if redesign.status == Action.Status.CANCELLED:
        text = _("Its analysis calls for a redesign, and %(ref)s was cancelled.") % {"ref": redesign.ref}
        return [Shortfall(text, _("Reopen the redesign"), redesign.get_absolute_url())]
    return []


def _missing_task(mode_id: int, task_type: str, tasks: Sequence[Task]) -> Shortfall:
    of_the_type = [task for task in tasks if task.task_type == task_type]
    unscheduled = next((task for task in of_the_type if not task.archived_at), None)
    if unscheduled:
        text = _("%(ref)s is of a type that its analysis chose, but it waits for a failure.") % {"ref": unscheduled.ref}
        return Shortfall(text, _("Schedule the task"), reverse("edit-task", args=[unscheduled.pk]))
    if of_the_type:
        text = _("%(ref)s is of a type that its analysis chose, but it is archived.") % {"ref": of_the_type[-1].ref}
        return Shortfall(text, _("Restore the task"), reverse("rcm", args=[mode_id], fragment="tasks"))
    url = reverse("new-task", args=[mode_id], query={"type": task_type})
    return Shortfall(str(_NO_SUCH_TASK[task_type]), _("Add the task"), url)


def _shortfalls(modes: QuerySet[FailureMode]) -> dict[int, list[Shortfall]]:
    """It reads no life data."""
    return {finding.analysis.failure_mode_id: finding.shortfalls for finding in _findings(modes, Task.objects.all())}


def _rulings(modes: QuerySet[FailureMode]) -> dict[int, Ruling]:
    tasks = Task.objects.select_related("system", "failure_mode__element", "failure_mode__score")
    findings = _findings(modes, tasks)
    covering_by_system = defaultdict(list)
    for finding in findings:
        if not finding.shortfalls:
            for task in finding.chosen_tasks:
                covering_by_system[task.system].append(task)

    analyses = [finding.analysis for finding in findings]
    planned_tasks = []
    for system, covering in covering_by_system.items():
        planned_tasks += plan_tasks(Log.of(system), covering, analyses)
    return _rulings_from(findings, planned_tasks)


def _rulings_from(findings: Sequence[_Finding], planned_tasks: Iterable[PlannedTask]) -> dict[int, Ruling]:
    planned_by_id = {planned.task.pk: planned for planned in planned_tasks}
    redesign_ids = [finding.analysis.action_id for finding in findings if finding.analysis.action_id]
    redesigns = Action.objects.with_owner_check().in_bulk(redesign_ids)
    rulings = {}
    for finding in findings:
        analysis = finding.analysis
        if finding.shortfalls:
            ruling = Ruling(finding.shortfalls)
        elif analysis.action_id and analysis.outcome == rcm.Outcome.REDESIGN:
            ruling = covered_by_redesign(redesigns[analysis.action_id])
        else:
            # A task may have been added since the plan was read.
            task_ids = [task.pk for task in finding.chosen_tasks if task.pk in planned_by_id]
            ruling = covered_by_tasks([planned_by_id[task_id] for task_id in task_ids])
        rulings[analysis.failure_mode_id] = ruling
    return rulings


@dataclass(frozen=True)
class CoveredMode:
    mode: FailureMode
    ruling: Ruling

    def to_json(self) -> dict[str, object]:
        ruling = self.ruling
        return {"failure_mode": self.mode.pk, "covered_by": ruling.covered_by, "cautions": list(ruling.cautions)}


def covered_modes(system: System, whole_plan: Iterable[PlannedTask]) -> list[CoveredMode]:
    """The safety modes that are covered, those with cautions first. It takes the warnings that the plan has found."""
    modes = system.failure_modes.filter(pk__in=_mode_ids(system)).select_related("element").order_by("ref_order")
    findings = [finding for finding in _findings(modes, Task.objects.all()) if not finding.shortfalls]
    if not findings:
        return []
    rulings = _rulings_from(findings, whole_plan)
    covered = [CoveredMode(mode, rulings[mode.pk]) for mode in modes if mode.pk in rulings]
    return sorted(covered, key=lambda item: not item.ruling.cautions)


RULE = CriticalRule(
    label=gettext_lazy("Critical: safety"),
    reason=gettext_lazy("RCM category 5 or 8, safety or the environment, is critical whatever the score"),
    statement=gettext_lazy(
        "RCM categories 5 and 8 are critical too, and only the tasks or redesign that their analysis chose cover them."
    ),
    acceptance_warning=gettext_lazy("Accepting the risk does not cover a failure of RCM category 5 or 8."),
    uncovered_label=gettext_lazy("Safety, not covered"),
    copy_note=gettext_lazy(
        "Nor do tasks and RCM analyses, except the answers that put a failure mode in category 5 or 8: its copy is "
        "critical, and not covered until its own analysis is finished."
    ),
    mode_ids=_mode_ids,
    shortfalls=_shortfalls,
    rulings=_rulings,
)
