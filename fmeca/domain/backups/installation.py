"""Backing up the whole installation, and restoring it."""

from pathlib import Path

from django.apps import apps
from django.conf import settings
from django.contrib.sessions.models import Session
from django.core.exceptions import ValidationError
from django.core.management.color import no_style
from django.db import DataError, IntegrityError, OperationalError, connection, transaction
from django.db.migrations.recorder import MigrationRecorder
from django.db.models import Model

from fmeca.domain.backups import archive
from fmeca.domain.backups.archive import Archive
from fmeca.domain.backups.database import (
    consistent_read,
    insert,
    known_migrations,
    lock_tables,
    models_at,
    of_stored_apps,
    table_of,
)
from fmeca.domain.backups.files import atomic_write
from fmeca.models import System, User
from fuzzy.apps import store_builtins

_LOCK_ATTEMPTS = 5


def database_name() -> str:
    return f"the {connection.display_name} database {connection.settings_dict['NAME']}"


def holds_data() -> bool:
    return User.objects.exists() or System.objects.exists()


def may_overwrite(path: Path) -> bool:
    """A backup may replace an empty file or an earlier backup, and nothing else."""
    if not path.exists():
        return True
    if not path.is_file():
        return False
    with path.open("rb") as file:
        if path.stat().st_size == 0:
            return True
        try:
            return Archive(file).kind == archive.INSTALLATION
        except ValidationError:
            return False


def back_up(path: Path) -> dict[str, int]:
    """Gives the number of rows in each table, by the model's label.

    It reads the tables as they are, without migrating, so it is safe to run just before an upgrade or just after one.
    """
    applied = of_stored_apps(MigrationRecorder(connection).applied_migrations())
    if applied - known_migrations():
        raise archive.later_release_error()
    models = models_at(applied)

    users_and_systems = [model for model in models if model._meta.label in ("fmeca.User", "fmeca.System")]
    if not any(model._base_manager.exists() for model in users_and_systems):
        raise ValidationError(
            f"There is nothing to back up: {database_name()} is empty. Check FMECA_DATA_DIR and DATABASE_URL."
        )

    with atomic_write(path) as draft, draft.open("wb") as file, consistent_read(models):
        tables = (table_of(model._base_manager.all()) for model in models)
        return archive.write(file, archive.INSTALLATION, applied, tables)


def _lock_exclusively(models: list[type[Model]]) -> None:
    """It tries again after a deadlock with a request that held some of the tables."""
    for attempt in range(1, _LOCK_ATTEMPTS + 1):
        try:
            with transaction.atomic():
                lock_tables(models, "ACCESS EXCLUSIVE")
            return
        except OperationalError:
            if attempt == _LOCK_ATTEMPTS:
                raise


def _execute(statements: list[str]) -> None:
    with connection.cursor() as cursor:
        for statement in statements:
            cursor.execute(statement)


def _empty(models: list[type[Model]]) -> None:
    _lock_exclusively(models)
    tables = [model._meta.db_table for model in models]
    _execute(connection.ops.sql_flush(no_style(), tables))


def restore(backup: Archive) -> None:
    """In one transaction. It signs everybody out, since an account's id may now be somebody else's."""
    models = [model for label in settings.STORED_APPS for model in apps.get_app_config(label).get_models()]
    try:
        with transaction.atomic():
            _empty([*models, Session])
            for model in models:
                insert(model, backup.rows(model))
            # Checked before the sequences move, which a rollback would not undo.
            connection.check_constraints()
            _execute(connection.ops.sequence_reset_sql(no_style(), models))
            store_builtins(connection.alias)
    except (DataError, IntegrityError) as error:
        raise ValidationError(f"The backup does not fit the database, so nothing was changed: {error}") from error
    _execute(["ANALYZE"])
