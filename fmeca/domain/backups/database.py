"""Reading and writing whole tables, on SQLite and on PostgreSQL."""

from collections.abc import Iterable, Iterator, Mapping, Sequence
from contextlib import contextmanager
from itertools import chain
from typing import Any

from django.conf import settings
from django.db import connection, transaction
from django.db.backends.base.base import BaseDatabaseWrapper
from django.db.migrations.loader import MigrationLoader
from django.db.models import BinaryField, DateField, DecimalField, JSONField, Model, QuerySet

from fmeca.core.batches import batches
from fmeca.domain.backups.archive import Row, Table

#: Each is an app's label and a migration's name.
Migrations = set[tuple[str, str]]
#: `System.stamp` tells a system from a restored or imported copy of it, so each copy gets a new one.
_NOT_STORED = {"stamp"}


def of_stored_apps(migrations: Iterable[tuple[str, str]]) -> Migrations:
    """Leaves out those of Django's own apps."""
    return {(app, name) for app, name in migrations if app in settings.STORED_APPS}


def known_migrations() -> Migrations:
    """Those that this release has."""
    return of_stored_apps(MigrationLoader(None).graph.nodes)


def models_at(migrations: Migrations) -> list[type[Model]]:
    """The models as they were once those migrations had run."""
    apps = MigrationLoader(None).project_state(sorted(migrations)).apps
    return [model for model in apps.get_models() if model._meta.app_label in settings.STORED_APPS]


def lock_tables(models: Iterable[type[Model]], mode: str) -> None:
    """Until the transaction ends. SQLite has no table locks, and needs none."""
    if connection.vendor == "postgresql":
        names = ", ".join(connection.ops.quote_name(model._meta.db_table) for model in models)
        with connection.cursor() as cursor:
            cursor.execute(f"LOCK TABLE {names} IN {mode} MODE")


@contextmanager
def _sqlite_read_transaction() -> Iterator[None]:
    """Transactions usually take the write lock as they begin. A deferred one does not."""
    connection.ensure_connection()
    sqlite: Any = connection
    usual_mode = sqlite.transaction_mode
    sqlite.transaction_mode = "DEFERRED"
    try:
        with transaction.atomic():
            yield
    finally:
        sqlite.transaction_mode = usual_mode


@contextmanager
def consistent_read(models: Iterable[type[Model]]) -> Iterator[None]:
    """Every query inside sees the database as it was at one moment, and nobody's change has to wait."""
    if connection.in_atomic_block:
        yield
    elif connection.vendor == "sqlite":
        with _sqlite_read_transaction():
            yield
    else:
        with transaction.atomic(), connection.cursor() as cursor:
            cursor.execute("SET TRANSACTION ISOLATION LEVEL REPEATABLE READ, READ ONLY")
            # Without the lock, a restore could empty the tables under the snapshot.
            lock_tables(models, "ACCESS SHARE")
            yield


def _batch_size(model: type[Model]) -> int:
    """A row with a binary field may be a whole file or a whole frozen study, so such rows go one at a time."""
    has_binary_field = any(isinstance(field, BinaryField) for field in model._meta.fields)
    return 1 if has_binary_field else 2000


def _redact(columns: list[str], row: Sequence[object], redacted: Mapping[str, object]) -> list[object]:
    return [redacted.get(column, value) for column, value in zip(columns, row, strict=True)]


def table_of(queryset: QuerySet[Model], redacted: Mapping[str, object] | None = None) -> Table:
    """The rows are read as they are used. `redacted` gives the values that stand in for those of some columns."""
    model = queryset.model
    columns = [field.attname for field in model._meta.fields if field.name not in _NOT_STORED]
    rows = queryset.order_by("pk").values_list(*columns).iterator(chunk_size=_batch_size(model))
    if redacted:
        return Table(model, columns, (_redact(columns, row, redacted) for row in rows))
    return Table(model, columns, rows)


def insert(model: type[Model], rows: Iterable[Row], into: BaseDatabaseWrapper | None = None) -> None:
    """Inserts the rows as they are: unlike `bulk_create`, it leaves times of creation alone.

    A missing column gets its default, and rows without ids are numbered by the database.
    """
    database = into or transaction.get_connection()
    rows = iter(rows)
    first_row = next(rows, None)
    if first_row is None:
        return
    fields = [field for field in model._meta.fields if field.attname in first_row or not field.primary_key]
    # The database's driver takes the other types as they are, which is much faster.
    needs_preparing = [isinstance(field, BinaryField | DateField | DecimalField | JSONField) for field in fields]

    def database_values(row: Row) -> list[Any]:
        values = []
        for field, prepare in zip(fields, needs_preparing, strict=True):
            value = row[field.attname] if field.attname in row else field.get_default()
            values.append(field.get_db_prep_save(value, database) if prepare else value)
        return values

    all_values = map(database_values, chain([first_row], rows))
    table = database.ops.quote_name(model._meta.db_table)
    columns = ", ".join(database.ops.quote_name(str(field.column)) for field in fields)
    with database.cursor() as cursor, database.wrap_database_errors:
        if database.vendor == "postgresql":
            with cursor.copy(f"COPY {table} ({columns}) FROM STDIN") as copy:
                for values in all_values:
                    copy.write_row(values)
        else:
            placeholders = ", ".join(["%s"] * len(fields))
            for batch in batches(all_values, _batch_size(model)):
                cursor.executemany(f"INSERT INTO {table} ({columns}) VALUES ({placeholders})", batch)


def reserve_ids(model: type[Model], count: int) -> list[int]:
    """Rising ids that nobody else will be given. Call it inside the transaction that uses them."""
    table = model._meta.db_table
    with connection.cursor() as cursor:
        if connection.vendor == "postgresql":
            cursor.execute(
                "SELECT nextval(pg_get_serial_sequence(%s, 'id')) FROM generate_series(1, %s)", [table, count]
            )
            return sorted(pk for (pk,) in cursor.fetchall())
        # On SQLite, the transaction's write lock keeps everyone else out.
        cursor.execute("SELECT COALESCE(MAX(seq), 0) FROM sqlite_sequence WHERE name = %s", [table])
        first_free = cursor.fetchone()[0] + 1
    return list(range(first_free, first_free + count))
