"""Adding, changing and archiving maintenance tasks."""

from typing import Any

from django.db.models import Max
from django.utils import timezone

from fmeca.domain.changes import Differences, assign, changing
from fmeca.domain.worksheet.ratings import check_active
from fmeca.models import User
from reliability.domain import saving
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
    return assign(task, {name: float(f"{value * factor:.6g}") for name, value in given.items()}, FIELDS)


def save_task(*, actor: User, task: Task, **values: Any) -> Task:
    """A task that is not saved yet carries its system and failure mode. Saving takes up today's proposal."""
    with changing(actor, task.system_id) as change:
        task, log = change.fresh(task) if task.pk else task, Log.of(change.system)
        check_active(task.failure_mode)
        followed = task.proposed is not None and task.interval == task.proposed
        changes = saving.edit(task, values, FIELDS)
        if task.pk and "unit" in changes and not changes.keys() & set(_TIMES):
            changes |= _convert(task, changes["unit"][0], log)
        derived: dict[str, Any] = {"kind": task.kind or _USUAL_KINDS.get(task.task_type, Task.Kind.TIME_BASED).value}
        if derived["kind"] in intervals.UNSCHEDULED:
            refuse_run_to_failure("kind", RcmAnalysis.of(task.failure_mode).category)
        proposal = intervals.propose(task, log)
        # An interval that was the proposal follows its inputs, but never new data by itself.
        follows = (
            followed and proposal and "interval" not in changes and changes.keys() & {"basis", "unit", *INPUT_FIELDS}
        )
        derived |= {"interval": proposal} if task.interval is None or follows else {}
        derived["first_due"] = task.first_due or timezone.localdate()
        for name, (old, new) in assign(task, derived, FIELDS).items():
            changes[name] = changes.get(name, (old,))[0], new
        if proposal != task.proposed:
            changes["proposed"], task.proposed = (task.proposed, proposal), proposal
        intervals.check_interval(task, log)
        if not task.pk:
            task.number = (Task.objects.filter(system=task.system_id).aggregate(last=Max("number"))["last"] or 0) + 1
        saving.store(change, task, changes)
        return task


def set_archived(*, actor: User, task: Task, archived: bool) -> Task:
    with changing(actor, task.system_id) as change:
        return saving.set_archived(change, change.fresh(task), archived)
