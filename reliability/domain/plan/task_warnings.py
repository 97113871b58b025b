"""What speaks against a saved task today: its life data, its interval or its RCM analysis."""

from collections.abc import Iterator

from django.core.exceptions import ValidationError
from django.utils.translation import gettext as _

from fmeca.core.formatting import format_significant
from reliability.domain.life.data import life_analysis_for_mode
from reliability.domain.plan.intervals import proposed_interval
from reliability.maths import rcm
from reliability.maths.patterns import FailurePattern
from reliability.models import Log, RcmAnalysis, Task, TaskType

#: An interval may differ from today's proposal by this share without a warning.
_TOLERANCE = 0.1


def warnings_of(task: Task, log: Log, analysis: RcmAnalysis | None) -> list[str]:
    warnings = [*_life_data_warnings(task, log), *_interval_warnings(task, log)]
    if analysis:
        warnings += _rcm_warnings(task, analysis)
    return warnings


def _life_data_warnings(task: Task, log: Log) -> Iterator[str]:
    renews_at_an_age = task.is_scheduled and task.task_type in (TaskType.RESTORATION, TaskType.DISCARD)
    if not renews_at_an_age:
        return
    life = life_analysis_for_mode(log, task.failure_mode)
    if life.pattern in (FailurePattern.EARLY, FailurePattern.RANDOM):
        advice = _("Scheduled replacement is not advised.")
        yield f"{advice} {life.verdict}"


def _interval_warnings(task: Task, log: Log) -> Iterator[str]:
    try:
        proposal = proposed_interval(task, log)
    except ValidationError as error:
        problem = _("Its interval has lost its basis.")
        yield f"{problem} {error.messages[0]}"
        return
    if not proposal:
        return

    figures = {
        "old": format_significant(task.proposed),
        "new": format_significant(proposal),
        "unit": task.get_unit_display(),
    }
    if task.proposed and abs(proposal / task.proposed - 1) > _TOLERANCE:
        yield _("New data moves its proposal from %(old)s to %(new)s %(unit)s.") % figures
    elif task.interval and task.interval > proposal * (1 + _TOLERANCE):
        yield _("The chosen interval is longer than the proposal of %(new)s %(unit)s.") % figures


def _rcm_warnings(task: Task, analysis: RcmAnalysis) -> Iterator[str]:
    if analysis.rejects(task.task_type):
        yield _("Its RCM analysis rejected this type of task, so it does not count as cover.")
        if analysis.applies.get(TaskType.COMBINATION):
            yield _("If it is part of the combination that was chosen, give it the type “Combination of tasks”.")
    if analysis.category in rcm.SAFETY_CATEGORIES and not task.is_scheduled:
        yield _("Its failure concerns safety, so it cannot be left to fail.")
