"""Hands a Celery task to the workers or, without a broker, runs it inside this process.

A task that is lost on the way does no harm: what it had to do is in the database, and the sweep finds it.
"""

import logging
import threading
from concurrent.futures import ThreadPoolExecutor
from typing import Any

from celery import Task
from celery.signals import task_prerun
from django.conf import settings
from django.db import connection
from kombu.exceptions import OperationalError as BrokerError

from fmeca.core.logs import request_id

logger = logging.getLogger(__name__)

_thread = ThreadPoolExecutor(max_workers=1, thread_name_prefix="fmeca-tasks")
_waiting: set[tuple[str, tuple[int, ...]]] = set()
_lock = threading.Lock()


def start(task: "Task[Any, Any]", *args: int, quick: bool = False) -> None:
    """Never waits for the broker. With no broker, a quick task is done by the time this returns."""
    if quick and not settings.REDIS_URL:
        _deliver(task, args)
        return
    with _lock:
        if (task.name, args) in _waiting:
            return
        _waiting.add((task.name, args))
    _thread.submit(_deliver_later, task, args, request_id.get())


def wait_until_idle() -> None:
    """Returns when this process has no task left to run or hand on, those that tasks start included."""
    is_busy = True
    while is_busy:
        # There is one thread, so while it answers, no task is running.
        is_busy = _thread.submit(_has_tasks_waiting).result()


def _has_tasks_waiting() -> bool:
    with _lock:
        return bool(_waiting)


def _deliver_later(task: "Task[Any, Any]", args: tuple[int, ...], asked_by: str) -> None:
    request_id.set(asked_by)
    with _lock:
        _waiting.discard((task.name, args))
    try:
        _deliver(task, args)
    finally:
        connection.close()


def _deliver(task: "Task[Any, Any]", args: tuple[int, ...]) -> None:
    try:
        if settings.REDIS_URL:
            task.apply_async(args, headers={"request_id": request_id.get()})
        else:
            task(*args)
    except BrokerError as error:
        logger.error("The task %s%s did not go through: %s. The sweep will try again.", task.name, args, error)
    except Exception:
        logger.exception("The task %s%s did not go through. The sweep will try again.", task.name, args)


@task_prerun.connect
def _log_under_the_request(task: "Task[Any, Any]", **details: Any) -> None:
    request_id.set(task.request.get("request_id") or "-")
