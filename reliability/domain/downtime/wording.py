"""What a reader must know of the figures, in the same sentences for the page, the API and the report."""

from collections.abc import Iterable, Sequence
from dataclasses import dataclass
from datetime import datetime

from django.utils.formats import date_format
from django.utils.translation import gettext as _
from django.utils.translation import ngettext

from fmeca.core.formatting import format_significant
from reliability.domain.downtime.figures import Figures, LogAnalysis, NamedStop, observed_days
from reliability.domain.stale_stops import StaleNotice, stale_notices
from reliability.models import Log
from reliability.models.log import HOURS_IN_A_WEEK

#: A sentence names no more stops or elements than this.
_MAX_NAMES = 3
#: With no shifts, downtime is doubted above this share of a month's running hours, if a stop outlasts a shift.
_LARGE_SHARE = 0.1
_LONG_SHIFT_HOURS = 12
_KINDS_WITHOUT_END = ("open", "unknown_length", "planned_unknown_length")


@dataclass(frozen=True)
class Notice:
    #: One of the kinds in `notices_of`, such as "open", or "without_end" from `page_notices`.
    kind: str
    text: str
    #: The sentences that are folded under it.
    details: tuple[str, ...] = ()
    #: The one stop that it is about.
    event_id: int | None = None


def element_names(log: Log, element_ids: Iterable[int]) -> dict[int, str]:
    wanted = set(element_ids)
    if not wanted:
        return {}
    return {pk: name for pk, name in log.system.elements.values_list("pk", "name") if pk in wanted}


def _some_of(names: Sequence[str], count: int) -> str:
    shown = ", ".join(names[:_MAX_NAMES])
    if count <= _MAX_NAMES:
        return shown
    return _("%(names)s and %(count)s more") % {"names": shown, "count": count - _MAX_NAMES}


def _stop_names(log: Log, stops: Sequence[NamedStop], count: int) -> str:
    names = element_names(log, (stop.element_id for stop in stops))
    dated = [f"{names[stop.element_id]} ({date_format(datetime.fromisoformat(stop.start).date())})" for stop in stops]
    return _some_of(dated, count)


def _open_stops(log: Log, analysis: LogAnalysis) -> str:
    count = analysis.findings.open_count
    if not count:
        return ""
    text = ngettext(
        "%(count)s stop is still open, and counts up to the end of the period: %(stops)s.",
        "%(count)s stops are still open, and count up to the end of the period: %(stops)s.",
        count,
    )
    return text % {"count": count, "stops": _stop_names(log, analysis.findings.open_stops, count)}


def stale_stop_notices(log: Log, analysis: LogAnalysis) -> list[StaleNotice]:
    findings = analysis.findings
    names = element_names(log, (stop.element_id for stop in findings.stale_stops))
    return stale_notices(findings.stale_stops, findings.stale_count, names)


def _unknown_lengths(log: Log, analysis: LogAnalysis) -> str:
    count = analysis.findings.unknown_length_count
    if not count:
        return ""
    text = ngettext(
        "%(count)s failure is of unknown length, and is left out of downtime and MTTR: %(stops)s.",
        "%(count)s failures are of unknown length, and are left out of downtime and MTTR: %(stops)s.",
        count,
    )
    named = text % {"count": count, "stops": _stop_names(log, analysis.findings.unknown_length_stops, count)}
    inherent, operational = analysis.system.inherent_availability, analysis.system.operational_availability
    if inherent is None or operational is None or inherent >= operational:
        return named
    reason = _("Inherent availability is below operational, since it alone counts an average repair for these.")
    return f"{named} {reason}"


def _planned_unknown_lengths(log: Log, analysis: LogAnalysis) -> str:
    count = analysis.findings.planned_unknown_count
    if not count:
        return ""
    text = ngettext(
        "%(count)s planned stop is of unknown length, and is left out of planned downtime: %(stops)s.",
        "%(count)s planned stops are of unknown length, and are left out of planned downtime: %(stops)s.",
        count,
    )
    return text % {"count": count, "stops": _stop_names(log, analysis.findings.planned_unknown_stops, count)}


def _excess_totals(analysis: LogAnalysis) -> str:
    hours = analysis.findings.excess_totals_hours
    if not hours:
        return ""
    text = _(
        "The totals, with %(hours)s h of downtime, do not fit in the period's %(scheduled)s h, so there is no MTBF or "
        "availability. Set the period that they cover."
    )
    scheduled = analysis.system.scheduled_hours
    return text % {"hours": format_significant(hours, 4), "scheduled": format_significant(scheduled, 4)}


def _needs_shifts(log: Log, analysis: LogAnalysis) -> str:
    """With only hours per week, a stop also counts the nights and weekends when nothing would have run."""
    if log.shifts or log.runs_all_week:
        return ""
    has_long_stop = any((stop.hours or 0) > _LONG_SHIFT_HOURS for stop in analysis.timeline)
    for month in sorted(analysis.months, key=lambda month: month.hours + month.planned_hours, reverse=True):
        down = month.hours + month.planned_hours
        running = (month.scheduled_hours or 0) * log.hours_per_week / HOURS_IN_A_WEEK
        is_large = down > _LARGE_SHARE * running and (has_long_stop or down > running / 2)
        if is_large and down > _LONG_SHIFT_HOURS:
            text = _(
                "Availability is too low until shifts are given, since stops count round the clock: "
                "%(month)s has %(down)s h of downtime against %(running)s running hours."
            )
            return text % {
                "month": month.month,
                "down": format_significant(down),
                "running": format_significant(running),
            }
    return ""


