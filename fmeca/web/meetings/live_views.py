"""The live screens: joining, the phone, the facilitator's desk and the projector."""

from contextlib import suppress
from functools import partial
from typing import Any

from django.conf import settings
from django.contrib.auth.decorators import login_not_required
from django.core.exceptions import PermissionDenied, ValidationError
from django.http import Http404, HttpRequest, HttpResponse
from django.shortcuts import redirect, render
from django.views.decorators.http import require_safe

from fmeca.core.errors import Conflict, Throttled
from fmeca.core.http import guest_cookie
from fmeca.domain.meetings import join_codes, participants, voting
from fmeca.domain.meetings.progress import Stage
from fmeca.domain.meetings.seats import Seat, find_seat, guest_phone_state
from fmeca.domain.permissions import Right, get_in_system
from fmeca.domain.scoring import ranking
from fmeca.domain.worksheet.rows import row_of
from fmeca.methods.presets import shown_ratings
from fmeca.models import Meeting, Round, Vote
from fmeca.web.authentication import current_user
from fmeca.web.meetings.forms import JoinForm
from fmeca.web.meetings.join_address import door
from fmeca.web.pages import LIVE_HEADER, answer_if_unchanged, form_page, paginate, render_page

_GUEST_COOKIE_SECONDS = 30 * 24 * 3600
_RANKING_ROWS = 6


def _guest_secret(request: HttpRequest, meeting_id: int) -> str | None:
    return request.COOKIES.get(guest_cookie(meeting_id))


def _seat(request: HttpRequest, meeting_id: int) -> Seat:
    return find_seat(meeting_id, request.user, secret=_guest_secret(request, meeting_id))


def _is_seated(request: HttpRequest, meeting: Meeting) -> bool:
    with suppress(Http404):
        return bool(_seat(request, meeting.pk))
    return False


@login_not_required
def join(request: HttpRequest) -> HttpResponse:
    address, scanned, found = request.META["REMOTE_ADDR"], request.GET, None
    if request.method == "GET" and scanned.get("code"):
        with suppress(ValidationError, Throttled):
            found = join_codes.find_meeting(scanned["code"], address, scanned.get("key", ""))
            if _is_seated(request, found):
                return redirect("phone", found.pk)

    def save(form: JoinForm) -> HttpResponse:
        values = form.cleaned_data
        try:
            meeting = join_codes.find_meeting(values["code"], address, values["key"])
            response = redirect("phone", meeting.pk)
            if not _is_seated(request, meeting):
                secret = participants.join_as_guest(
                    meeting=meeting, name=values["name"], department=values["department"]
                )[1]
                options: dict[str, Any] = {
                    "httponly": True,
                    "samesite": "Lax",
                    "secure": settings.SESSION_COOKIE_SECURE,
                }
                response.set_cookie(guest_cookie(meeting.pk), secret, _GUEST_COOKIE_SECONDS, **options)
        except (PermissionDenied, Throttled) as refusal:
            raise ValidationError(str(refusal)) from refusal
        return response

    initial = {"code": scanned.get("code"), "key": scanned.get("key")}
    if request.user.is_authenticated:
        initial["name"] = str(request.user)
    return form_page(request, partial(JoinForm, initial=initial), save, "meetings/join.html", meeting=found)


def _own_votes(seat: Seat, round_ids: list[int]) -> dict[int, dict[str, Any]]:
    if seat.participant is None:
        return {}
    votes = Vote.objects.visible_to(seat.participant).filter(participant=seat.participant, round__in=round_ids)
    return {vote.round_id: {"values": shown_ratings(vote.values), "comment": vote.comment} for vote in votes}


@login_not_required
@require_safe
def phone(request: HttpRequest, id: int) -> HttpResponse:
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
    meeting, refusal = seat.meeting, ""
    try:
        with suppress(Conflict):
            participants.arrive(seat)
    except PermissionDenied as error:
        refusal = str(error)
    context = {
        "meeting": meeting,
        "seat": seat,
        "stage": Stage(meeting),
        "watching": refusal or voting.why_not_vote(seat, seat.participant),
        "own_votes": _own_votes(seat, [meeting.current_id or 0]),
        "is_poll": LIVE_HEADER in request.headers,
    }
    return render(request, "meetings/phone.html", context)


@require_safe
def vote_beforehand(request: HttpRequest, id: int) -> HttpResponse:
    get_in_system(current_user(request), Meeting, id, Right.RATE)
    seat = _seat(request, id)
    stage = Stage(seat.meeting)
    firsts = Round.objects.filter(item__meeting=id, number=1, revealed_at=None, item__failure_mode__archived_at=None)
    found = firsts.select_related("item__failure_mode__element__subset").order_by("item__position")
    listed = paginate(request, [r for r in found if r == stage.round or voting.is_ahead(r, stage.round)], 20)
    return render_page(
        request,
        "meetings/beforehand.html",
        system=seat.meeting.system,
        tab="meetings",
        meeting=seat.meeting,
        stage=stage,
        listed=listed,
        watching=voting.why_not_vote(seat, seat.participant),
        own_votes=_own_votes(seat, [round_.pk for round_ in listed]),
    )


@require_safe
def room_screen(request: HttpRequest, id: int, template: str) -> HttpResponse:
    """The facilitator's desk or the projector. Both show the join code, so both take a facilitator."""
    seat = _seat(request, id)
    seat.facilitator()
    if nothing_new := answer_if_unchanged(request, seat.room_state):
        return nothing_new
    meeting, system, stage = seat.meeting, seat.meeting.system, Stage(seat.meeting)
    top = ranking.in_rank_order(ranking.active_modes(system), system.ranking_method)[:_RANKING_ROWS]
    return render_page(
        request,
        template,
        system=system,
        tab="meetings",
        meeting=meeting,
        seat=seat,
        stage=stage,
        door=door(request, meeting.join_code) if meeting.join_code else None,
        # Templates call these, so each screen pays only for what it shows.
        row=lambda: row_of(stage.round.item.failure_mode_id) if stage.round else None,
        top=lambda: [standing for standing in ranking.Ranking(system).standings(top) if standing.rank],
    )
