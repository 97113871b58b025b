"""One whole system as a file, for another installation."""

import io

from django.db.models import Q, QuerySet

from fmeca.domain import registry
from fmeca.domain.backups import archive
from fmeca.domain.backups.database import consistent_read, known_migrations, table_of
from fmeca.domain.permissions import Right, require
from fmeca.models import AgendaItem, Round, System, User
from fuzzy.models import Rulebase, RulebaseVersion

#: Only an account's names leave the installation.
_REDACTED_OF_USERS = {
    "password": "",
    "email": "",
    "identity": "",
    "language": "",
    "time_zone": "",
    "last_login": None,
    "reminded_on": None,
    "is_administrator": False,
    "is_active": False,
}


def _users_of(system: System) -> QuerySet[User]:
    """Everyone whom one of the system's rows points at."""
    user_ids: set[int] = set()
    for table in registry.system_tables():
        for field in table.model._meta.fields:
            if field.related_model is User:
                values = table.rows_of(system).order_by().values_list(field.name, flat=True).distinct()
                user_ids.update(user_id for user_id in values if user_id is not None)
    return User.objects.filter(pk__in=user_ids)


def _rulebases_of(system: System) -> QuerySet[Rulebase]:
    """Its own, and those that its minutes cite."""
    records = list(Round.objects.filter(item__meeting__system=system).values_list("result", flat=True))
    for before, after in AgendaItem.objects.filter(meeting__system=system).values_list("before", "after"):
        records += [before, after]
    # A record cites a rulebase as [name, version].
    cited_names = {record["rulebase"][0] for record in records if "rulebase" in record}
    return Rulebase.objects.filter(Q(name__in=cited_names) | Q(versions=system.rulebase_version_id)).distinct()


def export_system(*, actor: User, system: System) -> bytes:
    require(actor, system, Right.FACILITATE)
    file = io.BytesIO()
    with consistent_read(table.model for table in registry.system_tables()):
        system = System.objects.get(pk=system.pk)
        rulebases = _rulebases_of(system)
        tables = [
            table_of(_users_of(system), _REDACTED_OF_USERS),
            table_of(rulebases, {"owner_id": None, "draft": None}),
            table_of(RulebaseVersion.objects.filter(rulebase__in=rulebases), {"published_by_id": None}),
            *(table_of(table.rows_of(system), table.redacted) for table in registry.system_tables()),
        ]
        archive.write(file, archive.SYSTEM, known_migrations(), tables)
    return file.getvalue()