def months_note(analysis: LogAnalysis) -> str:
    """Why the months do not add up to the whole period. It is empty if they do."""
    findings = analysis.findings
    if not analysis.months or not (findings.undated_failures or findings.undated_hours):
        return ""
    text = _(
        "The months leave out the totals, which have no dates, so they look better than the whole period. "
        "Failures left out: %(count)s, with %(hours)s h of downtime."
    )
    return text % {"count": findings.undated_failures, "hours": format_significant(findings.undated_hours, 4)}


def _totals_set_aside(log: Log, analysis: LogAnalysis) -> str:
    names = element_names(log, (totals.element_id for totals in analysis.findings.totals_set_aside))
    if not names:
        return ""
    text = _("The totals of %(elements)s are left out, since the dated stops may be the same failures.")
    return text % {"elements": _some_of(list(names.values()), len(names))}


def _other_period(log: Log, analysis: LogAnalysis) -> str:
    names = element_names(log, analysis.with_other_period)
    if not names:
        return ""
    text = _("The totals of %(elements)s are for another period. They count in the Pareto only.")
    return text % {"elements": _some_of(list(names.values()), len(names))}


def _trend(analysis: LogAnalysis) -> str:
    """On the Crow-AMSAA curve, today's MTBF is that of the whole period over the shape."""
    shape = analysis.findings.trend_shape
    mtbf = analysis.system.mtbf
    if not shape or not mtbf:
        return ""
    if shape > 1:
        text = _("Failures are coming faster: the MTBF is now about %(now)s h, against %(mean)s h over the period.")
    else:
        text = _(
            "Failures are coming more slowly: the MTBF is now about %(now)s h, against %(mean)s h over the period."
        )
    return text % {"now": format_significant(mtbf / shape), "mean": format_significant(mtbf)}


def _carried_in(analysis: LogAnalysis) -> str:
    hours = analysis.findings.hours_carried_in
    if not hours:
        return ""
    text = _("Stops that began before the period add %(hours)s h but no failure, which lengthens MTTR.")
    return text % {"hours": format_significant(hours, 4)}


def _outside(analysis: LogAnalysis) -> str:
    if not analysis.outside_period:
        return ""
    text = _("Events outside the observation period, which are left out: %(count)s.")
    return text % {"count": analysis.outside_period}


def notices_of(log: Log, analysis: LogAnalysis) -> list[Notice]:
    """Those that ask for an answer come first."""
    texts = {
        "totals": _totals_set_aside(log, analysis),
        "excess_totals": _excess_totals(analysis),
        "needs_shifts": _needs_shifts(log, analysis),
        "open": _open_stops(log, analysis),
        "unknown_length": _unknown_lengths(log, analysis),
        "planned_unknown_length": _planned_unknown_lengths(log, analysis),
        "trend": _trend(analysis),
        "carried_in": _carried_in(analysis),
        "other_period": _other_period(log, analysis),
        "outside": _outside(analysis),
    }
    stale = [Notice("stale", notice.text, event_id=notice.event_id) for notice in stale_stop_notices(log, analysis)]
    return stale + [Notice(kind, text) for kind, text in texts.items() if text]


def page_notices(log: Log, analysis: LogAnalysis) -> list[Notice]:
    """As `notices_of`, but those on stops with no end are folded into one, in the place of the first."""
    notices = notices_of(log, analysis)
    without_end = [notice for notice in notices if notice.kind in _KINDS_WITHOUT_END]
    if not without_end:
        return notices
    others = [notice for notice in notices if notice not in without_end]
    others.insert(notices.index(without_end[0]), _folded(without_end, analysis))
    return others


def _folded(without_end: Sequence[Notice], analysis: LogAnalysis) -> Notice:
    if len(without_end) == 1:
        return Notice("without_end", without_end[0].text)
    findings = analysis.findings
    count = findings.open_count + findings.unknown_length_count + findings.planned_unknown_count
    text = ngettext(
        "%(count)s stop has no end, so the downtime may be wrong.",
        "%(count)s stops have no end, so the downtime may be wrong.",
        count,
    )
    return Notice("without_end", text % {"count": count}, tuple(notice.text for notice in without_end))


def _calendar_sentences(log: Log, figures: Figures) -> list[str]:
    sentences = []
    if figures.scheduled_hours != figures.observed_hours:
        hours = {
            "scheduled": format_significant(figures.scheduled_hours, 4),
            "elapsed": format_significant(figures.observed_hours, 4),
        }
        if log.shifts:
            text = _("Only scheduled hours count: %(scheduled)s h of the %(elapsed)s h that elapsed.")
        else:
            text = _("Closed dates leave %(scheduled)s h of the %(elapsed)s h that elapsed.")
        sentences.append(text % hours)
    if not log.shifts and not log.runs_all_week:
        sentences.append(_("With no shifts given, up time is scaled and stops are taken as they stand."))
    return sentences


def basis_of(log: Log, analysis: LogAnalysis) -> str:
    """The time that the figures rest on. It is empty if there is no observation period."""
    days = observed_days(analysis)
    if days is None:
        return ""
    observed = _("Observed from %(first)s to %(last)s, running %(hours)s hours a week.") % {
        "first": date_format(days.first),
        "last": date_format(days.last),
        "hours": format_significant(log.hours_per_week, 5),
    }
    overlap = _("Stops that overlap count as one stop of the system.")
    return " ".join([observed, *_calendar_sentences(log, analysis.system), overlap])
