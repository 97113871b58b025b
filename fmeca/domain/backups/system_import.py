"""Importing a whole system. It always becomes a new one, beside those that are there."""

from collections.abc import Iterator
from dataclasses import dataclass
from itertools import count
from typing import IO

from django.core.exceptions import ValidationError
from django.core.files import File
from django.db import DataError, IntegrityError, transaction

from fmeca.core import limits
from fmeca.domain import registry
from fmeca.domain.accounts.changes import free_username
from fmeca.domain.backups import archive
from fmeca.domain.backups.archive import Archive, Row
from fmeca.domain.backups.database import insert, reserve_ids
from fmeca.domain.backups.upgrading import open_archive
from fmeca.domain.changes import Change, changing_as, history_entry
from fmeca.domain.meetings.join_codes import new_code
from fmeca.domain.permissions import require_administrator
from fmeca.domain.registry import IdMap, SystemTable
from fmeca.models import System, User
from fmeca.tabular.readers import check_size
from fuzzy.engine.definition import Definition
from fuzzy.models import Rulebase, RulebaseVersion

#: How much of a rulebase's name is kept before a number is added, so that the whole still fits its field.
_NAME_STEM_LENGTH = 55


@dataclass(frozen=True)
class ImportedSystem:
    system: System
    #: Accounts that were made to bear a name in the history. They cannot sign in.
    new_accounts: list[User]
    warnings: list[str]


def _create_inactive_user(row: Row, actor: User | None) -> User:
    user = User(username=free_username(row["username"]), full_name=row["full_name"], is_active=False)
    user.set_unusable_password()
    user.save()
    history_entry(actor, "user.created", user.username, {"is_active": (None, False)}).save()
    return user


def _map_users(source: Archive, id_map: IdMap, actor: User | None) -> list[User]:
    """Finds or creates an account for each person in the file, and gives those that it created.

    Both names must match: a user name alone could be somebody else's here, who would then be on the team.
    """
    id_map.ids[User] = {}
    created = []
    for row in source.rows(User):
        user = User.objects.filter(username__iexact=row["username"], full_name=row["full_name"]).first()
        if user is None:
            user = _create_inactive_user(row, actor)
            created.append(user)
        id_map.ids[User][row["id"]] = user.pk
    return created


def _has_versions(rulebase: Rulebase, version_rows: list[Row]) -> bool:
    definitions = {version.number: version.definition for version in rulebase.versions.all()}
    return all(definitions.get(row["number"]) == Definition.from_json(row["content"]) for row in version_rows)


def _create_rulebase(name: str, row: Row, version_rows: list[Row], actor: User | None) -> Rulebase:
    rulebase = Rulebase.objects.create(
        name=name, description=row["description"], owner=actor, draft=version_rows[-1]["content"]
    )
    new_rows = []
    for version_row in version_rows:
        new_row = version_row | {"rulebase_id": rulebase.pk}
        new_row.pop("id", None)
        new_rows.append(new_row)
    insert(RulebaseVersion, new_rows)

    entry = history_entry(actor, "rulebase.created", rulebase, {"source": (None, row["name"])})
    entry.rulebase = rulebase
    entry.save()
    return rulebase


def _find_or_create_rulebase(row: Row, version_rows: list[Row], actor: User | None) -> Rulebase:
    """Tries "name", "name-2", "name-3" and so on, until one has the same versions or is free."""
    name = row["name"]
    numbers = count(2)
    while rulebase := Rulebase.objects.filter(name=name).first():
        if _has_versions(rulebase, version_rows):
            return rulebase
        name = f"{row['name'][:_NAME_STEM_LENGTH]}-{next(numbers)}"
    return _create_rulebase(name, row, version_rows, actor)


def _map_rulebases(source: Archive, id_map: IdMap, actor: User | None) -> None:
    id_map.ids[RulebaseVersion] = {}
    all_version_rows = list(source.rows(RulebaseVersion))
    for row in source.rows(Rulebase):
        version_rows = [version for version in all_version_rows if version["rulebase_id"] == row["id"]]
        rulebase = _find_or_create_rulebase(row, version_rows, actor)
        id_map.rulebase_names[row["name"]] = rulebase.name

        ids_by_number = dict(rulebase.versions.values_list("number", "pk"))
        for version in version_rows:
            id_map.ids[RulebaseVersion][version["id"]] = ids_by_number[version["number"]]


def _reserve_new_ids(source: Archive, id_map: IdMap) -> None:
    """It comes before any insert, so that a row may point at one that is inserted later."""
    for table in registry.system_tables():
        if table.is_referred_to:
            old_ids = [row["id"] for row in source.rows(table.model)]
            new_ids = reserve_ids(table.model, len(old_ids))
            id_map.ids[table.model] = dict(zip(old_ids, new_ids, strict=True))


def _mapped_rows(source: Archive, table: SystemTable, id_map: IdMap) -> Iterator[Row]:
    """The table's rows with this installation's ids. The database numbers those that nothing points at."""
    related_models = {field.attname: field.related_model for field in table.model._meta.fields if field.is_relation}
    for row in source.rows(table.model):
        old_id = row.pop("id", None)
        if old_id and table.is_referred_to:
            row["id"] = id_map.ids[table.model][old_id]
        for column, related_model in related_models.items():
            if row[column] is not None:
                row[column] = id_map.ids[related_model][row[column]]  # type: ignore[index]
        if table.adapt_row:
            table.adapt_row(row, id_map)
        yield row


def _renew_join_codes(change: Change) -> None:
    """The file holds no join codes."""
    for meeting in change.system.meetings.filter(ended_at=None):
        meeting.join_code = new_code()
        meeting.save(update_fields=["join_code"])


def _import(source: Archive, actor: User | None, file_name: str) -> ImportedSystem:
    id_map = IdMap()
    new_accounts = _map_users(source, id_map, actor)
    _map_rulebases(source, id_map, actor)
    _reserve_new_ids(source, id_map)
    for table in registry.system_tables():
        insert(table.model, _mapped_rows(source, table, id_map))

    [system_id] = id_map.ids[System].values()
    with changing_as(actor, system_id) as change:
        _renew_join_codes(change)
        change.log("system.received", file_name)
        change.rescore_all()
        for step in registry.after_system_import():
            step(change)
    return ImportedSystem(change.system, new_accounts, source.warnings)


def import_system(*, actor: User | None, file: IO[bytes], name: str, max_bytes: int | None = None) -> ImportedSystem:
    """For administrators and the console only: the file says who did what, and nothing can check that."""
    if actor:
        require_administrator(actor)
    printable_name = "".join(character for character in name if character.isprintable())
    try:
        with open_archive(file, archive.SYSTEM, max_bytes) as source, transaction.atomic():
            return _import(source, actor, printable_name)
    except (DataError, IntegrityError, LookupError, TypeError, ValueError) as error:
        raise archive.damaged_file_error() from error


def import_uploaded_system(*, actor: User, file: "File[bytes]") -> ImportedSystem:
    """An upload's size is limited, and a refusal is an error of the field "file"."""
    try:
        check_size(file.size)
        return import_system(actor=actor, file=file, name=str(file.name), max_bytes=limits.UNPACKED_BYTES)
    except ValidationError as error:
        raise ValidationError({"file": error.messages}) from error
