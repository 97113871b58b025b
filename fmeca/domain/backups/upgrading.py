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
    # The names are numbered, so an app's last one stands for them all.
    MigrationExecutor(scratch).migrate(list(dict(sorted(to)).items()))


def _upgrade(old: Archive, folder: Path, file: IO[bytes]) -> None:
    models = models_at(old.migrations)
    labels = {model._meta.label_lower for model in models}
    if old.counts.keys() - labels:
        raise archive.damaged()
    with _scratch_database(folder) as scratch:
        _migrate(scratch, old.migrations)
        with transaction.atomic(_ALIAS):
            for model in models:
                if old.kind == archive.INSTALLATION or model._meta.label_lower in old.counts:
                    insert(model, old.rows(model), scratch)
        _migrate(scratch, now := known_migrations())
        archive.write(file, old.kind, now, (table_of(model._base_manager.using(_ALIAS)) for model in models_at(now)))


@contextmanager
def opened(file: IO[bytes], kind: str, most_bytes: int | None = None) -> Iterator[Archive]:
    """The file, found to be whole, and in the shape of today's tables."""
    found, known = Archive(file, most_bytes), known_migrations()
    if found.kind != kind:
        raise ValidationError(
            _("This file holds one system. An administrator imports it from the list of systems.")
            if found.kind == archive.SYSTEM
            else _("This file is a backup of a whole installation. It is restored with “fmeca restore”.")
        )
    if found.migrations - known:
        raise archive.from_a_later_release()
    found.verify()
    if found.migrations == known:
        yield found
        return
    with tempfile.TemporaryDirectory() as folder, tempfile.TemporaryFile() as newer:
        _upgrade(found, Path(folder), newer)
        upgraded = Archive(newer)
        upgraded.written_at, upgraded.time_zone = found.written_at, found.time_zone
        yield upgraded
