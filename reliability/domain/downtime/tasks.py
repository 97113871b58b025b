from datetime import datetime, timedelta

from celery import shared_task
from django.db.models import F, Q

from fmeca.core import background
from reliability.domain.downtime.analysis import analyse_log
from reliability.domain.period import follows_the_clock, this_minute
from reliability.models import Event, Log

#: Up to this many events are analysed within the request, so that the next page already shows them.
_QUICK_EVENTS = 3000
#: Figures that time alone changes, such as those of an open stop, are redone when they are this old.
_KEPT_FOR = timedelta(hours=1)


def _is_due(now: datetime) -> Q:
    return Q(analysed_revision__lt=F("changed_revision")) | Q(analysed_as_of__lte=now - _KEPT_FOR)


@shared_task(name="reliability.analyse")
def analyse(system_id: int) -> None:
    """Brings a stale analysis up to date. It is safe to repeat or to run out of order."""
    now = this_minute()
    log = Log.objects.defer("analysis").select_related("system").filter(_is_due(now), system=system_id).first()
    if log is None:
        return
    analysis = analyse_log(log, now)
    as_of = now if follows_the_clock(log, now) else None

    # Meanwhile a newer analysis may have been stored, or a restore may have replaced the log.
    still_due = Log.objects.filter(
        _is_due(now), system=system_id, system__stamp=log.system.stamp, analysed_revision__lte=log.changed_revision
    )
    still_due.update(analysis=analysis.to_json(), analysed_revision=log.changed_revision, analysed_as_of=as_of)


@shared_task(name="reliability.sweep")
def sweep() -> None:
    """Makes up for the analyses whose task was lost, and redoes those that time has overtaken."""
    for system_id in Log.objects.filter(_is_due(this_minute())).values_list("pk", flat=True):
        background.start(analyse, system_id)


def schedule_analysis(system_id: int) -> None:
    # The slice spares counting the whole of a long log.
    event_count = Event.objects.filter(system=system_id).order_by()[: _QUICK_EVENTS + 1].count()
    background.start(analyse, system_id, quick=event_count <= _QUICK_EVENTS)
