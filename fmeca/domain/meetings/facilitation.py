"""The facilitator's buttons.

Each names the round that was on the screen when it was pressed. If the meeting has moved on since, it is
refused, so two facilitators pressing the same button advance the meeting once.
"""

from collections.abc import Iterator, Mapping
from contextlib import contextmanager, suppress
from datetime import timedelta
from decimal import Decimal

from django.core.exceptions import ValidationError
from django.utils import timezone
from django.utils.translation import gettext as _

from fmeca.core.errors import Conflict, invalid
from fmeca.core.json_values import to_json_value
from fmeca.domain.changes import Change, Differences, changing_as
from fmeca.domain.edits import assign_fields
from fmeca.domain.meetings.lifecycle import current_round, mark_started, next_pending_item, open_item
from fmeca.domain.meetings.locking import facilitating, lock_meeting, refresh_all_screens
from fmeca.domain.meetings.results import proposal_of
from fmeca.domain.meetings.reveal import reveal_votes
from fmeca.domain.meetings.standings import record_standings
from fmeca.domain.worksheet.ratings import check_active, parse_ratings, raise_versions, set_agreed
from fmeca.methods.presets import shown_ratings
from fmeca.models import AgendaItem, Criterion, Decision, FailureMode, Meeting, Origin, Round, User

State = AgendaItem.State


@contextmanager
def _on_round(
    actor: User, meeting: Meeting, mode_id: int, number: int, reason: str = ""
) -> Iterator[tuple[Change, Meeting, Round]]:
    """A facilitator's change to the current round. It is refused unless that is the round named."""
    with facilitating(actor, meeting, reason) as (change, meeting):
        current = current_round(meeting)
        if current is None or (current.item.failure_mode_id, current.number) != (mode_id, number):
            raise Conflict(_("The meeting is no longer on that round. Another facilitator may have moved it on."))
        mark_started(change, meeting)
        yield change, meeting, current
    reveal_if_all_voted(meeting)


def _move_on(meeting: Meeting, item: AgendaItem, state: str) -> None:
    """Leaves the item in that state, and opens the next one to do."""
    item.state = state
    item.save(update_fields=["state", "note"])
    open_item(meeting, next_pending_item(meeting, item.position))


def start(*, actor: User, meeting: Meeting) -> None:
    with facilitating(actor, meeting) as (change, meeting):
        mark_started(change, meeting)


def reveal_round(*, actor: User, meeting: Meeting, failure_mode: int, round: int) -> Round:
    """Reveals the votes of a round. Revealing a round again gives the same result."""
    with _on_round(actor, meeting, failure_mode, round) as (change, meeting, current):
        reveal_votes(change, meeting, current)
    return current


def _is_ready_for_auto_reveal(meeting: Meeting) -> bool:
    if not (meeting.auto_reveal and meeting.current_id and meeting.status == "live"):
        return False
    voters = meeting.participants.filter(spectator=False, removed=False)
    voted = set(voters.filter(votes__round=meeting.current_id, votes__complete=True).values_list("pk", flat=True))
    present = set(voters.filter(present=True).values_list("pk", flat=True))
    # The first person in the room is not "everyone".
    if len(voted) < 2 or not present:
        return False
    return present.issubset(voted)


def reveal_if_all_voted(meeting: Meeting) -> None:
    if not _is_ready_for_auto_reveal(meeting):
        return
    # The caller's own change is saved, and must not fail because the meeting has ended or the row is archived.
    with suppress(Conflict), changing_as(None, meeting.system_id) as change:
        meeting = lock_meeting(meeting.pk)
        current = current_round(meeting)
        if current and not current.revealed_at and _is_ready_for_auto_reveal(meeting):
            reveal_votes(change, meeting, current)
            refresh_all_screens(meeting)


def new_round(*, actor: User, meeting: Meeting, failure_mode: int, round: int) -> None:
    with _on_round(actor, meeting, failure_mode, round) as (change, meeting, current):
        if not current.revealed_at:
            raise Conflict(_("Reveal this round before you open another."))
        current.item.rounds.create(number=current.number + 1)
        open_item(meeting, current.item)
        change.log("meeting.new_round", current.item.failure_mode, {"round": (round, round + 1)})


def _is_optional(key: str, mode: FailureMode) -> bool:
    return key == "probability_level" and mode.mode_ratio is not None  # the level then follows from α


