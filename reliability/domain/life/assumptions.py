"""What a life analysis takes for granted, in a few words each."""

from collections.abc import Iterator

from django.utils.formats import date_format
from django.utils.translation import gettext as _

from fmeca.core.formatting import format_significant
from reliability.domain.life.data import LifeData
from reliability.domain.life.dated_log import DatedLog
from reliability.maths.lives import ModeKey
from reliability.models import Log


def assumptions_of(log: Log, data: LifeData, mode: ModeKey | None) -> list[str]:
    if data.listed:
        return [_("each listed time is a life from new"), _("their order is not known, so they cannot show a trend")]
    if data.dated is None:
        return []
    return [_units(data.dated), _age_at_start(data), *_renewals(data.dated, mode), _running_time(log)]


def _units(dated: DatedLog) -> str:
    quantity = dated.observation.quantity
    if quantity == 1:
        return _("one unit")
    return _("%(count)s identical units") % {"count": quantity}


def _age_at_start(data: LifeData) -> str:
    assert data.dated
    observation = data.dated.observation
    first, last = observation.span
    if data.element.in_service_since and observation.in_service is not None and first <= observation.in_service < last:
        return _("new on %(date)s") % {"date": date_format(data.element.in_service_since)}
    return _("of unknown age when the log begins")


def _renewals(dated: DatedLog, mode: ModeKey | None) -> Iterator[str]:
    if dated.repair_renews_element:
        yield _("a repair replaces the whole element")
    elif len(dated.failures_by_mode) > 1:
        yield _("a repair renews only what failed")
    else:
        yield _("each repair starts a new life")

    if dated.renewals_cover_all_units and dated.unplaced_renewals(dated.rules(mode)):
        yield _("a planned renewal with no position renews every unit")

    if not dated.unsaid_work(mode):
        return
    if dated.planned_work_renews is None:
        yield _("nobody has said whether planned work renews it")
    elif dated.planned_work_renews:
        yield _("planned work renews it")
    else:
        yield _("planned work does not renew it")


def _running_time(log: Log) -> str:
    hours = {"hours": format_significant(log.hours_per_week, 4)}
    if log.shifts:
        return _("it ages during shifts, %(hours)s h a week") % hours
    return _("it ages %(hours)s h a week") % hours
