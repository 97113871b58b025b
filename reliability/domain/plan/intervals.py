"""The interval that a task's basis proposes, and the checks on the one that is chosen."""

from django.conf import settings
from django.utils import translation
from django.utils.translation import gettext as _

from fmeca.core.errors import invalid
from fmeca.core.formatting import format_percent, format_significant
from fmeca.methods.catalogue import band_of, default_bands
from reliability.domain.life.sources import ModeLife
from reliability.domain.plan.life_intervals import FAILURE_FINDING_BASES, age_from_life_data
from reliability.domain.plan.units import HOURS_IN_A_DAY, calendar_hours_in
from reliability.maths import intervals
from reliability.maths.rcm import Category
from reliability.models import Log, Task
from reliability.models.log import HOURS_IN_A_WEEK

#: The fields that each formula takes.
INPUTS_BY_BASIS: dict[str, tuple[str, ...]] = {
    Task.Basis.PF: ("pf_interval", "time_to_act"),
    Task.Basis.UNAVAILABILITY: ("unavailability", "device_mtbf"),
    Task.Basis.DEMANDS: ("device_mtbf", "between_demands", "between_multiple_failures"),
}
#: The interval of each usual band of the criticality factor, from the top. Where a band names two, it is the shorter.
_BAND_HOURS = (HOURS_IN_A_DAY // 2, HOURS_IN_A_DAY, HOURS_IN_A_WEEK, 2 * HOURS_IN_A_WEEK)
#: Six minutes.
_MIN_INTERVAL_HOURS = 0.1


def round_significant(value: float, digits: int) -> float:
    return float(f"{value:.{digits}g}")


def proposed_interval(task: Task, log: Log, mode_life: ModeLife | None, category: Category | None) -> float | None:
    """The interval that the task's basis proposes, in the task's unit.

    None if the interval is typed in. Raises ValidationError, saying why, where the basis gives none.
    """
    if task.basis == Task.Basis.TYPED:
        return None
    if task.basis in INPUTS_BY_BASIS:
        return round_significant(_interval_from_formula(task), 6)

    if task.basis == Task.Basis.BAND:
        hours = _hours_from_band(task, log)
    else:
        assert mode_life
        hours = age_from_life_data(task, mode_life, category) * calendar_hours_in(Task.Unit.RUNNING, log)
    return round_significant(hours / calendar_hours_in(task.unit, log), 3)


def _interval_from_formula(task: Task) -> float:
    inputs = {name: _formula_input(task, name) for name in INPUTS_BY_BASIS[task.basis]}
    if task.basis == Task.Basis.PF:
        return intervals.inspection_interval(inputs["pf_interval"])

    if task.basis == Task.Basis.UNAVAILABILITY:
        field_at_fault = "unavailability"
        unavailability = inputs["unavailability"]
    else:
        field_at_fault = "between_multiple_failures"
        unavailability = intervals.tolerated_unavailability(
            inputs["between_demands"], inputs["between_multiple_failures"]
        )
    if unavailability >= intervals.MAX_UNAVAILABILITY:
        text = _("This is an unavailability of %(share)s. The failure-finding formula holds only below 5%%.")
        raise invalid(field_at_fault, text % {"share": format_percent(unavailability, 1)})
    return intervals.failure_finding_interval(unavailability, inputs["device_mtbf"])


def _formula_input(task: Task, name: str) -> float:
    value = getattr(task, name)
    may_be_zero = name == "time_to_act"
    if value is None or (value == 0 and not may_be_zero):
        raise invalid(name, _("This way of finding the interval needs a figure above 0 here."))
    return float(value)


def _hours_from_band(task: Task, log: Log) -> float:
    mode = task.failure_mode
    factor = mode.score.criticality_factor if hasattr(mode, "score") else None
    band = band_of(factor, log.system.bands)
    if band is None:
        raise invalid("basis", _("This failure mode has no criticality factor."))

    hours = _hours_by_band_frequency().get(band.frequency)
    if hours is None:
        text = _("Its band says “%(text)s”, which gives no interval. Type one in.")
        raise invalid("basis", text % {"text": band.frequency})
    return hours


def _hours_by_band_frequency() -> dict[str, float]:
    """By the usual bands' words, such as "Weekly", in every language: bands are saved in that of whoever saves them."""
    hours_by_frequency: dict[str, float] = {}
    for language, __ in settings.LANGUAGES:
        with translation.override(language):
            # The last band is run to failure, and has no interval.
            for band, hours in zip(default_bands(), _BAND_HOURS, strict=False):
                hours_by_frequency[band.frequency] = hours
    return hours_by_frequency


def check_interval(task: Task, log: Log) -> None:
    """Refuses a chosen interval that is missing, too short to carry out, or too long to do its job."""
    if task.interval is None and not task.is_scheduled:
        return
    if not task.interval or task.interval * calendar_hours_in(task.unit, log) < _MIN_INTERVAL_HOURS:
        text = _("Give an interval above zero, of six minutes at least: the task is repeated at it.")
        raise invalid("interval", text)

    if task.basis in FAILURE_FINDING_BASES and task.device_mtbf:
        _check_unavailability(task.interval, task.device_mtbf)
    if task.basis == Task.Basis.PF:
        _check_time_to_act(task, task.interval)


def _check_unavailability(interval: float, device_mtbf: float) -> None:
    unavailability = intervals.unavailability_at(interval, device_mtbf)
    if unavailability >= intervals.MAX_UNAVAILABILITY:
        text = _("At this interval the device could be failed %(share)s of the time. It must be below 5%%.")
        raise invalid("interval", text % {"share": format_percent(min(unavailability, 1), 1)})


def _check_time_to_act(task: Task, interval: float) -> None:
    """The first sign may show just after an inspection. P-F interval − interval then remains, and must be enough."""
    time_left = (task.pf_interval or 0) - interval
    if time_left <= (task.time_to_act or 0):
        text = _(
            "An inspection may find the first sign only %(left)s %(unit)s before the failure, which leaves no time to "
            "act. Choose a shorter interval, or another task."
        )
        figures = {"left": format_significant(max(time_left, 0)), "unit": task.get_unit_display()}
        raise invalid("interval", text % figures)
