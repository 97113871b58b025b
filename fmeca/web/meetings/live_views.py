"""The live screens: joining, the phone, the facilitator's desk and the projector."""

from collections.abc import Mapping
from contextlib import suppress
from functools import partial
from typing import TypedDict

from django.conf import settings
from django.contrib.auth.decorators import login_not_required
from django.core.exceptions import PermissionDenied, ValidationError
from django.http import Http404, HttpRequest, HttpResponse
from django.shortcuts import redirect, render
from django.views.decorators.http import require_safe

from fmeca.core.errors import Conflict, Throttled
from fmeca.core.http import guest_cookie
from fmeca.domain.meetings import join_codes, participants, voting
from fmeca.domain.meetings.progress import MeetingProgress
from fmeca.domain.meetings.seats import Seat, find_seat, guest_phone_state
from fmeca.domain.permissions import Right, get_in_system
from fmeca.domain.scoring import ranking
from fmeca.domain.scoring.ranking import Standing
from fmeca.domain.worksheet.rows import Row, row_of
from fmeca.methods.presets import shown_ratings
from fmeca.models import Meeting, System
from fmeca.web.authentication import current_user
from fmeca.web.meetings.forms import JoinForm
from fmeca.web.meetings.join_address import join_address_for
from fmeca.web.pages import LIVE_HEADER, answer_if_unchanged, form_page, paginate, render_page

_GUEST_COOKIE_SECONDS = 30 * 24 * 3600
_RANKING_ROWS = 6
_BALLOTS_PER_PAGE = 20


def _guest_secret(request: HttpRequest, meeting_id: int) -> str | None:
    return request.COOKIES.get(guest_cookie(meeting_id))


def _seat(request: HttpRequest, meeting_id: int) -> Seat:
    return find_seat(meeting_id, request.user, secret=_guest_secret(request, meeting_id))


def _has_seat(request: HttpRequest, meeting: Meeting) -> bool:
    try:
        _seat(request, meeting.pk)
    except Http404:
        return False
    return True


def _scanned_meeting(request: HttpRequest) -> Meeting | None:
    """The meeting whose code is in the address, as it is after scanning the QR code."""
    code = request.GET.get("code")
    if request.method != "GET" or not code:
        return None
    try:
        return join_codes.find_meeting(code, request.META["REMOTE_ADDR"], request.GET.get("key", ""))
    except (ValidationError, Throttled):
        return None


def _enter_meeting(request: HttpRequest, form: JoinForm) -> HttpResponse:
    values = form.cleaned_data
    meeting = join_codes.find_meeting(values["code"], request.META["REMOTE_ADDR"], values["key"])
    response = redirect("phone", meeting.pk)
    if not _has_seat(request, meeting):
        _guest, secret = participants.join_as_guest(
            meeting=meeting, name=values["name"], department=values["department"]
        )
        response.set_cookie(
            guest_cookie(meeting.pk),
            secret,
            max_age=_GUEST_COOKIE_SECONDS,
            httponly=True,
            samesite="Lax",
            secure=settings.SESSION_COOKIE_SECURE,
        )
    return response


@login_not_required
def join(request: HttpRequest) -> HttpResponse:
    meeting = _scanned_meeting(request)
    if meeting and _has_seat(request, meeting):
        return redirect("phone", meeting.pk)

    def save(form: JoinForm) -> HttpResponse:
        try:
            return _enter_meeting(request, form)
        except (PermissionDenied, Throttled) as refusal:
            raise ValidationError(str(refusal)) from refusal

    initial = {"code": request.GET.get("code"), "key": request.GET.get("key")}
    if request.user.is_authenticated:
        initial["name"] = str(request.user)
    return form_page(request, partial(JoinForm, initial=initial), save, "meetings/join.html", meeting=meeting)


class _SavedVote(TypedDict):
    """What ballots.js fills a ballot from."""

    values: Mapping[str, object]
    comment: str


def _saved_votes(seat: Seat, round_ids: list[int]) -> dict[int, _SavedVote]:
    """The person's own votes, by round id."""
    return {
        vote.round_id: _SavedVote(values=shown_ratings(vote.values), comment=vote.comment)
        for vote in voting.own_votes(seat, round_ids)
    }


