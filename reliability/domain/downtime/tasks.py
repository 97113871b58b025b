from celery import shared_task
from django.db.models import F

from fmeca.core import background
from reliability.domain.downtime.analysis import analyse_log
from reliability.models import Event, Log

#: Up to this many events are analysed within the request, so that the next page already shows them.
_QUICK_EVENTS = 3000


@shared_task(name="reliability.analyse")
def analyse(system_id: int) -> None:
    """It may be repeated, reordered or lost."""
    log = Log.objects.defer("analysis").select_related("system").filter(system=system_id).first()
    if log and log.stale:
        same = Log.objects.filter(system=system_id, system__stamp=log.system.stamp)
        older = same.filter(analysed_revision__lt=log.changed_revision)
        older.update(analysis=analyse_log(log), analysed_revision=log.changed_revision)


@shared_task(name="reliability.sweep")
def sweep() -> None:
    for system_id in Log.objects.filter(analysed_revision__lt=F("changed_revision")).values_list("pk", flat=True):
        background.start(analyse, system_id)


def schedule_analysis(system_id: int) -> None:
    events = Event.objects.filter(system=system_id).order_by()[: _QUICK_EVENTS + 1]
    background.start(analyse, system_id, quick=events.count() <= _QUICK_EVENTS)
