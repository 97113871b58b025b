"""An import's life: read for a preview, confirmed, written all or nothing, and perhaps undone.

What a file means is its importer's business. An app that builds on this one registers its own.
"""

import logging
import threading
import time
from collections.abc import Iterator, Mapping, Sequence
from contextlib import closing, contextmanager, suppress
from datetime import timedelta
from typing import Any

from celery import shared_task
from django.conf import settings
from django.core.exceptions import PermissionDenied, ValidationError
from django.db import DatabaseError, InterfaceError, OperationalError, connection, transaction
from django.db.models import F, Q, QuerySet
from django.http import Http404
from django.utils import timezone, translation
from django.utils.translation import gettext as _

from fmeca.core import background
from fmeca.core.errors import Conflict
from fmeca.core.languages import current_language
from fmeca.domain import registry
from fmeca.domain.changes import Change, changing, check_open
from fmeca.domain.imports.profiles import fitting_profile, options_in_force, profile_in, teach_profile
from fmeca.domain.imports.report import ImportReport, build_report, failure_report
from fmeca.domain.permissions import Right, require
from fmeca.domain.registry import Importer, PlanT, ReadingT
from fmeca.models import Import, System, User
from fmeca.tabular.questions import OpenQuestions, Question
from fmeca.tabular.readers import check_size, is_quick

logger = logging.getLogger(__name__)
State = Import.State
_BUSY = (State.READING, State.RUNNING)
#: An option that asks for the saved profile that fits the file. Once the file is read, `profile` takes its place.
FIND_PROFILE = "find_profile"
_HEARTBEAT = timedelta(seconds=5)
_ABANDONED_AFTER = 4 * _HEARTBEAT
_MOST_ATTEMPTS = 4
_UNCONFIRMED_KEPT_FOR = timedelta(days=2)
_SECONDS_BETWEEN_PROGRESS = 0.5
#: Where the progress bar stands once the file's cells are read, and once its rows are.
_PROGRESS_AFTER_CELLS = 0.6
_PROGRESS_AFTER_ROWS = 0.7
_FILE_NAME_LENGTH = 255


def _save_progress(job: Import, progress: float) -> None:
    Import.objects.filter(pk=job.pk).update(progress=progress, touched_at=timezone.now())


def _read_file(job: Import, importer: Importer[ReadingT, PlanT], options: Mapping[str, Any]) -> ReadingT:
    last_saved = time.monotonic()

    def on_progress(share: float) -> None:
        nonlocal last_saved
        if time.monotonic() - last_saved > _SECONDS_BETWEEN_PROGRESS:
            _save_progress(job, share * _PROGRESS_AFTER_CELLS)
            last_saved = time.monotonic()

    reading = importer.read(job.system, bytes(job.content), options_in_force(options), on_progress)
    if profile := profile_in(options):
        reading.warnings[:0] = profile.layout_notes(reading.sheets)
    _save_progress(job, _PROGRESS_AFTER_ROWS)
    return reading


def _finish(job: Import, state: str, **values: object) -> None:
    """Does nothing if the job's state or options have changed since this work began."""
    unchanged_job = Import.objects.filter(pk=job.pk, state=job.state, options=job.options)
    unchanged_job.update(state=state, progress=1, touched_at=timezone.now(), **values)


def _scale_limits(system: System) -> list[tuple[str, int, int]]:
    return list(system.criteria.values_list("key", "minimum", "maximum"))


def _preview(job: Import, importer: Importer[ReadingT, PlanT]) -> None:
    options = {name: value for name, value in job.options.items() if name != FIND_PROFILE}
    reading = _read_file(job, importer, options)
    if FIND_PROFILE in job.options and (profile := fitting_profile(job.system, job.kind, reading.sheets)):
        options["profile"] = profile.to_json()
        reading = _read_file(job, importer, options)

    plan = importer.plan(job.system, reading, options_in_force(options))
    report = build_report(reading, importer.preview(reading, plan))
    _finish(job, State.PREVIEW, report=report.to_json(), options=options)


def _import(job: Import, importer: Importer[ReadingT, PlanT]) -> None:
    scales_when_read = _scale_limits(job.system)
    reading = _read_file(job, importer, job.options)
    reading.check()
    with changing(job.user, job.system_id) as change:
        if not Import.objects.filter(pk=job.pk, state=State.RUNNING).exists():
            return  # The task was delivered twice, and the other delivery has finished.
        if scales_when_read != _scale_limits(change.system):
            raise Conflict(_("The system's scales changed while the file was being read. Import it again."))
        _write(change, job, importer, reading)


def _write(change: Change, job: Import, importer: Importer[ReadingT, PlanT], reading: ReadingT) -> None:
    """Plans again under the system's lock. A plan that is not the one that was confirmed goes back to the preview."""
    plan = importer.plan(change.system, reading, options_in_force(job.options))
    report = build_report(reading, importer.preview(reading, plan))

    confirmed_digest = ImportReport.from_json(job.report).digest
    if confirmed_digest and (report.is_blocked or confirmed_digest != report.digest):
        notice = _("The system has changed since the preview. Nothing was imported: look again.")
        _finish(job, State.PREVIEW, report=report.with_notice(notice).to_json())
        return

    reading.check()
    undo_record = importer.write(change, plan)
    if confirmed_digest:
        teach_profile(change, job, report)
    if report.changes_anything:
        change.log("system.imported", job.file_name, {"added": (None, report.added), "updated": (None, report.updated)})
    _finish(job, State.DONE, report=report.to_json(), undo=undo_record.to_json(), content=b"")


