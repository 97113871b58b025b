"""Backing up the whole installation, restoring it, and bringing its database up to date."""

import os
import sqlite3
import tempfile
from collections.abc import Iterator
from contextlib import closing, contextmanager
from pathlib import Path

from django.apps import apps
from django.conf import settings
from django.contrib.sessions.models import Session
from django.core.exceptions import ValidationError
from django.core.management import call_command
from django.core.management.color import no_style
from django.db import DataError, IntegrityError, OperationalError, connection, transaction
from django.db.migrations.executor import MigrationExecutor
from django.db.migrations.recorder import MigrationRecorder
from django.db.models import Model
from django.utils import timezone

from fmeca.domain.backups import archive
from fmeca.domain.backups.archive import Archive
from fmeca.domain.backups.database import insert, known_migrations, lock, models_at, one_moment, ours, table_of
from fmeca.models import System, User
from fuzzy.apps import store_builtins

_SETTING_UP = 0x464D454341  # any number that no other program locks on


@contextmanager
def setting_up() -> Iterator[None]:
    """Web processes that start together take turns."""
    if connection.vendor != "postgresql":
        yield
        return
    with connection.cursor() as cursor:
        cursor.execute("SELECT pg_advisory_lock(%s)", [_SETTING_UP])
        try:
            yield
        finally:
            cursor.execute("SELECT pg_advisory_unlock(%s)", [_SETTING_UP])


@contextmanager
def _appearing_whole(path: Path) -> Iterator[Path]:
    """A draft that only its owner can read. It takes the file's place once it is complete and on the disk."""
    handle, name = tempfile.mkstemp(dir=path.parent, prefix=f".{path.name}.")
    os.close(handle)
    draft = Path(name)
    try:
        yield draft
        with draft.open("r+b") as file:
            os.fsync(file.fileno())
        draft.replace(path)
    finally:
        draft.unlink(missing_ok=True)


def dated(name: str, extension: str) -> Path:
    settings.DATA_DIR.mkdir(parents=True, exist_ok=True, mode=0o700)
    return Path(settings.DATA_DIR / f"{name}-{timezone.localtime():%Y-%m-%d-%H%M%S}.{extension}")


def migrate() -> Path | None:
    """Gives the copy of the SQLite file as it was before, if one was needed."""
    with setting_up():
        executor, copy = MigrationExecutor(connection), None
        applied = ours(executor.loader.applied_migrations)
        if applied - known_migrations():
            raise archive.from_a_later_release()
        if not executor.migration_plan(executor.loader.graph.leaf_nodes()):
            return None
        if applied and connection.vendor == "sqlite":
            copy = dated("before-upgrade", "sqlite3")
            with _appearing_whole(copy) as draft, closing(sqlite3.connect(draft)) as target:
                connection.connection.backup(target)
        call_command("migrate", interactive=False, verbosity=0)
        return copy


def back_up(path: Path) -> dict[str, int]:
    """It does not migrate, so that it is safe to run just before an upgrade, or just after one."""
    applied = ours(MigrationRecorder(connection).applied_migrations())
    if applied - known_migrations():
        raise archive.from_a_later_release()
    models = models_at(applied)
    signs = [model for model in models if model._meta.label in ("fmeca.User", "fmeca.System")]
    if not any(model._base_manager.exists() for model in signs):
        raise ValidationError(
            f"There is nothing to back up: {database_name()} is empty. Check FMECA_DATA_DIR and DATABASE_URL."
        )
    with _appearing_whole(path) as draft, draft.open("wb") as file, one_moment(models):
        return archive.write(file, archive.INSTALLATION, applied, (table_of(m._base_manager.all()) for m in models))


def database_name() -> str:
    return f"the {connection.display_name} database {connection.settings_dict['NAME']}"


def holds_data() -> bool:
    return User.objects.exists() or System.objects.exists()


def _take_over(models: list[type[Model]], attempts: int = 5) -> None:
    try:
        with transaction.atomic():
            lock(models, "ACCESS EXCLUSIVE")
    except OperationalError:  # a deadlock with a request that held some of them
        if attempts == 1:
            raise
        _take_over(models, attempts - 1)


def restore(backup: Archive) -> None:
    """In one transaction. It signs everybody out, since an account's id may now be somebody else's."""
    models = [model for label in settings.STORED_APPS for model in apps.get_app_config(label).get_models()]
    try:
        with transaction.atomic(), connection.cursor() as cursor:
            _take_over(emptied := list[type[Model]]([*models, Session]))
            for statement in connection.ops.sql_flush(no_style(), [m._meta.db_table for m in emptied]):
                cursor.execute(statement)
            for model in models:
                insert(model, backup.rows(model))
            # Before the sequences move, which a rollback would not undo.
            connection.check_constraints()
            for statement in connection.ops.sequence_reset_sql(no_style(), models):
                cursor.execute(statement)
            store_builtins(connection.alias)
    except (DataError, IntegrityError) as error:
        raise ValidationError(f"The backup does not fit the database, so nothing was changed: {error}") from error
    with connection.cursor() as cursor:
        cursor.execute("ANALYZE")
