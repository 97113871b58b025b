"""Where each failure mode on the agenda stood when its meeting started, and when it ended."""

from collections.abc import Iterable, Mapping
from dataclasses import dataclass
from typing import Any, Literal

from fmeca.core.json_values import to_json_value
from fmeca.domain.changes import Change
from fmeca.domain.scoring.on_demand import score_now
from fmeca.models import AgendaItem, Meeting, System


@dataclass(frozen=True)
class ItemStanding:
    """A failure mode's wording, ratings and rank at one moment."""

    ref: str
    element: str
    failure_mode: str
    ratings: Mapping[str, float]
    rank: int | None
    #: As `AgendaItem.before` and `after` store it, and the API gives it. It also holds the fields of `Scores`.
    record: Mapping[str, Any]

    @classmethod
    def from_json(cls, record: Mapping[str, Any]) -> "ItemStanding":
        return cls(
            ref=record.get("ref", ""),
            element=record.get("element", ""),
            failure_mode=record.get("failure_mode", ""),
            ratings=record.get("ratings", {}),
            rank=record.get("rank"),
            record=record,
        )


def current_standings(system: System, items: Iterable[AgendaItem]) -> dict[int, ItemStanding]:
    """Each item's ratings, scores and rank now, by item id. A failure mode that is not scored has only its wording."""
    scored_modes = score_now(system)
    standings = {}
    for item in items:
        mode = item.failure_mode
        record: dict[str, object] = {"ref": mode.ref, "element": str(mode.element), "failure_mode": mode.failure_mode}
        if scored := scored_modes.get(mode.pk):
            record["ratings"] = {key: to_json_value(value) for key, value in scored.ratings.items()}
            record.update(scored.scores.to_json())
            record["rank"] = scored.rank
            record["rulebase"] = system.rulebase_version.address
        standings[item.pk] = ItemStanding.from_json(record)
    return standings


def record_standings(change: Change, meeting: Meeting, field: Literal["before", "after"]) -> None:
    """Stores the current standing as the `before` or `after` of each item that has none yet."""
    items = [item for item in meeting.items.select_related("failure_mode__element") if not getattr(item, field)]
    if not items:
        return
    standings = current_standings(change.system, items)
    for item in items:
        setattr(item, field, standings[item.pk].record)
    AgendaItem.objects.bulk_update(items, [field], batch_size=200)
