"""Where a meeting has got to: its current round, who has voted, and what has been decided."""

from collections.abc import Mapping
from dataclasses import dataclass
from functools import cached_property
from typing import Literal

from fmeca.domain.meetings.lifecycle import current_round
from fmeca.domain.meetings.results import RoundResult, proposal_of, result_of
from fmeca.models import AgendaItem, Criterion, Decision, Meeting, Participant, Round

VoteStatus = Literal["voted", "voting", "waiting"]


@dataclass(frozen=True)
class Attendee:
    participant: Participant
    #: How far their vote in the current round has got. Never what the vote says.
    vote_status: VoteStatus

    @property
    def is_voter(self) -> bool:
        """Whether their vote counts, and they are present or have voted beforehand."""
        if not self.participant.votes_count:
            return False
        return self.participant.present or self.vote_status != "waiting"


class MeetingProgress:
    """Each part is read from the database only if a screen asks for it."""

    def __init__(self, meeting: Meeting) -> None:
        self.meeting = meeting

    @cached_property
    def round(self) -> Round | None:
        return current_round(self.meeting)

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
    def previous_item(self) -> AgendaItem | None:
        """The item before the current one, or the last one once the agenda has run out."""
        earlier = self.items
        if self.round:
            earlier = [item for item in earlier if item.position < self.round.item.position]
        return earlier[-1] if earlier else None

    @cached_property
    def result(self) -> RoundResult | None:
        if self.round is None or not self.round.revealed_at:
            return None
        return result_of(self.round, self.criteria)

    @cached_property
    def decision(self) -> Decision | None:
        return self.round.decisions.last() if self.round else None

    @property
    def ratings_to_decide(self) -> Mapping[str, float | None]:
        """What the facilitator's form starts with: the last decision, or else the proposal."""
        if self.decision:
            return dict(self.decision.values)
        if self.round:
            return proposal_of(self.round)
        return {}

    def _vote_statuses(self) -> dict[int | None, VoteStatus]:
        """By participant id, for those who have begun to vote."""
        if self.round is None:
            return {}
        if self.round.revealed_at:
            # In an anonymous meeting, revealed votes no longer say whose they are.
            return dict.fromkeys(self.round.result["voters"], "voted")
        votes = self.round.votes.values_list("participant", "complete")
        return {participant_id: "voted" if complete else "voting" for participant_id, complete in votes}

    @cached_property
    def attendees(self) -> list[Attendee]:
        statuses = self._vote_statuses()
        return [Attendee(person, statuses.get(person.pk, "waiting")) for person in self.meeting.participants.all()]

    @cached_property
    def voters(self) -> list[Attendee]:
        return [attendee for attendee in self.attendees if attendee.is_voter]

    @property
    def voted_count(self) -> int:
        return sum(1 for voter in self.voters if voter.vote_status == "voted")
