"""Bringing the installation's database up to date, after making a copy of it."""

import sqlite3
from collections.abc import Iterator
from contextlib import closing, contextmanager
from pathlib import Path

from django.core.management import call_command
from django.db import connection
from django.db.migrations.executor import MigrationExecutor

from fmeca.domain.backups.archive import later_release_error
from fmeca.domain.backups.database import known_migrations, of_stored_apps
from fmeca.domain.backups.files import atomic_write, timestamped_path

#: "FMECA" in ASCII. Any number will do that no other program locks on.
_SETUP_LOCK_ID = 0x464D454341


@contextmanager
def setup_lock() -> Iterator[None]:
    """Makes web processes that start together on PostgreSQL take turns."""
    if connection.vendor != "postgresql":
        yield
        return
    with connection.cursor() as cursor:
        cursor.execute("SELECT pg_advisory_lock(%s)", [_SETUP_LOCK_ID])
        try:
            yield
        finally:
            cursor.execute("SELECT pg_advisory_unlock(%s)", [_SETUP_LOCK_ID])


def _copy_sqlite_file() -> Path:
    path = timestamped_path("before-upgrade", "sqlite3")
    with atomic_write(path) as draft, closing(sqlite3.connect(draft)) as target:
        connection.connection.backup(target)
    return path


def migrate() -> Path | None:
    """Runs any pending migrations. Gives the copy of the SQLite file as it was before, if one was needed."""
    with setup_lock():
        executor = MigrationExecutor(connection)
        applied = of_stored_apps(executor.loader.applied_migrations)
        if applied - known_migrations():
            raise later_release_error()
        pending = executor.migration_plan(executor.loader.graph.leaf_nodes())
        if not pending:
            return None

        copy = None
        if applied and connection.vendor == "sqlite":
            copy = _copy_sqlite_file()
        call_command("migrate", interactive=False, verbosity=0)
        return copy
