"""Reading and writing whole tables, on SQLite and on PostgreSQL."""

from collections.abc import Iterable, Iterator, Mapping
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

Migrations = set[tuple[str, str]]
#: It marks one life of a system's data, so a copy draws its own.
_NOT_STORED = {"stamp"}


def ours(migrations: Iterable[tuple[str, str]]) -> Migrations:
    return {(app, name) for app, name in migrations if app in settings.STORED_APPS}


def known_migrations() -> Migrations:
    return ours(MigrationLoader(None).graph.nodes)


def models_at(migrations: Migrations) -> list[type[Model]]:
    """The models as they were once those migrations had run."""
    apps = MigrationLoader(None).project_state(sorted(migrations)).apps
    return [model for model in apps.get_models() if model._meta.app_label in settings.STORED_APPS]


def lock(models: Iterable[type[Model]], mode: str) -> None:
    if connection.vendor == "postgresql":
        names = ", ".join(connection.ops.quote_name(model._meta.db_table) for model in models)
        with connection.cursor() as cursor:
            cursor.execute(f"LOCK TABLE {names} IN {mode} MODE")


@contextmanager
def one_moment(models: Iterable[type[Model]]) -> Iterator[None]:
    """Whatever is read inside is of one moment, and nobody's change waits for it."""
    if connection.in_atomic_block:
        yield
    elif connection.vendor == "sqlite":
        connection.ensure_connection()
        sqlite: Any = connection
        usual, sqlite.transaction_mode = sqlite.transaction_mode, "DEFERRED"
        try:
            with transaction.atomic():
                yield
        finally:
            sqlite.transaction_mode = usual
    else:
        with transaction.atomic(), connection.cursor() as cursor:
            cursor.execute("SET TRANSACTION ISOLATION LEVEL REPEATABLE READ, READ ONLY")
            lock(models, "ACCESS SHARE")  # or a restore could empty them under the snapshot
            yield


def _is_heavy(model: type[Model]) -> bool:
    """Whether one row may be a whole file, or a whole frozen study."""
    return any(isinstance(field, BinaryField) for field in model._meta.fields)


def table_of(found: QuerySet[Any], withheld: Mapping[str, Any] | None = None) -> Table:
    """`withheld` gives the values that stand in for those of some columns."""
    fields = [field for field in found.model._meta.fields if field.name not in _NOT_STORED]
    columns = [field.attname for field in fields]
    rows: Iterable[Any] = found.order_by("pk").values_list(*columns).iterator(1 if _is_heavy(found.model) else 2000)
    if withheld:
        rows = ([withheld.get(name, value) for name, value in zip(columns, row, strict=True)] for row in rows)
    return Table(found.model, columns, rows)


def insert(model: type[Model], rows: Iterable[Row], into: BaseDatabaseWrapper | None = None) -> None:
    """As they are: unlike bulk_create, it leaves times of creation alone. A missing column gets its default."""
    database, rows = into or transaction.get_connection(), iter(rows)
    if (first := next(rows, None)) is None:
        return
    fields = [field for field in model._meta.fields if field.attname in first or not field.primary_key]
    adapted = [isinstance(field, BinaryField | DateField | DecimalField | JSONField) for field in fields]

    def values(row: Row) -> list[Any]:
        given = (row[field.attname] if field.attname in row else field.get_default() for field in fields)
        return [
            field.get_db_prep_save(value, database) if adapt else value
            for field, adapt, value in zip(fields, adapted, given, strict=True)
        ]

    quote, lines = database.ops.quote_name, map(values, chain([first], rows))
    target = f"{quote(model._meta.db_table)} ({', '.join(quote(str(field.column)) for field in fields)})"
    with database.cursor() as cursor, database.wrap_database_errors:
        if database.vendor == "postgresql":
            with cursor.copy(f"COPY {target} FROM STDIN") as copy:
                for line in lines:
                    copy.write_row(line)
        else:
            for batch in batches(lines, 1 if _is_heavy(model) else 2000):
                cursor.executemany(f"INSERT INTO {target} VALUES ({', '.join(['%s'] * len(fields))})", batch)


def reserve_ids(model: type[Model], count: int) -> list[int]:
    """Rising ids that nobody else will be given. Call it inside the transaction that uses them."""
    table = model._meta.db_table
    with connection.cursor() as cursor:
        if connection.vendor == "postgresql":
            cursor.execute(
                "SELECT nextval(pg_get_serial_sequence(%s, 'id')) FROM generate_series(1, %s)", [table, count]
            )
            return sorted(pk for (pk,) in cursor.fetchall())
        cursor.execute("SELECT COALESCE(MAX(seq), 0) FROM sqlite_sequence WHERE name = %s", [table])
        last = cursor.fetchone()[0]
    return list(range(last + 1, last + 1 + count))
