from collections.abc import Callable
from inspect import getdoc
from typing import Any

from django.http import HttpResponseBase
from django.utils.cache import get_conditional_response
from django.utils.translation import get_language
from drf_spectacular.utils import extend_schema
from rest_framework.authentication import SessionAuthentication
from rest_framework.request import Request
from rest_framework.response import Response

from fmeca.api.meetings import serializers
from fmeca.api.meetings.authentication import GuestOrSignedIn, GuestOrUserToken
from fmeca.api.views import ApiView
from fmeca.core.http import guest_cookie
from fmeca.domain.meetings import facilitation, join_codes, participants, planning, voting
from fmeca.domain.meetings.minutes import minutes_of
from fmeca.domain.meetings.progress import Result, revealed_votes
from fmeca.domain.meetings.seats import Seat, find_seat
from fmeca.methods.presets import shown_ratings
from fmeca.models import Meeting, Participant


class BaseSeatView(ApiView):
    """The only routes that take a guest's token."""

    authentication_classes = [GuestOrUserToken, SessionAuthentication]
    permission_classes = [GuestOrSignedIn]
    serializer_class = serializers.MeetingSerializer

    def seat(self) -> Seat:
        meeting_id = self.kwargs["id"]
        guest = self.request.auth if isinstance(self.request.auth, Participant) else None
        secret = self.request.COOKIES.get(guest_cookie(meeting_id))
        return find_seat(meeting_id, self.request.user, guest=guest, secret=secret)


class MeetingListView(ApiView):
    serializer_class = serializers.MeetingSummarySerializer

    @extend_schema(responses=serializers.MeetingSummarySerializer(many=True))
    def get(self, request: Request, id: int) -> Response:
        return self.respond_with_page(self.get_system().meetings.all())

    @extend_schema(request=serializers.MeetingSerializer, responses={201: serializers.MeetingSerializer})
    def post(self, request: Request, id: int) -> Response:
        """Round 1 of the first item is open at once."""
        system = self.get_system()
        meeting = planning.create_meeting(
            actor=self.user, system=system, **self.validated_data(serializers.MeetingSerializer)
        )
        return Response(serializers.MeetingSerializer(find_seat(meeting.pk, self.user)).data, status=201)


class MeetingDetailView(BaseSeatView):
    @extend_schema(responses={200: serializers.MeetingSerializer, 304: None})
    def get(self, request: Request, id: int) -> HttpResponseBase:
        """Honours `If-None-Match`, so it is cheap to poll."""
        seat = self.seat()
        etag = f'"{seat.room_state}.{seat.guest.pk if seat.guest else 0}.{request.user.pk}.{get_language()}"'
        response = get_conditional_response(request._request, etag) or self.respond_with(seat)
        response["ETag"] = etag
        return response

    def patch(self, request: Request, id: int) -> Response:
        seat = self.seat()
        planning.update_meeting(actor=seat.facilitator(), meeting=seat.meeting, **self.validated_data())
        return self.respond_with(self.seat())


class JoinView(ApiView):
    authentication_classes = []
    permission_classes = []
    serializer_class = serializers.JoinSerializer

    @extend_schema(responses={201: serializers.JoinSerializer, 429: dict})
    def post(self, request: Request) -> Response:
        """Joins as a guest. The token is good for that meeting only."""
        values = self.validated_data()
        meeting = join_codes.find_meeting(values.pop("code"), request.META["REMOTE_ADDR"])
        guest, token = participants.join_as_guest(meeting=meeting, **values)
        return self.respond_with(
            {"token": token, "meeting": meeting.pk, "name": guest.name, "department": guest.department}, 201
        )


class VoteView(BaseSeatView):
    @extend_schema(request=serializers.VoteSerializer, responses=serializers.VoteSerializer)
    def put(self, request: Request, id: int) -> Response:
        """Sets the caller's vote. What is left out stays; null is "don't know". 409 once the round is revealed."""
        seat = self.seat()
        voting.check_may_vote(seat)
        values = self.validated_data(serializers.VoteSerializer)
        vote = voting.cast_vote(seat=seat, **values)
        return Response(
            {
                "failure_mode": values["failure_mode"],
                "round": values["round"],
                **serializers.vote_data(vote),
                "answered": shown_ratings(vote.values),
            }
        )


class RevealView(BaseSeatView):
    @extend_schema(request=serializers.RoundSerializer, responses=serializers.ResultSerializer)
    def post(self, request: Request, id: int) -> Response:
        """409 unless that round is the current one."""
        seat = self.seat()
        round_ = facilitation.reveal_round(
            actor=seat.facilitator(), meeting=seat.meeting, **self.validated_data(serializers.RoundSerializer)
        )
        criteria = {criterion.key: criterion for criterion in seat.meeting.system.criteria.all()}
        return Response(
            serializers.ResultSerializer(Result(round_, criteria, revealed_votes([round_])[round_.pk])).data
        )


def control_view(change: Callable[..., None], body: Any = None) -> Any:
    """A facilitator's button. It answers with the meeting."""

    class Control(BaseSeatView):
        @extend_schema(request=body, description=getdoc(change) or "")
        def post(self, request: Request, id: int) -> Response:
            seat = self.seat()
            change(actor=seat.facilitator(), meeting=seat.meeting, **self.validated_data(body) if body else {})
            return self.respond_with(self.seat())

    return Control.as_view()


class ParticipantDetailView(BaseSeatView):
    @extend_schema(request=serializers.ParticipantSerializer, responses=serializers.ParticipantSerializer)
    def patch(self, request: Request, id: int, participant: int) -> Response:
        """Makes someone a spectator, or removes them. Their hidden votes then do not count."""
        seat = self.seat()
        actor, values = seat.facilitator(), self.validated_data(serializers.ParticipantSerializer)
        changed = participants.update_participant(
            actor=actor, meeting=seat.meeting, participant_id=participant, **values
        )
        return Response(serializers.ParticipantSerializer(changed).data)


class MinutesView(ApiView):
    serializer_class = serializers.MinutesSerializer

    def get(self, request: Request, id: int) -> Response:
        return self.respond_with(minutes_of(self.get_in_system(Meeting)))
