from rest_framework import serializers

from fmeca.api.serializers import InSystemField, ModelSerializer, version_field
from fmeca.models import Element, FailureMode
from reliability.domain.log import changes
from reliability.models import Event, Log


class EventSerializer(ModelSerializer):
    element = InSystemField(Element)
    failure_mode = InSystemField(FailureMode, required=False, allow_null=True)
    hours = serializers.FloatField(read_only=True)
    version = version_field()

    class Meta:
        model = Event
        fields = ["id", "system", *changes.EVENT_FIELDS, "hours", "archived_at", "version"]
        read_only_fields = ["system", "archived_at"]


class ObservationSerializer(ModelSerializer):
    version = version_field()

    class Meta:
        model = Log
        fields = [*changes.OBSERVATION_FIELDS, "version"]