def _storage_key(request: HttpRequest, seat: Seat) -> str:
    """Names this person in this meeting, for the unsent votes that the browser keeps."""
    person = f"g{seat.guest.pk}" if seat.guest else f"u{request.user.pk}"
    return f"{seat.meeting.pk}-{int(seat.meeting.created_at.timestamp())}-{person}"


@login_not_required
@require_safe
def phone(request: HttpRequest, id: int) -> HttpResponse:
    # Most requests in a large room are guests' polls, and one narrow query answers those.
    if not request.user.is_authenticated:
        state = guest_phone_state(id, _guest_secret(request, id))
        if nothing_new := answer_if_unchanged(request, state):
            return nothing_new
    try:
        seat = _seat(request, id)
    except Http404:
        return render_page(request, "meetings/outside.html", status=404)
    if nothing_new := answer_if_unchanged(request, seat.phone_state):
        return nothing_new

    meeting = seat.meeting
    try:
        # A conflict means that the meeting has just ended, which the next poll will show.
        with suppress(Conflict):
            participants.mark_present(seat)
    except PermissionDenied as refusal:  # The room is locked or full.
        why_not_vote = str(refusal)
    else:
        why_not_vote = voting.why_not_vote(seat)

    context = {
        "meeting": meeting,
        "seat": seat,
        "progress": MeetingProgress(meeting),
        "why_not_vote": why_not_vote,
        "own_votes": _saved_votes(seat, [meeting.current_id or 0]),
        "storage_key": _storage_key(request, seat),
        "is_poll": LIVE_HEADER in request.headers,
    }
    return render(request, "meetings/phone.html", context)


@require_safe
def vote_beforehand(request: HttpRequest, id: int) -> HttpResponse:
    get_in_system(current_user(request), Meeting, id, Right.RATE)
    seat = _seat(request, id)
    progress = MeetingProgress(seat.meeting)
    page = paginate(request, voting.rounds_open_beforehand(seat.meeting, progress.round), _BALLOTS_PER_PAGE)
    return render_page(
        request,
        "meetings/beforehand.html",
        system=seat.meeting.system,
        tab="meetings",
        meeting=seat.meeting,
        progress=progress,
        listed=page,
        why_not_vote=voting.why_not_vote(seat),
        own_votes=_saved_votes(seat, [round_.pk for round_ in page]),
        storage_key=_storage_key(request, seat),
    )


def _row_under_discussion(progress: MeetingProgress) -> Row | None:
    if progress.round is None:
        return None
    return row_of(progress.round.item.failure_mode_id)


def _top_of_ranking(system: System) -> list[Standing]:
    modes = ranking.in_rank_order(ranking.active_modes(system), system.ranking_method)[:_RANKING_ROWS]
    return [standing for standing in ranking.Ranking(system).standings(modes) if standing.rank]


def _room_screen(request: HttpRequest, meeting_id: int, template: str) -> HttpResponse:
    """The facilitator's desk or the projector. Both show the join code, so both take a facilitator."""
    seat = _seat(request, meeting_id)
    seat.require_facilitator()
    if nothing_new := answer_if_unchanged(request, seat.room_state):
        return nothing_new

    meeting = seat.meeting
    progress = MeetingProgress(meeting)
    return render_page(
        request,
        template,
        system=meeting.system,
        tab="meetings",
        meeting=meeting,
        seat=seat,
        progress=progress,
        join_address=join_address_for(request, meeting.join_code) if meeting.join_code else None,
        # Only the desk shows the row, and only the projector the ranking. A template calls a function when it
        # reads it, so passing these uncalled spares each screen the other's queries.
        row=partial(_row_under_discussion, progress),
        top_of_ranking=partial(_top_of_ranking, meeting.system),
    )


@require_safe
def desk(request: HttpRequest, id: int) -> HttpResponse:
    return _room_screen(request, id, "meetings/facilitate.html")


@require_safe
def projector(request: HttpRequest, id: int) -> HttpResponse:
    return _room_screen(request, id, "meetings/projector.html")
