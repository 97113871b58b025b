from datetime import timedelta

from django.test import Client
from django.utils import timezone

from benchmarks.installation import free_port
from fmeca.core import background
from fmeca.domain.scoring.tasks import score_system
from fmeca.models import System
from tests.support import sod


def probes():
    health, readiness = Client().get("/healthz"), Client().get("/readyz")
    assert health.json()["status"] == readiness.json()["status"]
    return health.status_code, readiness.status_code, health.json()


def test_the_probes_follow_the_oldest_stale_score(facilitator, system, mode, monkeypatch):
    well = {"status": "ok", "database": "ok", "broker": "not used", "oldest_stale_score_seconds": None}
    assert probes() == (200, 200, well)
    monkeypatch.setattr(background, "start", lambda *args, **options: None)
    facilitator.edit(f"failure-modes/{mode.pk}/", **sod(2, 2, 2))
    assert probes()[:2] == (200, 200)
    System.objects.update(stale_since=timezone.now() - timedelta(seconds=400))
    facilitator.edit(f"failure-modes/{mode.pk}/", **sod(3, 3, 3))
    health, readiness, report = probes()
    assert (health, readiness, report["status"]) == (200, 503, "scores late")
    assert report["oldest_stale_score_seconds"] >= 400
    score_system(system.pk)
    assert probes() == (200, 200, well)


def test_a_missing_broker_is_not_ready_but_alive(transactional_db, settings):
    settings.REDIS_URL = f"redis://127.0.0.1:{free_port()}/0"
    health, readiness, report = probes()
    assert (health, readiness, report["broker"]) == (200, 503, "unavailable")
