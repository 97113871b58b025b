"""One whole system as a file, for another installation."""

import io
from itertools import chain

from django.db.models import Q, QuerySet

from fmeca import models
from fmeca.domain import registry
from fmeca.domain.backups import archive
from fmeca.domain.backups.database import known_migrations, one_moment, table_of
from fmeca.domain.permissions import Right, require
from fmeca.models import System, User
from fuzzy.models import Rulebase, RulebaseVersion

#: People go by name only.
_OF_AN_ACCOUNT = {
    **dict.fromkeys(("password", "email", "identity", "language", "time_zone"), ""),
    **dict.fromkeys(("last_login", "reminded_on")),
    **dict.fromkeys(("is_administrator", "is_active"), False),
}


def _people(system: System) -> QuerySet[User]:
    ids = {
        pk
        for table in registry.system_tables()
        for key in table.model._meta.fields
        if key.related_model is User
        for pk in table.rows_of(system).order_by().values_list(key.name, flat=True).distinct()
    }
    return User.objects.filter(pk__in=ids - {None})


def _rulebases(system: System) -> QuerySet[Rulebase]:
    """Its own, and those that its minutes cite."""
    rounds = models.Round.objects.filter(item__meeting__system=system).values_list("result")
    items = models.AgendaItem.objects.filter(meeting__system=system).values_list("before", "after")
    names = {record["rulebase"][0] for row in chain(rounds, items) for record in row if "rulebase" in record}
    return Rulebase.objects.filter(Q(name__in=names) | Q(versions=system.rulebase_version_id)).distinct()


def export_system(*, actor: User, system: System) -> bytes:
    require(actor, system, Right.FACILITATE)
    file = io.BytesIO()
    with one_moment(table.model for table in registry.system_tables()):
        system = System.objects.get(pk=system.pk)
        rulebases = _rulebases(system)
        tables = [
            table_of(_people(system), _OF_AN_ACCOUNT),
            table_of(rulebases, {"owner_id": None, "draft": None}),
            table_of(RulebaseVersion.objects.filter(rulebase__in=rulebases), {"published_by_id": None}),
            *(table_of(table.rows_of(system), table.redacted) for table in registry.system_tables()),
        ]
        archive.write(file, archive.SYSTEM, known_migrations(), tables)
    return file.getvalue()
