from celery import shared_task
from django.db.models import F

from fmeca.core import background
from fmeca.domain.scoring import store
from fmeca.models import System

#: Up to this many rows are scored within the request, so that the next page already shows them.
_QUICK_ROWS = 300


@shared_task(name="fmeca.score_system")
def score_system(system_id: int) -> None:
    store.refresh_scores(system_id)


@shared_task(name="fmeca.sweep")
def sweep() -> None:
    """Redoes whatever a lost message or a killed process left stale."""
    for system_id in System.objects.filter(scored_revision__lt=F("rated_revision")).values_list("pk", flat=True):
        background.start(score_system, system_id)


def schedule_scoring(system_id: int) -> None:
    waiting = store.modes_to_score(System.objects.get(pk=system_id))
    is_quick = waiting[: _QUICK_ROWS + 1].count() <= _QUICK_ROWS
    background.start(score_system, system_id, quick=is_quick)
