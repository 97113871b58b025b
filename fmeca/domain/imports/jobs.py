"""An import's life: read for a preview, confirmed, written all or nothing, and perhaps undone.

What a file means is its importer's business. An app that builds on this one registers its own.
"""

import hashlib
import json
import logging
import threading
import time
from collections.abc import Iterator
from contextlib import closing, contextmanager, suppress
from dataclasses import asdict
from datetime import timedelta
from typing import Any

from celery import shared_task
from django.conf import settings
from django.core.exceptions import PermissionDenied, ValidationError
from django.db import DatabaseError, InterfaceError, OperationalError, connection, transaction
from django.db.models import F, Q
from django.http import Http404
from django.utils import timezone, translation
from django.utils.translation import gettext as _

from fmeca.core import background
from fmeca.core.errors import Conflict
from fmeca.core.languages import current_language
from fmeca.domain import registry
from fmeca.domain.changes import changing, check_open
from fmeca.domain.permissions import Right, require
from fmeca.domain.registry import Importer
from fmeca.models import Import, System, User
from fmeca.tabular.readers import check_size
from fmeca.tabular.reading import Reading, first_messages

logger = logging.getLogger(__name__)
State = Import.State
#: A file up to this size is dealt with inside the request.
_QUICK_BYTES = 256 * 1024
_PULSE = timedelta(seconds=5)
_ABANDONED = 4 * _PULSE
_ATTEMPTS = 4
_KEPT = timedelta(days=2)
_ROWS_SHOWN = 100


