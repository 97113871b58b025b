"""A file from an earlier release goes through the same migrations as that release's database would."""

import tempfile
from collections.abc import Iterator
from contextlib import closing, contextmanager
from pathlib import Path
from typing import IO

from django.core.exceptions import ValidationError
from django.db import connections, transaction
from django.db.backends.base.base import BaseDatabaseWrapper
from django.db.migrations.executor import MigrationExecutor
from django.db.utils import ConnectionHandler
from django.utils.translation import gettext as _

from fmeca.domain.backups import archive
from fmeca.domain.backups.archive import Archive
from fmeca.domain.backups.database import Migrations, insert, known_migrations, models_at, table_of

_ALIAS = "upgrading"


@contextmanager
def _scratch_database(folder: Path) -> Iterator[BaseDatabaseWrapper]:
    options = {"init_command": "PRAGMA synchronous=OFF"}
    settings = {"ENGINE": "django.db.backends.sqlite3", "NAME": folder / "old.sqlite3", "OPTIONS": options}
    connections[_ALIAS] = ConnectionHandler({"default": {}, _ALIAS: settings}).create_connection(_ALIAS)
    try:
        with closing(connections[_ALIAS]) as scratch:
            yield scratch
    finally:
        del connections[_ALIAS]


def _migrate(scratch: BaseDatabaseWrapper, to: Migrations) -> None:
    # The names are numbered, so each app's last one sorts last, and stands for them all.
    last_by_app = dict(sorted(to))
    MigrationExecutor(scratch).migrate(list(last_by_app.items()))


def _upgrade(old: Archive, folder: Path, file: IO[bytes]) -> None:
    """Loads the old file into a scratch database in `folder`, migrates that, and writes it to `file`."""
    models = models_at(old.migrations)
    labels = {model._meta.label_lower for model in models}
    if old.counts.keys() - labels:
        raise archive.damaged_file_error()

    with _scratch_database(folder) as scratch:
        _migrate(scratch, old.migrations)
        with transaction.atomic(_ALIAS):
            for model in models:
                # The file of one system holds only some of the tables.
                if old.kind == archive.INSTALLATION or model._meta.label_lower in old.counts:
                    insert(model, old.rows(model), scratch)

        current = known_migrations()
        _migrate(scratch, current)
        tables = (table_of(model._base_manager.using(_ALIAS)) for model in models_at(current))
        archive.write(file, old.kind, current, tables)


def _wrong_kind_error(file_kind: str) -> ValidationError:
    if file_kind == archive.SYSTEM:
        return ValidationError(_("This file holds one system. An administrator imports it from the list of systems."))
    return ValidationError(_("This file is a backup of a whole installation. It is restored with “fmeca restore”."))


@contextmanager
def open_archive(file: IO[bytes], kind: str, max_bytes: int | None = None) -> Iterator[Archive]:
    """Checks that the file is whole and of this kind, and gives it in the shape of this release's tables."""
    original = Archive(file, max_bytes)
    known = known_migrations()
    if original.kind != kind:
        raise _wrong_kind_error(original.kind)
    if original.migrations - known:
        raise archive.later_release_error()
    original.verify()
    if original.migrations == known:
        yield original
        return

    with tempfile.TemporaryDirectory() as folder, tempfile.TemporaryFile() as upgraded_file:
        _upgrade(original, Path(folder), upgraded_file)
        upgraded = Archive(upgraded_file)
        upgraded.written_at = original.written_at
        upgraded.time_zone = original.time_zone
        yield upgraded
