from django.urls import path
from drf_spectacular.utils import extend_schema
from rest_framework import serializers
from rest_framework.request import Request
from rest_framework.response import Response

from fmeca.api.base import ARCHIVED, InSystem, ModelBody, Route, version_field
from fmeca.api.imports.views import ImportSerializer, Upload, UploadSerializer
from fmeca.core import limits
from fmeca.domain.permissions import May
from fmeca.models import Element, FailureMode
from reliability.domain.imports.values import UNITS
from reliability.domain.log import changes
from reliability.models import Event, Log


class EventSerializer(ModelBody):
    element = InSystem(Element)
    failure_mode = InSystem(FailureMode, required=False, allow_null=True)
    hours = serializers.FloatField(read_only=True)
    version = version_field()

    class Meta:
        model = Event
        fields = ["id", "system", *changes.EVENT_FIELDS, "hours", "archived_at", "version"]
        read_only_fields = ["system", "archived_at"]


class ObservationSerializer(ModelBody):
    version = version_field()

    class Meta:
        model = Log
        fields = [*changes.OBSERVATION, "version"]


class LogUploadSerializer(UploadSerializer):
    date_order = serializers.ChoiceField(["dmy", "mdy"], required=False)
    duration_unit = serializers.ChoiceField(list(UNITS), required=False, help_text="Where a heading names none.")
    element = serializers.CharField(required=False, max_length=limits.NAME, help_text="For a file that names none.")


class Events(Route):
    serializer_class = EventSerializer

    @extend_schema(responses=EventSerializer(many=True), parameters=[ARCHIVED])
    def get(self, request: Request, id: int) -> Response:
        events = Event.objects.filter(system=self.system(), archived_at__isnull=not self.flag("archived"))
        return self.page(events.select_related("element", "failure_mode"))

    @extend_schema(responses={200: EventSerializer, 201: EventSerializer})
    def post(self, request: Request, id: int) -> Response:
        """An `external_id` that is already there changes nothing, and gives that event with 200."""
        changes.require_logger(self.user, system := self.system(May.VIEW))
        event, is_new = changes.add_event(actor=self.user, system=system, **self.body())
        return self.one(event, 201 if is_new else 200)


class OneEvent(Route):
    serializer_class = EventSerializer

    def get(self, request: Request, id: int) -> Response:
        return self.one(self.find(Event))

    def patch(self, request: Request, id: int) -> Response:
        return self.one(changes.update_event(actor=self.user, event=self.find(Event), **self.body()))

    def delete(self, request: Request, id: int) -> Response:
        changes.set_archived(actor=self.user, event=self.find(Event), archived=True)
        return Response(status=204)


class Restore(Route):
    serializer_class = EventSerializer

    @extend_schema(request=None)
    def post(self, request: Request, id: int) -> Response:
        return self.one(changes.set_archived(actor=self.user, event=self.find(Event), archived=False))


class Observation(Route):
    serializer_class = ObservationSerializer

    def get(self, request: Request, id: int) -> Response:
        return self.one(Log.of(self.system()))

    def patch(self, request: Request, id: int) -> Response:
        return self.one(changes.set_observation(actor=self.user, system=self.system(), **self.body()))


class LogUpload(Upload):
    kind = "log"
    upload = LogUploadSerializer

    @extend_schema(request=LogUploadSerializer, responses={200: ImportSerializer, 202: ImportSerializer})
    def post(self, request: Request, id: int) -> Response:
        """Dated events, totals for each element, or a list of times."""
        return super().post(request, id)


urlpatterns = [
    path("systems/<int:id>/events/", Events.as_view(), name="events"),
    path("systems/<int:id>/events/import/", LogUpload.as_view(), name="import-log"),
    path("systems/<int:id>/observation/", Observation.as_view(), name="observation"),
    path("events/<int:id>/", OneEvent.as_view(), name="event"),
    path("events/<int:id>/restore/", Restore.as_view(), name="restore-event"),
]
