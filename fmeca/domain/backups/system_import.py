"""Importing a whole system. It always becomes a new one, beside those that are there."""

from collections.abc import Iterator
from dataclasses import dataclass
from itertools import chain, count
from typing import IO, Any

from django.core.exceptions import ValidationError
from django.db import DataError, IntegrityError, transaction

from fmeca.core import limits
from fmeca.domain import registry
from fmeca.domain.accounts.changes import free_username
from fmeca.domain.backups import archive
from fmeca.domain.backups.archive import Archive, Row
from fmeca.domain.backups.database import insert, reserve_ids
from fmeca.domain.backups.upgrading import opened
from fmeca.domain.changes import changing_as, history_entry
from fmeca.domain.meetings.join_codes import new_code
from fmeca.domain.permissions import require_administrator
from fmeca.domain.registry import IdMap, SystemTable
from fmeca.models import System, User
from fmeca.tabular.readers import check_size
from fuzzy.engine.definition import Definition
from fuzzy.models import Rulebase, RulebaseVersion


@dataclass(frozen=True)
class Arrival:
    system: System
    #: Accounts that were made to bear a name in the history. They cannot sign in.
    new_accounts: list[User]
    warnings: list[str]


def _meet_people(file: Archive, here: IdMap, actor: User | None) -> list[User]:
    """A user name alone could be somebody else's here, who would then be on the team."""
    created, here.ids[User] = [], {}
    for row in file.rows(User):
        user = User.objects.filter(username__iexact=row["username"], full_name=row["full_name"]).first()
        if user is None:
            user = User(username=free_username(row["username"]), full_name=row["full_name"], is_active=False)
            user.set_unusable_password()
            user.save()
            history_entry(actor, "user.created", user.username, {"is_active": (None, False)}).save()
            created.append(user)
        here.ids[User][row["id"]] = user.pk
    return created


def _home_for(row: Row, versions: list[Row], actor: User | None) -> Rulebase:
    """The rulebase of that name if it has the same versions, and otherwise a new one under a name that is free."""
    for name in chain([row["name"]], (f"{row['name'][:55]}-{number}" for number in count(2))):
        if (rulebase := Rulebase.objects.filter(name=name).first()) is None:
            break
        stored = {version.number: version.definition for version in rulebase.versions.all()}
        if all(stored.get(v["number"]) == Definition.from_json(v["content"]) for v in versions):
            return rulebase
    rulebase = Rulebase.objects.create(
        name=name, description=row["description"], owner=actor, draft=versions[-1]["content"]
    )
    insert(
        RulebaseVersion,
        ({n: v for n, v in version.items() if n != "id"} | {"rulebase_id": rulebase.pk} for version in versions),
    )
    note = history_entry(actor, "rulebase.created", rulebase, {"source": (None, row["name"])})
    note.rulebase = rulebase
    note.save()
    return rulebase


def _meet_rulebases(file: Archive, here: IdMap, actor: User | None) -> None:
    here.ids[RulebaseVersion], all_versions = {}, list(file.rows(RulebaseVersion))
    for row in file.rows(Rulebase):
        versions = [version for version in all_versions if version["rulebase_id"] == row["id"]]
        rulebase = _home_for(row, versions, actor)
        here.rulebase_names[row["name"]] = rulebase.name
        ids = dict(rulebase.versions.values_list("number", "pk"))
        here.ids[RulebaseVersion] |= {version["id"]: ids[version["number"]] for version in versions}


def _settled(file: Archive, table: SystemTable, here: IdMap) -> Iterator[Row]:
    keys = [(key.attname, key.related_model) for key in table.model._meta.fields if key.is_relation]
    for row in file.rows(table.model):
        if (old := row.pop("id", None)) and table.is_referred_to:
            row["id"] = here.ids[table.model][old]
        for name, target in keys:
            if row[name] is not None:
                row[name] = here.ids[target][row[name]]  # type: ignore[index]
        if table.adapt_row:
            table.adapt_row(row, here)
        yield row


def _write(file: Archive, actor: User | None, name: str) -> Arrival:
    here = IdMap()
    created = _meet_people(file, here, actor)
    _meet_rulebases(file, here, actor)
    for table in registry.system_tables():
        if table.is_referred_to:
            old = [row["id"] for row in file.rows(table.model)]
            here.ids[table.model] = dict(zip(old, reserve_ids(table.model, len(old)), strict=True))
    for table in registry.system_tables():
        insert(table.model, _settled(file, table, here))
    [system_id] = here.ids[System].values()
    with changing_as(actor, system_id) as change:
        for meeting in change.system.meetings.filter(ended_at=None):
            meeting.join_code = new_code()
            meeting.save(update_fields=["join_code"])
        change.log("system.received", name)
        change.rescore_all()
        for step in registry.after_system_import():
            step(change)
    return Arrival(change.system, created, file.warnings)


def import_system(*, actor: User | None, file: IO[bytes], name: str, most_bytes: int | None = None) -> Arrival:
    """For administrators and the console: the file says who did what, and nothing can check that."""
    if actor:
        require_administrator(actor)
    try:
        with opened(file, archive.SYSTEM, most_bytes) as found, transaction.atomic():
            return _write(found, actor, "".join(filter(str.isprintable, name)))
    except (DataError, IntegrityError, LookupError, TypeError, ValueError) as error:
        raise archive.damaged() from error


def import_uploaded_system(actor: User, file: Any) -> Arrival:
    try:
        check_size(file.size)
        return import_system(actor=actor, file=file, name=file.name, most_bytes=limits.UNPACKED_BYTES)
    except ValidationError as error:
        raise ValidationError({"file": error.messages}) from error