@shared_task(name="fmeca.work_on_import")
def work_on_import(job_id: int) -> None:
    """It may be delivered twice, or late: only one process at a time can claim the job."""
    unclaimed = Q(attempts=0) | Q(touched_at__lt=timezone.now() - _ABANDONED_AFTER)
    claimable = Import.objects.filter(unclaimed, pk=job_id, state__in=_BUSY)
    if not claimable.update(attempts=F("attempts") + 1, touched_at=timezone.now()):
        return
    job = Import.objects.select_related("system", "user").get(pk=job_id)
    with translation.override(job.language or settings.LANGUAGE_CODE), _heartbeat(job):
        _attempt(job)


@contextmanager
def _heartbeat(job: Import) -> Iterator[None]:
    """Tells the sweep that this process is alive, even while it is inside one long transaction."""
    done = threading.Event()

    def beat() -> None:
        while not done.wait(_HEARTBEAT.total_seconds()):
            with suppress(DatabaseError), closing(connection):
                Import.objects.filter(pk=job.pk, state=job.state).update(touched_at=timezone.now())

    threading.Thread(target=beat, daemon=True).start()
    try:
        yield
    finally:
        done.set()


def _attempt(job: Import) -> None:
    try:
        if job.attempts > _MOST_ATTEMPTS:
            raise Conflict(_("The server stopped several times during this import. Nothing was imported."))
        work = _preview if job.state == State.READING else _import
        work(job, registry.importer_for(job.kind))
    except (OperationalError, InterfaceError):
        raise  # The database is away. The sweep will try again.
    except OpenQuestions as error:
        _fail(job, error.problems, error.questions)
    except ValidationError as error:
        _fail(job, error.messages)
    except (Conflict, PermissionDenied, Http404) as error:
        _fail(job, [str(error) or _("Only a facilitator of this system can do that.")])
    except Exception:
        logger.exception("The import %s failed.", job.pk)
        _fail(job, [_("The fault is ours, and the server has logged it. Nothing was imported.")])


def _fail(job: Import, problems: Sequence[str], questions: Sequence[Question] = ()) -> None:
    _finish(job, State.FAILED, report=failure_report(problems, questions).to_json(), content=b"")


@shared_task(name="fmeca.sweep_imports")
def sweep_imports() -> None:
    """Restarts what a dead process left, and forgets files that nobody confirmed."""
    now = timezone.now()
    abandoned = Import.objects.filter(state__in=_BUSY, touched_at__lt=now - _ABANDONED_AFTER)
    for pk in list(abandoned.values_list("pk", flat=True)):
        background.start(work_on_import, pk)
    unconfirmed = Import.objects.filter(state__in=[State.PREVIEW, State.FAILED])
    unconfirmed.filter(touched_at__lt=now - _UNCONFIRMED_KEPT_FOR).delete()


def _run_or_queue(job: Import) -> Import:
    """Gives the job as it stands afterwards."""
    if is_quick(bytes(job.content)):
        work_on_import(job.pk)
    else:
        transaction.on_commit(lambda: background.start(work_on_import, job.pk))
    return Import.objects.get(pk=job.pk)


def start(
    *, actor: User, system: System, kind: str, name: str, content: bytes, options: Mapping[str, object], preview: bool
) -> Import:
    """A small file is finished when this returns. A large one goes on in a task."""
    require(actor, system, Right.FACILITATE)
    check_open(system)
    check_size(len(content))
    printable_name = "".join(filter(str.isprintable, name))
    job = Import.objects.create(
        system=system,
        user=actor,
        kind=kind,
        file_name=printable_name[-_FILE_NAME_LENGTH:],
        content=content,
        options=options,
        state=State.READING if preview else State.RUNNING,
        language=current_language(),
    )
    return _run_or_queue(job)


def confirm(*, actor: User, job: Import) -> Import:
    """Imports what the preview showed."""
    require(actor, job.system, Right.FACILITATE)
    if errors := ImportReport.from_json(job.report).errors:
        raise ValidationError(list(errors))
    return _resume(actor, job, state=State.RUNNING)


def preview_again(*, actor: User, job: Import, options: Mapping[str, object]) -> Import:
    """Reads the file again, with other options."""
    require(actor, job.system, Right.FACILITATE)
    return _resume(actor, job, state=State.READING, options=options, language=current_language())


def _resume(actor: User, job: Import, **values: object) -> Import:
    waiting = Import.objects.filter(pk=job.pk, state=State.PREVIEW, options=job.options)
    if not waiting.update(user=actor, progress=0, attempts=0, touched_at=timezone.now(), **values):
        raise Conflict(_("This import is no longer waiting to be confirmed."))
    return _run_or_queue(Import.objects.get(pk=job.pk))


def earlier_imports(system: System, kind: str) -> QuerySet[Import]:
    """Newest first, without those that failed."""
    imports = Import.objects.filter(system=system, kind=kind).exclude(state=State.FAILED)
    return imports.select_related("user").defer("report")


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
