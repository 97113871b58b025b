"""One whole system as a file, for another installation. An app that builds on this one registers its own tables."""

import io
from collections.abc import Callable, Mapping
from dataclasses import dataclass, field
from itertools import chain
from typing import Any

from django.db.models import Model, Q, QuerySet

from fmeca import models
from fmeca.core.packing import pack, unpack
from fmeca.domain.backups import archive
from fmeca.domain.backups.archive import Row
from fmeca.domain.backups.database import known_migrations, one_moment, table_of
from fmeca.domain.changes import Change
from fmeca.domain.permissions import May, require
from fmeca.domain.reports.sections import renumber
from fmeca.models import System, User
from fuzzy.models import Rulebase, RulebaseVersion


class Newcomer:
    """What the file's ids and rulebases are called in this installation."""

    def __init__(self) -> None:
        self.ids: dict[type[Model], dict[int, int]] = {}
        self.rulebase_names: dict[str, str] = {}

    def id_of(self, model: type[Model], old: int) -> int:
        """For an id inside stored JSON, whose row may since have been removed. A negative id meets no other."""
        return self.ids[model].get(old, -abs(old))

    def readdress(self, record: dict[str, Any]) -> None:
        if "rulebase" in record:
            record["rulebase"][0] = self.rulebase_names[record["rulebase"][0]]


@dataclass(frozen=True)
class Part:
    model: type[Model]
    #: The lookup that leads from its rows to their system.
    path: str = "system"
    only: Q = field(default_factory=Q)
    #: Columns that do not leave the installation, with what stands in for them.
    withheld: Mapping[str, Any] = field(default_factory=dict)
    #: Adapts a row that has arrived, once its foreign keys are this installation's.
    settle: Callable[[Row, Newcomer], None] | None = None
    #: False for a long table that nothing points at, which spares remembering its ids.
    is_referred_to: bool = True

    def of(self, system: System) -> QuerySet[Any]:
        return self.model._base_manager.filter(self.only, **{self.path: system.pk})


def _settle_item(row: Row, here: Newcomer) -> None:
    here.readdress(row["before"])
    here.readdress(row["after"])


def _settle_round(row: Row, here: Newcomer) -> None:
    here.readdress(result := row["result"])
    if "voters" in result:
        result["voters"] = [here.id_of(models.Participant, pk) for pk in result["voters"]]


def _settle_revision(row: Row, here: Newcomer) -> None:
    wordings = unpack(row["packed"])
    for content in wordings.values():
        renumber(content, here.id_of)
    row["packed"] = pack(wordings)


_OF_MODE, _OF_ROUND = "failure_mode__system", "round__item__meeting__system"
PARTS = [
    Part(System, "pk", withheld={"example": "", "stale_since": None}),
    *map(Part, (models.Criterion, models.Membership, models.Subset, models.Element, models.FailureMode)),
    Part(models.AgreedRating, _OF_MODE, is_referred_to=False),
    Part(models.ExpertRating, _OF_MODE, is_referred_to=False),
    Part(models.Meeting, withheld={"join_code": ""}),
    Part(models.Participant, "meeting__system", withheld={"digest": ""}),
    Part(models.AgendaItem, "meeting__system", settle=_settle_item),
    Part(models.Round, "item__meeting__system", settle=_settle_round),
    Part(models.Vote, _OF_ROUND, Q(pk__in=models.Vote.objects.visible_to(None))),
    Part(models.Decision, _OF_ROUND),
    *map(Part, (models.Action, models.Acceptance, models.YearlyCost, models.RiskTotal)),
    Part(models.ActionLink, "action__system"),
    Part(models.ActionComment, "action__system"),
    Part(models.Revision, settle=_settle_revision),
    Part(models.HistoryEntry, is_referred_to=False),
]
#: What an app does for a system that has arrived, within the change that records it.
ON_ARRIVAL: list[Callable[[Change], None]] = []
#: People go by name only.
_OF_AN_ACCOUNT = {
    **dict.fromkeys(("password", "email", "identity", "language", "time_zone"), ""),
    **dict.fromkeys(("last_login", "reminded_on")),
    **dict.fromkeys(("is_administrator", "is_active"), False),
}


def _people(system: System) -> QuerySet[User]:
    ids = {
        pk
        for part in PARTS
        for key in part.model._meta.fields
        if key.related_model is User
        for pk in part.of(system).order_by().values_list(key.name, flat=True).distinct()
    }
    return User.objects.filter(pk__in=ids - {None})


def _rulebases(system: System) -> QuerySet[Rulebase]:
    """Its own, and those that its minutes cite."""
    rounds = models.Round.objects.filter(item__meeting__system=system).values_list("result")
    items = models.AgendaItem.objects.filter(meeting__system=system).values_list("before", "after")
    names = {record["rulebase"][0] for row in chain(rounds, items) for record in row if "rulebase" in record}
    return Rulebase.objects.filter(Q(name__in=names) | Q(versions=system.rulebase_version_id)).distinct()


def export_system(*, actor: User, system: System) -> bytes:
    require(actor, system, May.FACILITATE)
    file = io.BytesIO()
    with one_moment(part.model for part in PARTS):
        system = System.objects.get(pk=system.pk)
        rulebases = _rulebases(system)
        tables = [
            table_of(_people(system), _OF_AN_ACCOUNT),
            table_of(rulebases, {"owner_id": None, "draft": None}),
            table_of(RulebaseVersion.objects.filter(rulebase__in=rulebases), {"published_by_id": None}),
            *(table_of(part.of(system), part.withheld) for part in PARTS),
        ]
        archive.write(file, archive.SYSTEM, known_migrations(), tables)
    return file.getvalue()