def _report(importer: Importer, reading: Reading, plan: Any) -> dict[str, Any]:
    report = importer.describe(reading, plan)
    notes: dict[tuple[str, int], list[str]] = {}
    for note in (*reading.errors, *reading.warnings):
        notes.setdefault((note.sheet, note.row), []).append(note.text)
    headings, rows = report.pop("table")
    lines = [
        {"sheet": s, "row": n, "cells": cells, "notes": notes.get((s, n)) or notes.get(("", n), [])}
        for s, n, cells in rows
    ]
    # The first rows, and any later one that has something said about it.
    shown = [line for number, line in enumerate(lines) if number < _ROWS_SHOWN // 2 or line["notes"]][:_ROWS_SHOWN]
    differences = report.pop("differences")
    return report | {
        "sheets": [asdict(sheet) for sheet in reading.sheets],
        "errors": first_messages(reading.errors, 30),
        "warnings": first_messages(reading.warnings),
        "general_warnings": [str(note) for note in reading.warnings if not note.row],
        "row_warnings": sum(bool(note.row) for note in reading.warnings),
        "skipped": first_messages(reading.skipped),
        "headings": headings,
        "rows": shown,
        "row_count": len(lines),
        "differences": differences[:300],
        "difference_count": len(differences),
        "digest": hashlib.sha256(json.dumps([report["added"], differences], default=str).encode()).hexdigest(),
    }


def _read(job: Import) -> Any:
    last = time.monotonic()

    def progress(share: float) -> None:
        nonlocal last
        if time.monotonic() - last > 0.5:
            Import.objects.filter(pk=job.pk).update(progress=share * 0.6, touched_at=timezone.now())
            last = time.monotonic()

    reading = registry.importer_for(job.kind).read(job.system, bytes(job.content), job.options, progress)
    Import.objects.filter(pk=job.pk).update(progress=0.7, touched_at=timezone.now())
    return reading


def _finish(job: Import, state: str, **values: Any) -> None:
    """Only if the job is still waiting for this: its options may have been changed meanwhile."""
    same = Import.objects.filter(pk=job.pk, state=job.state, options=job.options)
    same.update(state=state, progress=1, touched_at=timezone.now(), **values)


def _work(job: Import) -> None:
    importer, scales = (
        registry.importer_for(job.kind),
        list(job.system.criteria.values_list("key", "minimum", "maximum")),
    )
    reading = _read(job)
    if job.state == State.READING:
        _finish(job, State.PREVIEW, report=_report(importer, reading, importer.plan(job.system, reading, job.options)))
        return
    reading.check()
    with changing(job.user, job.system_id) as change:
        if not Import.objects.filter(pk=job.pk, state=State.RUNNING).exists():
            return  # delivered twice
        if scales != list(change.system.criteria.values_list("key", "minimum", "maximum")):
            raise Conflict(_("The system's scales changed while the file was being read. Import it again."))
        plan = importer.plan(change.system, reading, job.options)
        reading.check()
        report = _report(importer, reading, plan)
        if job.report.get("digest", report["digest"]) != report["digest"]:
            report["general_warnings"].insert(
                0, _("The system has changed since the preview. Nothing was imported: look again.")
            )
            _finish(job, State.PREVIEW, report=report)
            return
        undo = importer.write(change, plan)
        if report["added"] or report["updated"]:
            change.log("system.imported", job.file_name, {name: (None, report[name]) for name in ("added", "updated")})
        _finish(job, State.DONE, report=report, undo=undo, content=b"")


@shared_task(name="fmeca.work_on_import")
def work_on_import(job_id: int) -> None:
    """It may be delivered twice, or late: only one process at a time can claim the job."""
    busy = Import.objects.filter(pk=job_id, state__in=[State.READING, State.RUNNING])
    free = busy.filter(Q(attempts=0) | Q(touched_at__lt=timezone.now() - _ABANDONED))
    if not free.update(attempts=F("attempts") + 1, touched_at=timezone.now()):
        return
    job = Import.objects.select_related("system", "user").get(pk=job_id)
    with translation.override(job.language or settings.LANGUAGE_CODE), _pulse(job):
        _attempt(job)


@contextmanager
def _pulse(job: Import) -> Iterator[None]:
    """Tells the sweep that this process is alive, even while it is inside one long transaction."""
    done = threading.Event()

    def beat() -> None:
        while not done.wait(_PULSE.total_seconds()):
            with suppress(DatabaseError), closing(connection):
                Import.objects.filter(pk=job.pk, state=job.state).update(touched_at=timezone.now())

    threading.Thread(target=beat, daemon=True).start()
    try:
        yield
    finally:
        done.set()


def _attempt(job: Import) -> None:
    try:
        if job.attempts > _ATTEMPTS:
            raise Conflict(_("The server stopped several times during this import. Nothing was imported."))
        _work(job)
    except (OperationalError, InterfaceError):
        raise  # the database is away. The sweep will try again.
    except Exception as error:
        if isinstance(error, ValidationError):
            errors = error.messages
        elif isinstance(error, Conflict | PermissionDenied | Http404):
            errors = [str(error) or _("Only a facilitator of this system can do that.")]
        else:
            logger.exception("The import %s failed.", job.pk)
            errors = [_("The fault is ours, and the server has logged it. Nothing was imported.")]
        _finish(job, State.FAILED, report={"errors": errors}, content=b"")


@shared_task(name="fmeca.sweep_imports")
def sweep_imports() -> None:
    """Restarts what a dead process left, and forgets files that nobody confirmed."""
    now = timezone.now()
    abandoned = Import.objects.filter(state__in=[State.READING, State.RUNNING], touched_at__lt=now - _ABANDONED)
    for pk in list(abandoned.values_list("pk", flat=True)):
        background.start(work_on_import, pk)
    Import.objects.filter(state__in=[State.PREVIEW, State.FAILED], touched_at__lt=now - _KEPT).delete()


def _set_going(job: Import) -> Import:
    if len(job.content) <= _QUICK_BYTES:
        work_on_import(job.pk)
    else:
        transaction.on_commit(lambda: background.start(work_on_import, job.pk))
    return Import.objects.get(pk=job.pk)


def start(
    *, actor: User, system: System, kind: str, name: str, content: bytes, options: dict[str, Any], preview: bool
) -> Import:
    """A small file is done with when this returns. A large one goes on in a task."""
    require(actor, system, Right.FACILITATE)
    check_open(system)
    check_size(len(content))
    state = State.READING if preview else State.RUNNING
    name = "".join(filter(str.isprintable, name))[-255:]
    return _set_going(
        Import.objects.create(
            system=system,
            user=actor,
            kind=kind,
            file_name=name,
            content=content,
            options=options,
            state=state,
            language=current_language(),
        )
    )


def carry_on(*, actor: User, job: Import, options: dict[str, Any] | None = None) -> Import:
    """Confirms what the preview showed. With other options than it had, previews again instead."""
    require(actor, job.system, Right.FACILITATE)
    again = options is not None and options != job.options
    if not again and job.report.get("errors"):
        raise ValidationError(job.report["errors"])
    values = (
        {"state": State.READING, "options": options, "language": current_language()}
        if again
        else {"state": State.RUNNING}
    )
    waiting = Import.objects.filter(pk=job.pk, state=State.PREVIEW, options=job.options)
    if not waiting.update(user=actor, progress=0, attempts=0, touched_at=timezone.now(), **values):
        raise Conflict(_("This import is no longer waiting to be confirmed."))
    return _set_going(Import.objects.get(pk=job.pk))


def undo(*, actor: User, job: Import) -> None:
    with changing(actor, job.system_id) as change:
        job = change.fresh(job)
        if job.state != State.DONE:
            raise Conflict(_("Only an import that is done can be undone."))
        change.reason = _("The import of %(name)s was undone.") % {"name": job.file_name}
        registry.importer_for(job.kind).undo(change, job)
        change.log("system.import_undone", job.file_name)
        job.state = State.UNDONE
        job.save(update_fields=["state"])
