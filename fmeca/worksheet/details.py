"""Everything about one row: what the side panel and the row's own page show."""

from dataclasses import dataclass, field
from decimal import Decimal
from typing import Any

from fmeca.history.wording import tell
from fmeca.models import ExpertRating, FailureMode
from fmeca.scoring.explanation import explain
from fmeca.worksheet.rows import row_of

_HISTORY_SHOWN = 5


@dataclass
class ExpertLine:
    name: str
    department: str
    weight: Decimal
    #: By criterion key.
    ratings: dict[str, ExpertRating] = field(default_factory=dict)
    comment: str = ""


def expert_lines(mode: FailureMode) -> list[ExpertLine]:
    members = {member.user_id: member for member in mode.system.memberships.select_related("user")}
    lines: dict[int, ExpertLine] = {}
    for rating in mode.expert_ratings.filter(is_current=True).select_related("criterion").order_by("pk"):
        member = members[rating.expert_id]
        line = lines.setdefault(member.pk, ExpertLine(str(member), member.department, member.weight))
        line.ratings[rating.criterion.key] = rating
        line.comment = rating.comment
    return sorted(lines.values(), key=lambda line: line.name.casefold())


def details_of(mode_id: int) -> dict[str, Any]:
    row = row_of(mode_id)
    mode = row.mode
    criteria = [cell.criterion for cell in row.cells.values()]
    return {
        "row": row,
        "mode": mode,
        "texts": mode.filled(name for name in FailureMode.TEXTS if name != "failure_mode"),
        "sheet": mode.element.sheet,
        "experts": expert_lines(mode),
        "why": explain(row.standing.score, criteria),
        "history": tell(mode.history.select_related("actor")[:_HISTORY_SHOWN], criteria),
    }
