"""Casting a vote. It writes no history and touches no score, so nothing can show it before the reveal."""

from collections.abc import Mapping

from django.core.exceptions import PermissionDenied, ValidationError
from django.db import transaction
from django.utils.translation import gettext as _

from fmeca.core.errors import Conflict, invalid
from fmeca.core.json_values import to_json_value
from fmeca.domain.changes import check_open
from fmeca.domain.edits import assign_fields
from fmeca.domain.meetings import locking
from fmeca.domain.meetings.facilitation import reveal_if_all_voted
from fmeca.domain.meetings.participants import seat_member
from fmeca.domain.meetings.seats import Seat
from fmeca.domain.permissions import Right
from fmeca.domain.worksheet.ratings import check_active, parse_ratings
from fmeca.models import AgendaItem, Meeting, Participant, Round, Vote


def why_not_vote(seat: Seat, participant: Participant | None) -> str:
    """Empty for someone who may vote."""
    if seat.user and Right.RATE not in seat.rights:
        return _("You are watching: only this system's experts and facilitators, and guests, can vote.")
    if participant and participant.removed:
        return _("The facilitator has removed you from this meeting.")
    if participant and participant.spectator:
        return _("You are watching: the facilitator has made you a spectator.")
    return ""


def check_may_vote(seat: Seat) -> None:
    if reason := why_not_vote(seat, seat.participant):
        raise PermissionDenied(reason)


def is_ahead(round_: Round, current: Round | None) -> bool:
    """A first round that the meeting has yet to reach. Members may vote in it beforehand."""
    return (
        current is not None
        and round_.number == 1
        and round_.item.state == AgendaItem.State.PENDING
        and round_.item.position > current.item.position
    )


def _open_round(meeting: Meeting, seat: Seat, mode_id: int, number: int) -> Round:
    rounds = Round.objects.select_related("item__failure_mode").filter(
        item__meeting=meeting, item__failure_mode=mode_id
    )
    round_ = rounds.filter(number=number).first()
    if round_ is None and not rounds.exists():
        raise invalid("failure_mode", _("This failure mode is not on the agenda."))
    if round_ and round_.revealed_at:
        raise Conflict(_("This round has been revealed, so the vote was not counted."))
    if not round_ or not (round_.pk == meeting.current_id or (seat.user and is_ahead(round_, meeting.current))):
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
        meeting = locking.locked(seat.meeting.pk)
        criteria = {criterion.key: criterion for criterion in system.criteria_in_use()}
        values = {key: to_json_value(value) for key, value in parse_ratings(ratings, criteria).items()}
        round_ = _open_round(meeting, seat, failure_mode, round)
        is_live = meeting.status == "live" and round_.pk == meeting.current_id
        participant = seat.guest or seat_member(meeting, seat, present=is_live)
        vote = next(iter(round_.votes.filter(participant=participant)), None)
        vote = vote or Vote(round=round_, participant=participant, values={})
        vote.values |= values
        vote.complete = vote.values.keys() >= criteria.keys()
        assign_fields(vote, {} if comment is None else {"comment": comment}, ["comment"])
        if not (vote.pk or values or vote.comment):
            raise ValidationError({key: [_("Give a rating, or null for “don't know”.")] for key in criteria})
        vote.save()
        locking.show_to_facilitator(meeting)
    if is_live:
        reveal_if_all_voted(meeting)
    return vote
