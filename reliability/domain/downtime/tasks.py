from celery import shared_task
from django.db.models import F

from fmeca.core import background
from reliability.domain.downtime.analysis import analyse_log
from reliability.models import Event, Log

#: Up to this many events are analysed within the request, so that the next page already shows them.
_QUICK_EVENTS = 3000


@shared_task(name="reliability.analyse")
def analyse(system_id: int) -> None:
    """Brings a stale analysis up to date. It is safe to repeat or to run out of order."""
    log = Log.objects.defer("analysis").select_related("system").filter(system=system_id).first()
    if log is None or not log.stale:
        return
    analysis = analyse_log(log)

    # Meanwhile a newer analysis may have been stored, or a restore may have replaced the log.
    still_stale = Log.objects.filter(
        system=system_id, system__stamp=log.system.stamp, analysed_revision__lt=log.changed_revision
    )
    still_stale.update(analysis=analysis.to_json(), analysed_revision=log.changed_revision)


@shared_task(name="reliability.sweep")
def sweep() -> None:
    """Makes up for the analyses whose task was lost."""
    for system_id in Log.objects.filter(analysed_revision__lt=F("changed_revision")).values_list("pk", flat=True):
        background.start(analyse, system_id)


def schedule_analysis(system_id: int) -> None:
    # The slice spares counting the whole of a long log.
    event_count = Event.objects.filter(system=system_id).order_by()[: _QUICK_EVENTS + 1].count()
    background.start(analyse, system_id, quick=event_count <= _QUICK_EVENTS)
