"""The minutes: attendance, each round, the decisions, what was parked, and how the ranking moved."""

from dataclasses import dataclass
from typing import Any

from django.db.models import Prefetch

from fmeca.domain.meetings import locking
from fmeca.domain.meetings.progress import Result, revealed_votes
from fmeca.methods.catalogue import MethodInfo
from fmeca.models import Action, AgendaItem, Criterion, Decision, Meeting, Method, Participant


@dataclass(frozen=True)
class Entry:
    item: AgendaItem
    before: dict[str, Any]
    after: dict[str, Any]
    results: list[Result]
    decisions: list[Decision]

    @property
    def sides(self) -> tuple[dict[str, Any], dict[str, Any]]:
        return self.before, self.after

    @property
    def rise(self) -> int:
        ranks = self.before.get("rank"), self.after.get("rank")
        return int(ranks[0] - ranks[1]) if ranks[0] and ranks[1] else 0


@dataclass(frozen=True)
class Minutes:
    meeting: Meeting
    criteria: list[Criterion]
    attendance: list[Participant]
    entries: list[Entry]

    @property
    def methods(self) -> list[MethodInfo]:
        system = self.meeting.system
        return [info for info in system.methods_in_use if info.key in (Method.RPN, Method.FRPN, system.ranking_method)]

    @property
    def facilitators_apart(self) -> list[str]:
        """Those who took no seat, and so are not in the attendance."""
        seated = {person.name for person in self.attendance if person.user_id}
        return [name for name in self.meeting.facilitators if name not in seated]

    @property
    def actions(self) -> list[Action]:
        return list(Action.objects.filter(meeting=self.meeting).for_display().order_by("number"))

    @property
    def discussed(self) -> list[Entry]:
        return [entry for entry in self.entries if entry.results]

    @property
    def undecided(self) -> list[Entry]:
        left = (entry for entry in self.entries if entry.item.state != AgendaItem.State.DECIDED)
        return sorted(left, key=lambda entry: entry.item.state != AgendaItem.State.PARKED)


def minutes_of(meeting: Meeting) -> Minutes:
    """Until the meeting ends, "after" is now."""
    decisions = Prefetch("rounds__decisions", Decision.objects.select_related("facilitator"))
    items = list(meeting.items.select_related("failure_mode__element").prefetch_related(decisions))
    now = {} if meeting.ended_at else locking.standings_now(meeting.system, items)
    criteria = {criterion.key: criterion for criterion in meeting.system.criteria.all()}
    votes = revealed_votes(round_ for item in items for round_ in item.rounds.all())
    entries = [
        Entry(
            item,
            item.before or now[item.pk],
            item.after or now[item.pk],
            [Result(round_, criteria, votes[round_.pk]) for round_ in item.rounds.all() if round_.revealed_at],
            [decision for round_ in item.rounds.all() for decision in round_.decisions.all()],
        )
        for item in items
    ]
    rated = {key for entry in entries for side in entry.sides for key in side.get("ratings", {})}
    shown = [criterion for key, criterion in criteria.items() if criterion.in_use or key in rated]
    return Minutes(meeting, shown, list(meeting.participants.all()), entries)
