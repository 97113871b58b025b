"""What speaks against a saved task today: its life data, its interval or its RCM analysis."""

from collections.abc import Iterator

from django.core.exceptions import ValidationError
from django.utils.translation import gettext as _

from fmeca.core.formatting import format_significant
from reliability.domain.life.sources import ModeLife
from reliability.domain.plan.intervals import proposed_interval
from reliability.domain.plan.life_intervals import LIFE_BASES, renews_at_an_age, source_of
from reliability.maths import rcm
from reliability.maths.advice import Advice
from reliability.models import Log, RcmAnalysis, Task, TaskType

#: An interval may differ from today's proposal by this share without a warning.
_TOLERANCE = 0.1


def warnings_of(task: Task, log: Log, analysis: RcmAnalysis | None, mode_life: ModeLife | None) -> list[str]:
    warnings = list(_interval_warnings(task, log, mode_life, analysis.category if analysis else None))
    if mode_life:
        warnings = [*_life_data_warnings(task, mode_life), *warnings]
    if analysis:
        warnings += _rcm_warnings(task, analysis)
    return warnings


def _life_data_warnings(task: Task, mode_life: ModeLife) -> Iterator[str]:
    life = mode_life.life
    if renews_at_an_age(task) and life.advice == Advice.DO_NOT_REPLACE:
        yield f"{_('Scheduled replacement is not advised.')} {life.conclusion.finding}"
    if task.basis not in LIFE_BASES:
        if life.advice == Advice.DETERIORATING:
            yield life.verdict
        return
    if life.estimate is None or life.advice == Advice.UNKNOWN:
        return  # its interval has lost its basis, which is said once

    yield from life.cautions
    if life.questions:
        yield _("Its life data leaves a question open, and the answer could change this interval.")
    if task.source and task.source != source_of(task, mode_life):
        yield _("Its proposal would now come from other life data. Save the task again to take that up.")


def _interval_warnings(
    task: Task, log: Log, mode_life: ModeLife | None, category: rcm.Category | None
) -> Iterator[str]:
    try:
        proposal = proposed_interval(task, log, mode_life, category)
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
    if analysis.concerns_safety and not task.is_scheduled:
        yield _("Its failure concerns safety, so it cannot be left to fail.")
