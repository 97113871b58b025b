"""The facilitator's buttons.

Each names the round that was on the screen when it was pressed. If the meeting has moved on since, it is
refused, so two facilitators pressing the same button advance the meeting once.
"""

from collections.abc import Iterator, Mapping
from contextlib import contextmanager, suppress
from datetime import timedelta

from django.core.exceptions import ValidationError
from django.utils import timezone
from django.utils.translation import gettext as _

from fmeca.core.errors import Conflict, invalid
from fmeca.core.json_values import to_json_value
from fmeca.domain.changes import Change, changing_as
from fmeca.domain.edits import assign_fields
from fmeca.domain.meetings import locking
from fmeca.domain.meetings.reveal import proposal_of, reveal_votes
from fmeca.domain.worksheet.ratings import check_active, parse_ratings, raise_versions, set_agreed
from fmeca.methods.presets import shown_ratings
from fmeca.models import AgendaItem, Decision, FailureMode, Meeting, Origin, Round, User

State = AgendaItem.State


@contextmanager
def _on_round(
    actor: User, meeting: Meeting, mode_id: int, number: int, reason: str = ""
) -> Iterator[tuple[Change, Meeting, Round]]:
    with locking.facilitating(actor, meeting, reason) as (change, meeting):
        current = locking.current_round(meeting)
        if current is None or (current.item.failure_mode_id, current.number) != (mode_id, number):
            raise Conflict(_("The meeting is no longer on that round. Another facilitator may have moved it on."))
        locking.begin(change, meeting)
        yield change, meeting, current
    reveal_if_all_voted(meeting)


def _leave(meeting: Meeting, item: AgendaItem, state: str) -> None:
    item.state = state
    item.save(update_fields=["state", "note"])
    locking.open_item(meeting, locking.next_to_do(meeting, item.position))


def start(*, actor: User, meeting: Meeting) -> None:
    with locking.facilitating(actor, meeting) as (change, meeting):
        locking.begin(change, meeting)


def reveal_round(*, actor: User, meeting: Meeting, failure_mode: int, round: int) -> Round:
    """Revealing a round again gives the same result."""
    with _on_round(actor, meeting, failure_mode, round) as (change, meeting, current):
        reveal_votes(change, meeting, current)
    return current


def _all_voted(meeting: Meeting) -> bool:
    if not (meeting.auto_reveal and meeting.current_id and meeting.status == "live"):
        return False
    voters = meeting.participants.filter(spectator=False, removed=False)
    done = set(voters.filter(votes__round=meeting.current_id, votes__complete=True).values_list("pk", flat=True))
    present = set(voters.filter(present=True).values_list("pk", flat=True))
    # The first person in the room is not "everyone".
    return len(done) > 1 and bool(present) and present <= done


def reveal_if_all_voted(meeting: Meeting) -> None:
    if not _all_voted(meeting):
        return
    # What called this is already saved. If the meeting has ended or the row is archived, that still stands.
    with suppress(Conflict), changing_as(None, meeting.system_id) as change:
        meeting = locking.locked(meeting.pk)
        current = locking.current_round(meeting)
        if current and not current.revealed_at and _all_voted(meeting):
            reveal_votes(change, meeting, current)
            locking.show_on_all_screens(meeting)


def new_round(*, actor: User, meeting: Meeting, failure_mode: int, round: int) -> None:
    with _on_round(actor, meeting, failure_mode, round) as (change, meeting, current):
        if not current.revealed_at:
            raise Conflict(_("Reveal this round before you open another."))
        current.item.rounds.create(number=current.number + 1)
        locking.open_item(meeting, current.item)
        change.log("meeting.new_round", current.item.failure_mode, {"round": (round, round + 1)})


def _is_optional(key: str, mode: FailureMode) -> bool:
    return key == "probability_level" and mode.mode_ratio is not None  # the level then follows from α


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
        mode, criteria = current.item.failure_mode, change.criteria()
        check_active(mode)
        proposal = {key: proposal_of(current).get(key) for key in criteria}
        values = parse_ratings({**shown_ratings(proposal), **ratings}, criteria)
        if missing := [key for key, value in values.items() if value is None and not _is_optional(key, mode)]:
            raise ValidationError({key: [_("%(name)s needs a value.") % {"name": criteria[key]}] for key in missing})
        values = {key: value for key, value in values.items() if value is not None}
        decision = Decision(round=current, facilitator=actor, values={k: to_json_value(v) for k, v in values.items()})
        assign_fields(decision, {"reason": reason, "settled_by": settled_by}, ("reason", "settled_by"))
        if any(value != proposal[key] for key, value in decision.values.items()) and not decision.reason:
            raise invalid("reason", _("These values are not the proposal, so give a reason."))
        decision.save()
        # Votes go on the record even if the facilitator decides without looking at them. This comes after the
        # checks, since a refusal that depended on hidden votes would give them away.
        reveal_votes(change, meeting, current)
        raise_versions(set_agreed(change, {mode: values}, Origin.DECIDED, "rating.decided"))
        settled = {"settled_by": (None, decision.settled_by)} if decision.settled_by else {}
        change.log("meeting.decided", mode, {"meeting": (None, meeting), **settled})
        _leave(meeting, current.item, State.DECIDED)


def skip(*, actor: User, meeting: Meeting, failure_mode: int, round: int) -> None:
    with _on_round(actor, meeting, failure_mode, round) as (change, meeting, current):
        item = current.item
        if item.state == State.PENDING:
            change.log("meeting.skipped", item.failure_mode, {"meeting": (None, meeting)})
        _leave(meeting, item, State.SKIPPED if item.state == State.PENDING else item.state)


def park(*, actor: User, meeting: Meeting, failure_mode: int, round: int, note: str = "") -> None:
    """Sets it aside for another day. The minutes list it with the note."""
    with _on_round(actor, meeting, failure_mode, round, note.strip()) as (change, meeting, current):
        assign_fields(current.item, {"note": note}, ["note"])
        change.log("meeting.parked", current.item.failure_mode, {"meeting": (None, meeting)})
        _leave(meeting, current.item, State.PARKED)


def go_to(*, actor: User, meeting: Meeting, failure_mode: int) -> None:
    """Goes back or forward to an item, as it was left. Pressed twice, it goes to the same place."""
    with locking.facilitating(actor, meeting) as (change, meeting):
        item = meeting.items.filter(failure_mode=failure_mode).first()
        if item is None:
            raise invalid("failure_mode", _("This failure mode is not on the agenda."))
        locking.begin(change, meeting)
        locking.open_item(meeting, item)
    reveal_if_all_voted(meeting)


def set_timer(*, actor: User, meeting: Meeting, seconds: int) -> None:
    """The timer only shows the time left: it closes nothing. Zero clears it."""
    with locking.facilitating(actor, meeting) as (__, meeting):
        meeting.timer_ends_at = timezone.now() + timedelta(seconds=seconds) if seconds else None


def end(*, actor: User, meeting: Meeting) -> None:
    """Votes that were never revealed stay hidden for good."""
    with locking.facilitating(actor, meeting) as (change, meeting):
        locking.record_standings(change, meeting, "before")
        locking.record_standings(change, meeting, "after")
        meeting.ended_at, meeting.join_code = timezone.now(), ""
        locking.open_item(meeting, None)
        change.log("meeting.ended", meeting)
