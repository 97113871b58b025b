"""What a load balancer and a monitor ask. Neither needs a token, so neither names anything."""

from dataclasses import asdict, dataclass

import redis
from django.conf import settings
from django.contrib.auth.decorators import login_not_required
from django.db import Error as DatabaseError
from django.db.models import Min
from django.http import HttpRequest, JsonResponse
from django.utils import timezone
from django.views.decorators.http import require_safe

from fmeca.models import System

#: The sweep runs every 15 seconds, and the largest system is scored in about a minute.
LATE_SECONDS = 300


def _broker() -> str:
    if not settings.REDIS_URL:
        return "not used"
    try:
        with redis.Redis.from_url(settings.REDIS_URL, socket_connect_timeout=1, socket_timeout=1, retry=None) as client:
            client.ping()
    except redis.RedisError:
        return "unavailable"
    return "ok"


@dataclass(frozen=True)
class _Report:
    status: str
    database: str
    broker: str
    oldest_stale_score_seconds: float | None


def _report() -> _Report:
    try:
        stale_since = System.objects.aggregate(since=Min("stale_since"))["since"]
    except DatabaseError:
        return _Report("database unavailable", "unavailable", _broker(), None)
    broker = _broker()
    seconds = round((timezone.now() - stale_since).total_seconds(), 1) if stale_since else None
    if broker == "unavailable":
        status = "broker unavailable"
    elif seconds and seconds > LATE_SECONDS:
        status = "scores late"
    else:
        status = "ok"
    return _Report(status, "ok", broker, seconds)


@login_not_required
@require_safe
def health(request: HttpRequest) -> JsonResponse:
    """200 while this process can show pages and save work, which it does without the broker too."""
    report = _report()
    return JsonResponse(asdict(report), status=200 if report.database == "ok" else 503)


@login_not_required
@require_safe
def readiness(request: HttpRequest) -> JsonResponse:
    """200 only while scores are being kept up to date as well."""
    report = _report()
    return JsonResponse(asdict(report), status=200 if report.status == "ok" else 503)
