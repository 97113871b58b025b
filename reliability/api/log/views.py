from drf_spectacular.utils import extend_schema
from rest_framework.request import Request
from rest_framework.response import Response

from fmeca.api.views import ARCHIVED, ApiView
from fmeca.domain.permissions import Right
from reliability.api.log.serializers import EventSerializer, ObservationSerializer, TotalsAnswerSerializer
from reliability.domain.log import changes, totals
from reliability.models import Event, Log


class EventListView(ApiView):
    serializer_class = EventSerializer

    @extend_schema(responses=EventSerializer(many=True), parameters=[ARCHIVED])
    def get(self, request: Request, id: int) -> Response:
        events = Event.objects.filter(system=self.get_system(), archived_at__isnull=not self.query_flag("archived"))
        return self.respond_with_page(events.select_related("element", "failure_mode"))

    @extend_schema(responses={200: EventSerializer, 201: EventSerializer})
    def post(self, request: Request, id: int) -> Response:
        """An `external_id` that is already there changes nothing, and gives that event with 200."""
        system = self.get_system(Right.VIEW)
        changes.require_right_to_log(self.user, system)
        event, is_new = changes.add_event(actor=self.user, system=system, **self.validated_data())
        return self.respond_with(event, 201 if is_new else 200)


class EventDetailView(ApiView):
    serializer_class = EventSerializer

    def get(self, request: Request, id: int) -> Response:
        return self.respond_with(self.get_in_system(Event))

    def patch(self, request: Request, id: int) -> Response:
        event = changes.update_event(actor=self.user, event=self.get_in_system(Event), **self.validated_data())
        return self.respond_with(event)

    def delete(self, request: Request, id: int) -> Response:
        changes.set_archived(actor=self.user, event=self.get_in_system(Event), archived=True)
        return Response(status=204)


class RestoreEventView(ApiView):
    serializer_class = EventSerializer

    @extend_schema(request=None)
    def post(self, request: Request, id: int) -> Response:
        event = changes.set_archived(actor=self.user, event=self.get_in_system(Event), archived=False)
        return self.respond_with(event)


class ObservationView(ApiView):
    serializer_class = ObservationSerializer

    def get(self, request: Request, id: int) -> Response:
        return self.respond_with(Log.of(self.get_system()))

    def patch(self, request: Request, id: int) -> Response:
        log = changes.set_observation(actor=self.user, system=self.get_system(), **self.validated_data())
        return self.respond_with(log)


class SettleTotalsView(ApiView):
    serializer_class = TotalsAnswerSerializer

    @extend_schema(responses={204: None})
    def post(self, request: Request, id: int) -> Response:
        """Removes the undated totals of these elements, or says whether they are for the observation period."""
        totals.settle_totals(actor=self.user, system=self.get_system(), **self.validated_data())
        return Response(status=204)
