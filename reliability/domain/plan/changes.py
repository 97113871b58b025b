"""Adding, changing and archiving maintenance tasks."""

from typing import Any

from django.db.models import Max
from django.utils import timezone

from fmeca.domain.changes import Differences, changing
from fmeca.domain.edits import assign_fields, check_unchanged, save_archived, save_changed, save_new
from fmeca.domain.worksheet.ratings import check_active
from fmeca.models import FailureMode, User
from reliability.domain.plan import intervals
from reliability.domain.rcm.changes import refuse_run_to_failure
from reliability.models import Log, RcmAnalysis, Task, TaskType

INPUT_FIELDS = tuple(dict.fromkeys(name for names in intervals.INPUTS.values() for name in names))
FIELDS = ("title", "task_type", "kind", "basis", "unit", *INPUT_FIELDS, "interval", "first_due", "reason")
FIELDS += ("level", "trade", "duration", "needs_stop", "parts")
_TIMES = ("interval", *(name for name in INPUT_FIELDS if name != "unavailability"))
_USUAL_KINDS: dict[str, Task.Kind] = {
    TaskType.OPERATIONAL_CHECK: Task.Kind.FAILURE_FINDING,
    TaskType.INSPECTION: Task.Kind.CONDITION_BASED,
}


def _convert(task: Task, old_unit: str, log: Log) -> Differences:
    """A new unit alone must not turn 20 days into 20 weeks."""
    factor = intervals.unit_hours(old_unit, log) / intervals.unit_hours(task.unit, log)
    given = {name: value for name in _TIMES if (value := getattr(task, name))}
    return assign_fields(task, {name: float(f"{value * factor:.6g}") for name, value in given.items()}, FIELDS)


def _derived_values(task: Task, proposal: float | None, follows_proposal: bool) -> dict[str, object]:
    """What is filled in where the planner left it open."""
    derived: dict[str, object] = {"kind": _kind_of(task)}
    if task.interval is None or follows_proposal:
        derived["interval"] = proposal
    derived["first_due"] = task.first_due or timezone.localdate()
    return derived


def _kind_of(task: Task) -> str:
    return task.kind or _USUAL_KINDS.get(task.task_type, Task.Kind.TIME_BASED).value


def _assign_task(task: Task, values: dict[str, Any], log: Log) -> Differences:
    """Sets the values and what follows from them, today's proposed interval included."""
    had_proposed_interval = task.proposed is not None and task.interval == task.proposed
    changes = assign_fields(task, values, FIELDS)
    if task.pk and "unit" in changes and not changes.keys() & set(_TIMES):
        changes |= _convert(task, changes["unit"][0], log)
    if _kind_of(task) in intervals.UNSCHEDULED:
        refuse_run_to_failure("kind", RcmAnalysis.of(task.failure_mode).category)

    proposal = intervals.propose(task, log)
    # An interval that was the proposal follows its inputs, but never new data by itself.
    inputs_changed = bool(changes.keys() & {"basis", "unit", *INPUT_FIELDS})
    follows_proposal = had_proposed_interval and bool(proposal) and inputs_changed and "interval" not in changes
    derived = assign_fields(task, _derived_values(task, proposal, follows_proposal), FIELDS)
    for name, (before, after) in derived.items():
        stored = changes[name][0] if name in changes else before
        changes[name] = (stored, after)
    if proposal != task.proposed:
        changes["proposed"] = (task.proposed, proposal)
        task.proposed = proposal
    intervals.check_interval(task, log)
    return changes


def add_task(*, actor: User, mode: FailureMode, **values: Any) -> Task:
    with changing(actor, mode.system_id) as change:
        check_active(mode)
        task = Task(system=mode.system, failure_mode=mode)
        _assign_task(task, values, Log.of(change.system))
        last_number = Task.objects.filter(system=change.system).aggregate(last=Max("number"))["last"]
        task.number = (last_number or 0) + 1
        save_new(change, task)
        return task


def update_task(*, actor: User, task: Task, version: int, **values: Any) -> Task:
    """Saving takes up today's proposal."""
    with changing(actor, task.system_id) as change:
        task = change.fresh(task)
        check_active(task.failure_mode)
        check_unchanged(task, version, values)
        save_changed(change, task, _assign_task(task, values, Log.of(change.system)))
        return task


def set_archived(*, actor: User, task: Task, archived: bool) -> Task:
    with changing(actor, task.system_id) as change:
        task = change.fresh(task)
        save_archived(change, task, archived)
        return task
