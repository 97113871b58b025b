"""A task's proposed interval, and what speaks against the chosen one."""

from django.conf import settings
from django.core.exceptions import ValidationError
from django.utils import translation
from django.utils.translation import gettext as _

from fmeca.core.errors import invalid
from fmeca.core.formatting import format_percent, format_significant
from fmeca.methods.catalogue import band_of, default_bands
from reliability.domain.life.data import life_analysis_for_mode
from reliability.maths import intervals, rcm
from reliability.models import Log, RcmAnalysis, Task, TaskType

Basis = Task.Basis
INPUTS: dict[str, tuple[str, ...]] = {
    Basis.PF: ("pf_interval", "time_to_act"),
    Basis.UNAVAILABILITY: ("unavailability", "device_mtbf"),
    Basis.DEMANDS: ("device_mtbf", "between_demands", "between_multiple_failures"),
}
_HOURS = {"hours": 1, "days": 24, "weeks": 168, "months": 730, "years": 8760}
#: In hours, for the usual bands from the top. Where a band names two, this is the shorter.
_BAND_HOURS = (12, 24, 168, 336)
#: A proposal that has moved by more than this share is flagged.
_MOVED = 0.1
UNSCHEDULED = (Task.Kind.DEFERRED, Task.Kind.EMERGENCY)


def unit_hours(unit: str, log: Log) -> float:
    """How many calendar hours one of that unit is."""
    return _HOURS.get(unit) or 168 / log.hours_per_week


def _from_life(task: Task, log: Log) -> float:
    life = life_analysis_for_mode(log, task.failure_mode)
    if life.estimate is None:
        raise invalid("basis", _("Neither this failure mode nor its element has a life-data fit."))
    hours = life.estimate.age_at_target if task.basis == Basis.RELIABILITY else life.estimate.best_replacement_age
    if not hours:
        needs = _("No age is cheaper than running to failure, or the two costs are not given under Life data.")
        raise invalid("basis", needs if life.pattern == "wear_out" else life.verdict)
    return float(hours) * unit_hours(Task.Unit.RUNNING, log)


def _from_band(task: Task, log: Log) -> float:
    mode = task.failure_mode
    band = band_of(mode.score.criticality_factor if hasattr(mode, "score") else None, log.system.bands)
    if band is None:
        raise invalid("basis", _("This failure mode has no criticality factor."))
    hours: dict[str, float] = {}
    for code, __ in settings.LANGUAGES:  # the bands may have been saved by somebody who reads another one
        with translation.override(code):
            hours |= zip((usual.frequency for usual in default_bands()), _BAND_HOURS, strict=False)
    if band.frequency not in hours:
        raise invalid(
            "basis", _("Its band says “%(text)s”, which gives no interval. Type one in.") % {"text": band.frequency}
        )
    return hours[band.frequency]


def _from_formula(task: Task) -> float:
    for name in INPUTS[task.basis]:
        if getattr(task, name) is None or (getattr(task, name) == 0 and name != "time_to_act"):
            raise invalid(name, _("This way of finding the interval needs a figure above 0 here."))
    given = [float(getattr(task, name)) for name in INPUTS[task.basis]]
    if task.basis == Basis.PF:
        return intervals.inspection_interval(given[0])
    is_direct = task.basis == Basis.UNAVAILABILITY
    share = given[0] if is_direct else intervals.tolerated_unavailability(*given[1:])
    if share >= intervals.MAX_UNAVAILABILITY:
        text = _("This is an unavailability of %(share)s. The failure-finding formula holds only below 5%%.")
        raise invalid(
            "unavailability" if is_direct else "between_multiple_failures", text % {"share": format_percent(share, 1)}
        )
    return intervals.failure_finding_interval(share, task.device_mtbf or 0)


def propose(task: Task, log: Log) -> float | None:
    """In the task's unit. Raises ValidationError, saying why, where its basis gives none."""
    if task.basis == Basis.TYPED:
        return None
    if task.basis in INPUTS:
        return float(f"{_from_formula(task):.6g}")
    hours = _from_band(task, log) if task.basis == Basis.BAND else _from_life(task, log)
    return float(f"{hours / unit_hours(task.unit, log):.3g}")


def check_interval(task: Task, log: Log) -> None:
    if task.interval is None and task.kind in UNSCHEDULED:
        return
    if not task.interval or task.interval * unit_hours(task.unit, log) < 0.1:
        raise invalid(
            "interval", _("Give an interval above zero, of six minutes at least: the task is repeated at it.")
        )
    if task.basis in (Basis.UNAVAILABILITY, Basis.DEMANDS) and task.device_mtbf:
        share = task.interval / intervals.failure_finding_interval(1, task.device_mtbf)
        if share >= intervals.MAX_UNAVAILABILITY:
            text = _("At this interval the device could be failed %(share)s of the time. It must be below 5%%.")
            raise invalid("interval", text % {"share": format_percent(min(share, 1), 1)})
    left = (task.pf_interval or 0) - task.interval
    if task.basis == Basis.PF and left <= (task.time_to_act or 0):
        text = _(
            "An inspection may find the first sign only %(left)s %(unit)s before the failure, which leaves no time to "
            "act. Choose a shorter interval, or another task."
        )
        raise invalid("interval", text % {"left": format_significant(max(left, 0)), "unit": task.get_unit_display()})


def warnings(task: Task, log: Log, analysis: RcmAnalysis | None) -> list[str]:
    found = []
    if task.task_type in (TaskType.RESTORATION, TaskType.DISCARD) and task.kind not in UNSCHEDULED:
        life = life_analysis_for_mode(log, task.failure_mode)
        if life.pattern in ("early", "random"):
            found.append(f"{_('Scheduled replacement is not advised.')} {life.verdict}")
    try:
        now = propose(task, log)
    except ValidationError as error:
        now = None
        found.append(f"{_('Its interval has lost its basis.')} {error.messages[0]}")
    words = {"old": format_significant(task.proposed), "new": format_significant(now), "unit": task.get_unit_display()}
    if now and task.proposed and abs(now / task.proposed - 1) > _MOVED:
        found.append(_("New data moves its proposal from %(old)s to %(new)s %(unit)s.") % words)
    elif now and task.interval and task.interval > now * (1 + _MOVED):
        found.append(_("The chosen interval is longer than the proposal of %(new)s %(unit)s.") % words)
    if analysis and analysis.applies.get(task.task_type) is False:
        found.append(_("Its RCM analysis says that this type of task does not apply."))
    if analysis and analysis.category in rcm.SAFETY_CATEGORIES and task.kind in UNSCHEDULED:
        found.append(_("Its failure concerns safety, so it cannot be left to fail."))
    return found
