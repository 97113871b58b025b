"""What speaks against a saved task today: its life data, its interval or its RCM analysis."""

import math
from collections.abc import Iterator

from django.core.exceptions import ValidationError
from django.utils import timezone
from django.utils.formats import date_format
from django.utils.translation import gettext as _

from fmeca.core.formatting import format_significant
from reliability.domain.life.results import Doubt, LifeAnalysis
from reliability.domain.life.sources import ModeLife
from reliability.domain.plan.intervals import proposed_interval
from reliability.domain.plan.life_intervals import (
    FAILURE_FINDING_BASES,
    LIFE_BASES,
    finds_failures,
    renews_at_an_age,
    source_of,
)
from reliability.domain.plan.units import HOURS_IN_A_DAY, HOURS_IN_A_YEAR, calendar_hours_in
from reliability.maths import rcm
from reliability.maths.advice import Advice
from reliability.maths.intervals import MAX_CREDIBLE_YEARS, MAX_UNAVAILABILITY, unavailability_at
from reliability.models import Log, RcmAnalysis, Task, TaskType

#: An interval may differ from today's proposal by this share without a warning.
_TOLERANCE = 0.1
#: A run of calendar months or years can be this much longer than as many average ones.
_CALENDAR_SLACK_DAYS = 3


def warnings_of(task: Task, log: Log, analysis: RcmAnalysis | None, mode_life: ModeLife | None) -> list[str]:
    warnings = list(_interval_warnings(task, log, mode_life, analysis.category if analysis else None))
    if task.is_scheduled:
        warnings += [*_length_warnings(task, log, analysis), *_pf_warnings(task), *_first_due_warnings(task, log)]
    if mode_life and finds_failures(task):
        warnings += _failure_finding_warnings(task, log, mode_life.life)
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
        lacks_wear_out = renews_at_an_age(task) and life.conclusion.doubt == Doubt.TREND_NOT_RULED_OUT
        if life.advice == Advice.DETERIORATING or lacks_wear_out:
            yield life.verdict
        return
    if life.estimate is None or life.advice == Advice.UNKNOWN:
        return  # its interval has lost its basis, which is said once

    yield from life.cautions
    if life.questions:
        yield _("Its life data leaves a question open, and the answer could change this interval.")
    if task.source and task.source != source_of(task, mode_life):
        yield _("Its proposal would now come from other life data. Save the task again to take that up.")


def _failure_finding_warnings(task: Task, log: Log, life: LifeAnalysis) -> Iterator[str]:
    """The task gets the benefit of the doubt: it is held against the longest MTBF that the failures allow."""
    if not (task.interval and life.mtbf and life.mtbf_bounds and life.mtbf_bounds.high):
        return
    units_in_a_running_hour = calendar_hours_in(Task.Unit.RUNNING, log) / calendar_hours_in(task.unit, log)
    longest_mtbf = life.mtbf_bounds.high * units_in_a_running_hour
    figures = {
        "mtbf": format_significant(life.mtbf * units_in_a_running_hour),
        "most": format_significant(longest_mtbf),
        "unit": task.get_unit_display(),
    }
    evidence = _("The log gives an MTBF of %(mtbf)s %(unit)s, with an upper 90%% bound of %(most)s.") % figures

    if task.basis in FAILURE_FINDING_BASES:
        if task.device_mtbf and task.device_mtbf > longest_mtbf:
            text = _("The log contradicts its device MTBF of %(typed)s %(unit)s, so its proposal is too long.")
            problem = text % {"typed": format_significant(task.device_mtbf, 6), "unit": task.get_unit_display()}
            yield f"{problem} {evidence}"
    elif unavailability_at(task.interval, longest_mtbf) >= MAX_UNAVAILABILITY:
        problem = _("At this interval the device could be failed for a twentieth of the time or more.")
        yield f"{problem} {evidence}"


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


def _length_warnings(task: Task, log: Log, analysis: RcmAnalysis | None) -> Iterator[str]:
    """A formula gives any length from hopeful inputs. A typed one is left to its author, unless safety rests on it."""
    years = (task.interval or 0) * calendar_hours_in(task.unit, log) / HOURS_IN_A_YEAR
    if years <= MAX_CREDIBLE_YEARS:
        return
    figures = {"years": format_significant(years), "most": MAX_CREDIBLE_YEARS}
    if task.basis != Task.Basis.TYPED:
        text = _(
            "Its interval comes to %(years)s years, which is too long to trust to a calculation. Check the figures "
            "and their unit, and choose an interval of at most %(most)s years."
        )
        yield text % figures
    elif analysis and analysis.concerns_safety:
        text = _(
            "Its interval comes to %(years)s years, which is too long to rely on for safety. Check its unit, and "
            "choose an interval of at most %(most)s years."
        )
        yield text % figures


def _pf_warnings(task: Task) -> Iterator[str]:
    """With the P-F interval as its basis, such a task is refused. With another basis it may still hold one."""
    if not (task.interval and task.pf_interval):
        return
    figures = {"pf": format_significant(task.pf_interval), "unit": task.get_unit_display()}
    if task.interval > task.pf_interval:
        yield (
            _("Its interval is longer than its P-F interval of %(pf)s %(unit)s, so it can miss the failure.") % figures
        )
    elif task.pf_interval - task.interval <= (task.time_to_act or 0):
        yield _("Its interval leaves no time to act within its P-F interval of %(pf)s %(unit)s.") % figures


def _first_due_warnings(task: Task, log: Log) -> Iterator[str]:
    if not (task.interval and task.first_due):
        return
    days_allowed = math.ceil(task.interval * calendar_hours_in(task.unit, log) / HOURS_IN_A_DAY)
    if task.unit in (Task.Unit.MONTHS, Task.Unit.YEARS):
        days_allowed += _CALENDAR_SLACK_DAYS
    if (task.first_due - timezone.localdate()).days > days_allowed:
        yield _("It is first due on %(date)s, more than one interval from today.") % {
            "date": date_format(task.first_due)
        }


def _rcm_warnings(task: Task, analysis: RcmAnalysis) -> Iterator[str]:
    if analysis.rejects(task.task_type):
        yield _("Its RCM analysis rejected this type of task, so it does not count as cover.")
        if analysis.applies.get(TaskType.COMBINATION):
            yield _("If it is part of the combination that was chosen, give it the type “Combination of tasks”.")
    if analysis.concerns_safety and not task.is_scheduled:
        yield _("Its failure concerns safety, so it cannot be left to fail.")
