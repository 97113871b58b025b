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
from fmeca.domain.meetings.results import result_of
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

    def respond_with_meeting(self) -> Response:
        """The meeting, read again after a change."""
        return self.respond_with(self.seat())


class MeetingListView(ApiView):
    serializer_class = serializers.MeetingSummarySerializer

    @extend_schema(responses=serializers.MeetingSummarySerializer(many=True))
    def get(self, request: Request, id: int) -> Response:
        return self.respond_with_page(self.get_system().meetings.all())

    @extend_schema(request=serializers.MeetingSerializer, responses={201: serializers.MeetingSerializer})
    def post(self, request: Request, id: int) -> Response:
        """Round 1 of the first item is open at once."""
        system = self.get_system()
        values = self.validated_data(serializers.MeetingSerializer)
        meeting = planning.create_meeting(actor=self.user, system=system, **values)
        seat = find_seat(meeting.pk, self.user)
        return Response(serializers.MeetingSerializer(seat).data, status=201)


class MeetingDetailView(BaseSeatView):
    @extend_schema(responses={200: serializers.MeetingSerializer, 304: None})
    def get(self, request: Request, id: int) -> HttpResponseBase:
        """Honours `If-None-Match`, so it is cheap to poll."""
        seat = self.seat()
        guest_id = seat.guest.pk if seat.guest else 0
        etag = f'"{seat.room_state}.{guest_id}.{request.user.pk}.{get_language()}"'
        response = get_conditional_response(request._request, etag) or self.respond_with(seat)
        response["ETag"] = etag
        return response

    def patch(self, request: Request, id: int) -> Response:
        seat = self.seat()
        planning.update_meeting(actor=seat.require_facilitator(), meeting=seat.meeting, **self.validated_data())
        return self.respond_with_meeting()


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
        actor = seat.require_facilitator()
        values = self.validated_data(serializers.RoundSerializer)
        round_ = facilitation.reveal_round(actor=actor, meeting=seat.meeting, **values)
        criteria = {criterion.key: criterion for criterion in seat.meeting.system.criteria.all()}
        return Response(serializers.ResultSerializer(result_of(round_, criteria)).data)


class StartView(BaseSeatView):
    @extend_schema(request=None)
    def post(self, request: Request, id: int) -> Response:
        seat = self.seat()
        facilitation.start(actor=seat.require_facilitator(), meeting=seat.meeting)
        return self.respond_with_meeting()


class DecideView(BaseSeatView):
    @extend_schema(request=serializers.DecisionSerializer)
    def post(self, request: Request, id: int) -> Response:
        """Sets the agreed rating and moves on. A criterion that is left out takes the proposal."""
        seat = self.seat()
        actor = seat.require_facilitator()
        values = self.validated_data(serializers.DecisionSerializer)
        facilitation.decide(actor=actor, meeting=seat.meeting, **values)
        return self.respond_with_meeting()


class NewRoundView(BaseSeatView):
    @extend_schema(request=serializers.RoundSerializer)
    def post(self, request: Request, id: int) -> Response:
        seat = self.seat()
        actor = seat.require_facilitator()
        values = self.validated_data(serializers.RoundSerializer)
        facilitation.new_round(actor=actor, meeting=seat.meeting, **values)
        return self.respond_with_meeting()


class SkipView(BaseSeatView):
    @extend_schema(request=serializers.RoundSerializer)
    def post(self, request: Request, id: int) -> Response:
        seat = self.seat()
        actor = seat.require_facilitator()
        values = self.validated_data(serializers.RoundSerializer)
        facilitation.skip(actor=actor, meeting=seat.meeting, **values)
        return self.respond_with_meeting()


class ParkView(BaseSeatView):
    @extend_schema(request=serializers.ParkSerializer)
    def post(self, request: Request, id: int) -> Response:
        """Sets it aside for another day. The minutes list it with the note."""
        seat = self.seat()
        actor = seat.require_facilitator()
        values = self.validated_data(serializers.ParkSerializer)
        facilitation.park(actor=actor, meeting=seat.meeting, **values)
        return self.respond_with_meeting()


class GoToView(BaseSeatView):
    @extend_schema(request=serializers.ItemSerializer)
    def post(self, request: Request, id: int) -> Response:
        """Goes back or forward to an item, as it was left. Pressed twice, it goes to the same place."""
        seat = self.seat()
        actor = seat.require_facilitator()
        values = self.validated_data(serializers.ItemSerializer)
        facilitation.go_to(actor=actor, meeting=seat.meeting, **values)
        return self.respond_with_meeting()


class TimerView(BaseSeatView):
    @extend_schema(request=serializers.TimerSerializer)
    def post(self, request: Request, id: int) -> Response:
        """The timer only shows the time left: it closes nothing. Zero clears it."""
        seat = self.seat()
        actor = seat.require_facilitator()
        values = self.validated_data(serializers.TimerSerializer)
        facilitation.set_timer(actor=actor, meeting=seat.meeting, **values)
        return self.respond_with_meeting()


class NewCodeView(BaseSeatView):
    @extend_schema(request=None)
    def post(self, request: Request, id: int) -> Response:
        """Those who are in stay in."""
        seat = self.seat()
        participants.change_code(actor=seat.require_facilitator(), meeting=seat.meeting)
        return self.respond_with_meeting()


class EndView(BaseSeatView):
    @extend_schema(request=None)
    def post(self, request: Request, id: int) -> Response:
        """Votes that were never revealed stay hidden for good."""
        seat = self.seat()
        facilitation.end(actor=seat.require_facilitator(), meeting=seat.meeting)
        return self.respond_with_meeting()


class ParticipantDetailView(BaseSeatView):
    @extend_schema(request=serializers.ParticipantSerializer, responses=serializers.ParticipantSerializer)
    def patch(self, request: Request, id: int, participant: int) -> Response:
        """Makes someone a spectator, or removes them. Their hidden votes then do not count."""
        seat = self.seat()
        actor = seat.require_facilitator()
        values = self.validated_data(serializers.ParticipantSerializer)
        changed = participants.update_participant(
            actor=actor, meeting=seat.meeting, participant_id=participant, **values
        )
        return Response(serializers.ParticipantSerializer(changed).data)


class MinutesView(ApiView):
    serializer_class = serializers.MinutesSerializer

    def get(self, request: Request, id: int) -> Response:
        return self.respond_with(minutes_of(self.get_in_system(Meeting)))
