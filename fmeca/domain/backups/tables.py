"""This app's tables in the file of one whole system."""

from django.db.models import Q

from fmeca import models
from fmeca.core.packing import pack, unpack
from fmeca.domain.backups.archive import Row
from fmeca.domain.registry import IdMap, SystemTable
from fmeca.domain.reports.sections import renumber
from fmeca.models import System


def _settle_item(row: Row, here: IdMap) -> None:
    here.readdress(row["before"])
    here.readdress(row["after"])


def _settle_round(row: Row, here: IdMap) -> None:
    here.readdress(result := row["result"])
    if "voters" in result:
        result["voters"] = [here.id_of(models.Participant, pk) for pk in result["voters"]]


def _settle_revision(row: Row, here: IdMap) -> None:
    wordings = unpack(row["packed"])
    for content in wordings.values():
        renumber(content, here.id_of)
    row["packed"] = pack(wordings)


_OF_MODE, _OF_ROUND = "failure_mode__system", "round__item__meeting__system"
TABLES = [
    SystemTable(System, "pk", withheld={"example": "", "stale_since": None}),
    *map(SystemTable, (models.Criterion, models.Membership, models.Subset, models.Element, models.FailureMode)),
    SystemTable(models.AgreedRating, _OF_MODE, is_referred_to=False),
    SystemTable(models.ExpertRating, _OF_MODE, is_referred_to=False),
    SystemTable(models.Meeting, withheld={"join_code": ""}),
    SystemTable(models.Participant, "meeting__system", withheld={"digest": ""}),
    SystemTable(models.AgendaItem, "meeting__system", settle=_settle_item),
    SystemTable(models.Round, "item__meeting__system", settle=_settle_round),
    SystemTable(models.Vote, _OF_ROUND, Q(pk__in=models.Vote.objects.visible_to(None))),
    SystemTable(models.Decision, _OF_ROUND),
    *map(SystemTable, (models.Action, models.Acceptance, models.YearlyCost, models.RiskTotal)),
    SystemTable(models.ActionLink, "action__system"),
    SystemTable(models.ActionComment, "action__system"),
    SystemTable(models.Revision, settle=_settle_revision),
    SystemTable(models.HistoryEntry, is_referred_to=False),
]