def _require_ratings(
    values: Mapping[str, Decimal | None], criteria: Mapping[str, Criterion], mode: FailureMode
) -> dict[str, Decimal]:
    """The values that are given. Only an optional criterion may be without one."""
    missing = [key for key, value in values.items() if value is None and not _is_optional(key, mode)]
    if missing:
        raise ValidationError({key: [_("%(name)s needs a value.") % {"name": criteria[key]}] for key in missing})
    return {key: value for key, value in values.items() if value is not None}


def decide(
    *,
    actor: User,
    meeting: Meeting,
    failure_mode: int,
    round: int,
    ratings: Mapping[str, object],
    reason: str = "",
    settled_by: str = "",
) -> None:
    """Sets the agreed rating and moves on. A criterion that is left out takes the proposal."""
    with _on_round(actor, meeting, failure_mode, round, reason.strip()) as (change, meeting, current):
        mode = current.item.failure_mode
        criteria = change.criteria()
        check_active(mode)
        proposal = {key: proposal_of(current).get(key) for key in criteria}
        parsed = parse_ratings({**shown_ratings(proposal), **ratings}, criteria)
        values = _require_ratings(parsed, criteria, mode)

        decision = Decision(round=current, facilitator=actor)
        decision.values = {key: to_json_value(value) for key, value in values.items()}
        assign_fields(decision, {"reason": reason, "settled_by": settled_by}, ("reason", "settled_by"))
        differs_from_proposal = any(value != proposal[key] for key, value in decision.values.items())
        if differs_from_proposal and not decision.reason:
            raise invalid("reason", _("These values are not the proposal, so give a reason."))
        decision.save()

        # Votes go on the record even if the facilitator decides without looking at them. This comes after the
        # checks, since a refusal that depended on hidden votes would give them away.
        reveal_votes(change, meeting, current)
        raise_versions(set_agreed(change, {mode: values}, Origin.DECIDED, "rating.decided"))

        details: Differences = {"meeting": (None, meeting)}
        if decision.settled_by:
            details["settled_by"] = (None, decision.settled_by)
        change.log("meeting.decided", mode, details)
        _move_on(meeting, current.item, State.DECIDED)


def skip(*, actor: User, meeting: Meeting, failure_mode: int, round: int) -> None:
    with _on_round(actor, meeting, failure_mode, round) as (change, meeting, current):
        item = current.item
        if item.state == State.PENDING:
            change.log("meeting.skipped", item.failure_mode, {"meeting": (None, meeting)})
            _move_on(meeting, item, State.SKIPPED)
        else:
            _move_on(meeting, item, item.state)


def park(*, actor: User, meeting: Meeting, failure_mode: int, round: int, note: str = "") -> None:
    """Sets the item aside for another day. The minutes list it with the note."""
    with _on_round(actor, meeting, failure_mode, round, note.strip()) as (change, meeting, current):
        assign_fields(current.item, {"note": note}, ["note"])
        change.log("meeting.parked", current.item.failure_mode, {"meeting": (None, meeting)})
        _move_on(meeting, current.item, State.PARKED)


def go_to(*, actor: User, meeting: Meeting, failure_mode: int) -> None:
    """Goes back or forward to an item, as it was left. Pressed twice, it goes to the same place."""
    with facilitating(actor, meeting) as (change, meeting):
        item = meeting.items.filter(failure_mode=failure_mode).first()
        if item is None:
            raise invalid("failure_mode", _("This failure mode is not on the agenda."))
        mark_started(change, meeting)
        open_item(meeting, item)
    reveal_if_all_voted(meeting)


def set_timer(*, actor: User, meeting: Meeting, seconds: int) -> None:
    """Sets the timer, which only shows the time left and closes nothing. Zero clears it."""
    with facilitating(actor, meeting) as (__, meeting):
        meeting.timer_ends_at = timezone.now() + timedelta(seconds=seconds) if seconds else None


def end(*, actor: User, meeting: Meeting) -> None:
    """Ends the meeting. Votes that were never revealed stay hidden for good."""
    with facilitating(actor, meeting) as (change, meeting):
        record_standings(change, meeting, "before")
        record_standings(change, meeting, "after")
        meeting.ended_at = timezone.now()
        meeting.join_code = ""
        open_item(meeting, None)
        change.log("meeting.ended", meeting)
