"""This app's tables in the file of one whole system."""

from typing import Any

from django.db.models import Q

from fmeca import models
from fmeca.core.packing import pack, unpack
from fmeca.domain.backups.archive import Row
from fmeca.domain.registry import IdMap, SystemTable
from fmeca.domain.reports.sections import renumber


def _rename_rulebase(record: dict[str, Any], id_map: IdMap) -> None:
    """A meeting's record of a score cites its rulebase as [name, version], and the name may differ here."""
    if "rulebase" in record:
        old_name = record["rulebase"][0]
        record["rulebase"][0] = id_map.rulebase_names[old_name]


def _adapt_agenda_item(row: Row, id_map: IdMap) -> None:
    _rename_rulebase(row["before"], id_map)
    _rename_rulebase(row["after"], id_map)


def _adapt_round(row: Row, id_map: IdMap) -> None:
    result = row["result"]
    _rename_rulebase(result, id_map)
    if "voters" in result:
        result["voters"] = [id_map.new_id(models.Participant, pk) for pk in result["voters"]]


def _adapt_revision(row: Row, id_map: IdMap) -> None:
    by_language = unpack(row["packed"])
    for content in by_language.values():
        renumber(content, id_map.new_id)
    row["packed"] = pack(by_language)


TABLES = [
    SystemTable(models.System, "pk", redacted={"example": "", "stale_since": None}),
    SystemTable(models.Criterion),
    SystemTable(models.Membership),
    SystemTable(models.Subset),
    SystemTable(models.Element),
    SystemTable(models.FailureMode),
    SystemTable(models.AgreedRating, "failure_mode__system", is_referred_to=False),
    SystemTable(models.ExpertRating, "failure_mode__system", is_referred_to=False),
    SystemTable(models.Meeting, redacted={"join_code": ""}),
    SystemTable(models.Participant, "meeting__system", redacted={"digest": ""}),
    SystemTable(models.AgendaItem, "meeting__system", adapt_row=_adapt_agenda_item),
    SystemTable(models.Round, "item__meeting__system", adapt_row=_adapt_round),
    # Votes that are still hidden stay behind.
    SystemTable(models.Vote, "round__item__meeting__system", condition=Q(pk__in=models.Vote.objects.visible_to(None))),
    SystemTable(models.Decision, "round__item__meeting__system"),
    SystemTable(models.Action),
    SystemTable(models.Acceptance),
    SystemTable(models.YearlyCost),
    SystemTable(models.RiskTotal),
    SystemTable(models.ActionLink, "action__system"),
    SystemTable(models.ActionComment, "action__system"),
    SystemTable(models.Revision, adapt_row=_adapt_revision),
    SystemTable(models.ImportProfile, is_referred_to=False),
    SystemTable(models.HistoryEntry, is_referred_to=False),
]
