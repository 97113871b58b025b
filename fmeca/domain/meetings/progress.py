"""A meeting's records, shaped for its screens and its minutes."""

from collections.abc import Iterable, Mapping
from dataclasses import dataclass
from functools import cached_property
from typing import Any

from fmeca.domain.meetings import locking
from fmeca.domain.meetings.reveal import proposal_of
from fmeca.methods.catalogue import METHODS
from fmeca.models import AgendaItem, Aggregation, Criterion, Decision, Meeting, Participant, Round, Vote

_MOST_BARS = 20


@dataclass(frozen=True)
class Bar:
    value: float
    count: int
    #: Percent of the tallest.
    height: int


def _bars(counted: dict[str, Any]) -> list[Bar]:
    low, high = counted["scale"]
    counts = dict(counted["counts"])
    values = sorted({*counts, *(range(low, high + 1) if high - low < _MOST_BARS else (low, high))})
    tallest = max(counts.values(), default=1)
    return [Bar(value, counts.get(value, 0), round(100 * counts.get(value, 0) / tallest)) for value in values]


class Result:
    """A revealed round."""

    def __init__(self, round_: Round, criteria: Mapping[str, Criterion], votes: Iterable[Vote]) -> None:
        self.round = round_
        self.scores = round_.result
        self.votes = list(votes)
        self.methods = [METHODS[key] for key in self.scores["methods"]]
        self.comments = [vote for vote in self.votes if vote.comment]
        self.aggregation = Aggregation(self.scores["aggregation"]).label
        self.criteria = [
            counted | {"criterion": criteria[counted["key"]], "bars": _bars(counted)}
            for counted in self.scores["criteria"]
            if counted["key"] in criteria
        ]


def revealed_votes(rounds: Iterable[Round]) -> dict[int, list[Vote]]:
    """By round id."""
    by_round: dict[int, list[Vote]] = {round_.pk: [] for round_ in rounds}
    for vote in Vote.objects.visible_to(None).filter(round__in=list(by_round)).select_related("participant"):
        by_round[vote.round_id].append(vote)
    return by_round


@dataclass(frozen=True)
class Attendee:
    participant: Participant
    #: "voted", "voting" or "waiting". Never what the vote says.
    progress: str


class Stage:
    """What is on the screens now. Each part is read only if a screen asks for it."""

    def __init__(self, meeting: Meeting) -> None:
        self.meeting = meeting

    @cached_property
    def round(self) -> Round | None:
        return locking.current_round(self.meeting)

    @cached_property
    def criteria(self) -> dict[str, Criterion]:
        return {criterion.key: criterion for criterion in self.meeting.system.criteria_in_use()}

    @cached_property
    def items(self) -> list[AgendaItem]:
        return list(self.meeting.items.select_related("failure_mode__element").defer("before", "after"))

    @cached_property
    def item_count(self) -> int:
        return self.meeting.items.count()

    @cached_property
    def decided_count(self) -> int:
        return self.meeting.items.filter(state=AgendaItem.State.DECIDED).count()

    @cached_property
    def previous(self) -> AgendaItem | None:
        earlier = [item for item in self.items if not self.round or item.position < self.round.item.position]
        return earlier[-1] if earlier else None

    @cached_property
    def result(self) -> Result | None:
        if not (self.round and self.round.revealed_at):
            return None
        return Result(self.round, self.criteria, revealed_votes([self.round])[self.round.pk])

    @cached_property
    def decision(self) -> Decision | None:
        return self.round.decisions.last() if self.round else None

    @property
    def to_decide(self) -> Mapping[str, float | None]:
        """What the facilitator's form starts with."""
        return self.decision.values if self.decision else proposal_of(self.round) if self.round else {}

    @cached_property
    def attendees(self) -> list[Attendee]:
        complete: dict[int | None, bool] = {}
        if self.round and self.round.revealed_at:
            complete = dict.fromkeys(self.round.result["voters"], True)
        elif self.round:
            complete = dict(self.round.votes.values_list("participant", "complete"))
        words = {True: "voted", False: "voting", None: "waiting"}
        return [Attendee(person, words[complete.get(person.pk)]) for person in self.meeting.participants.all()]

    @cached_property
    def voters(self) -> list[Attendee]:
        counted = (attendee for attendee in self.attendees if attendee.participant.votes_count)
        return [attendee for attendee in counted if attendee.participant.present or attendee.progress != "waiting"]

    @property
    def voted_count(self) -> int:
        return sum(attendee.progress == "voted" for attendee in self.voters)
