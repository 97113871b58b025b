"""Everything about one row: what the side panel and the row's own page show."""

from dataclasses import dataclass, field
from decimal import Decimal
from typing import Any

from fmeca.domain.actions.critical_items import covers
from fmeca.domain.history.wording import describe_entries
from fmeca.domain.rulebases.explanation import explain
from fmeca.domain.worksheet.rows import row_of
from fmeca.models import ExpertRating, FailureMode, Meeting, Membership

_HISTORY_SHOWN = 5


@dataclass
class ExpertLine:
    #: None for an anonymous vote.
    name: str | None
    department: str
    weight: Decimal
    #: The meeting that it was voted in.
    meeting: Meeting | None = None
    #: By criterion key.
    ratings: dict[str, ExpertRating] = field(default_factory=dict)
    comment: str = ""


def expert_lines(mode: FailureMode) -> tuple[list[ExpertLine], list[ExpertLine]]:
    """A line for each person whose ratings count, and a line for each earlier round, newest first."""
    members: dict[int | None, Membership] = {member.user_id: member for member in mode.system.memberships.all()}
    current: dict[object, ExpertLine] = {}
    earlier: dict[object, ExpertLine] = {}
    related = ("criterion", "expert", "vote__participant", "vote__round__item__meeting")
    for rating in mode.expert_ratings.select_related(*related).order_by("pk"):
        member, vote = members.get(rating.expert_id), rating.vote
        person = member or (vote.participant if vote else None)
        new = ExpertLine(rating.author, person.department if person else "", member.weight if member else Decimal(1))
        if rating.is_current:
            line = current.setdefault(rating.expert or vote, new)
        else:
            line = earlier.setdefault((rating.expert, vote, rating.round), new)
        line.ratings[rating.criterion.key] = rating
        line.comment, line.meeting = rating.comment, vote.round.item.meeting if vote else None
    return sorted(current.values(), key=lambda line: (line.name or "").casefold()), list(earlier.values())[::-1]


def details_of(mode_id: int) -> dict[str, Any]:
    row = row_of(mode_id)
    mode = row.mode
    criteria = [cell.criterion for cell in row.cells.values()]
    experts, earlier = expert_lines(mode)
    return {
        "row": row,
        "mode": mode,
        "texts": mode.filled_fields(name for name in FailureMode.TEXTS if name != "failure_mode"),
        "sheet": mode.element.sheet,
        "cover": covers([mode])[0],
        "experts": experts,
        "earlier": earlier,
        "why": explain(row.standing.score, criteria),
        "history": describe_entries(mode.history.select_related("actor")[:_HISTORY_SHOWN], criteria),
    }
