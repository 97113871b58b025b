"""Casting a vote. It writes no history and touches no score, so nothing can show it before the reveal."""

from collections.abc import Mapping, Sequence

from django.core.exceptions import PermissionDenied, ValidationError
from django.db import transaction
from django.utils.translation import gettext as _

from fmeca.core.errors import Conflict, invalid
from fmeca.core.json_values import to_json_value
from fmeca.domain.changes import check_open
from fmeca.domain.edits import assign_fields
from fmeca.domain.meetings.facilitation import reveal_if_all_voted
from fmeca.domain.meetings.locking import lock_meeting, refresh_room_screens
from fmeca.domain.meetings.participants import participant_for_member
from fmeca.domain.meetings.seats import Seat
from fmeca.domain.permissions import Right
from fmeca.domain.worksheet.ratings import check_active, parse_ratings
from fmeca.models import AgendaItem, Meeting, Round, Vote


def why_not_vote(seat: Seat) -> str:
    """Why this person may not vote. Empty if they may."""
    participant = seat.participant
    if seat.user and Right.RATE not in seat.rights:
        return _("You are watching: only this system's experts and facilitators, and guests, can vote.")
    if participant and participant.removed:
        return _("The facilitator has removed you from this meeting.")
    if participant and participant.spectator:
        return _("You are watching: the facilitator has made you a spectator.")
    return ""


def check_may_vote(seat: Seat) -> None:
    if reason := why_not_vote(seat):
        raise PermissionDenied(reason)


def _is_ahead(round_: Round, current: Round | None) -> bool:
    """A first round that the meeting has yet to reach. Members may vote in it beforehand."""
    return (
        current is not None
        and round_.number == 1
        and round_.item.state == AgendaItem.State.PENDING
        and round_.item.position > current.item.position
    )


def rounds_open_beforehand(meeting: Meeting, current: Round | None) -> list[Round]:
    """The first rounds that a member may vote in now, in the order of the agenda."""
    first_rounds = (
        Round.objects.filter(item__meeting=meeting, number=1, revealed_at=None, item__failure_mode__archived_at=None)
        .select_related("item__failure_mode__element__subset")
        .order_by("item__position")
    )
    return [round_ for round_ in first_rounds if round_ == current or _is_ahead(round_, current)]


def own_votes(seat: Seat, round_ids: Sequence[int]) -> list[Vote]:
    if seat.participant is None:
        return []
    return list(Vote.objects.visible_to(seat.participant).filter(participant=seat.participant, round__in=round_ids))


def _may_vote_in(round_: Round, meeting: Meeting, seat: Seat) -> bool:
    if round_.pk == meeting.current_id:
        return True
    return seat.user is not None and _is_ahead(round_, meeting.current)


def _round_to_vote_in(meeting: Meeting, seat: Seat, mode_id: int, number: int) -> Round:
    rounds = Round.objects.select_related("item__failure_mode").filter(
        item__meeting=meeting, item__failure_mode=mode_id
    )
    round_ = rounds.filter(number=number).first()
    if round_ is None and not rounds.exists():
        raise invalid("failure_mode", _("This failure mode is not on the agenda."))
    if round_ and round_.revealed_at:
        raise Conflict(_("This round has been revealed, so the vote was not counted."))
    if round_ is None or not _may_vote_in(round_, meeting, seat):
        raise Conflict(_("The meeting is not on this round, so the vote was not counted."))
    check_active(round_.item.failure_mode)
    return round_


def cast_vote(
    *, seat: Seat, failure_mode: int, round: int, ratings: Mapping[str, object], comment: str | None = None
) -> Vote:
    """Sets the person's one vote in that round. What is left out stays, so a second device erases nothing."""
    system = seat.meeting.system
    check_may_vote(seat)
    check_open(system)
    with transaction.atomic():
        meeting = lock_meeting(seat.meeting.pk)
        criteria = {criterion.key: criterion for criterion in system.criteria_in_use()}
        values = {key: to_json_value(value) for key, value in parse_ratings(ratings, criteria).items()}
        round_ = _round_to_vote_in(meeting, seat, failure_mode, round)
        is_live = meeting.status == "live" and round_.pk == meeting.current_id
        participant = seat.guest or participant_for_member(meeting, seat, present=is_live)

        vote = round_.votes.filter(participant=participant).first()
        if vote is None:
            vote = Vote(round=round_, participant=participant, values={})
        vote.values |= values
        vote.complete = vote.values.keys() >= criteria.keys()
        if comment is not None:
            assign_fields(vote, {"comment": comment}, ["comment"])
        if vote.pk is None and not values and not vote.comment:
            raise ValidationError({key: [_("Give a rating, or null for “don't know”.")] for key in criteria})
        vote.save()
        refresh_room_screens(meeting)
    if is_live:
        reveal_if_all_voted(meeting)
    return vote
