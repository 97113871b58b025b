from drf_spectacular.utils import extend_schema_field
from rest_framework import serializers
from rest_framework.fields import empty

from fmeca.api.serializers import InSystemField, ModelSerializer, Serializer, id_field, version_field
from fmeca.models import Element, FailureMode
from reliability.domain.log import changes, totals
from reliability.models import Event, Log
from reliability.models.log import WEEKDAYS

_PAIR = {"type": "array", "items": {"type": "string"}, "minItems": 2, "maxItems": 2}


class _OptionalBooleanField(serializers.BooleanField):
    """Left out of a form-encoded body, it says nothing. The usual field would say false."""

    default_empty_html = empty


class EventSerializer(ModelSerializer):
    hours_fields = ("repair_hours", "waiting_hours")
    length_known = _OptionalBooleanField(required=False)
    element = InSystemField(Element)
    failure_mode = InSystemField(FailureMode, required=False, allow_null=True)
    hours = serializers.FloatField(
        read_only=True, allow_null=True, help_text="Elapsed. Null for a stop that is open or of unknown length."
    )
    version = version_field()

    class Meta:
        model = Event
        fields = ["id", "system", *changes.EVENT_FIELDS, "logged_mode", "hours", "archived_at", "version"]
        read_only_fields = ["system", "logged_mode", "archived_at"]
        extra_kwargs = {"end": {"help_text": "Null while it is still open. Required unless `length_known` is false."}}


@extend_schema_field({"type": "object", "properties": {day: {"type": "array", "items": _PAIR} for day in WEEKDAYS}})
class _ShiftsField(serializers.JSONField):
    pass


@extend_schema_field({"type": "array", "items": {"oneOf": [{"type": "string", "format": "date"}, _PAIR]}})
class _ClosedDatesField(serializers.JSONField):
    pass


class ObservationSerializer(ModelSerializer):
    shifts = _ShiftsField(
        required=False, allow_null=True, help_text='In the plant\'s time zone, such as {"mon": [["06:00", "22:00"]]}.'
    )
    closed_dates = _ClosedDatesField(
        required=False, allow_null=True, help_text="Each is a date, or a first and a last date."
    )
    version = version_field()

    class Meta:
        model = Log
        fields = [*changes.OBSERVATION_FIELDS, "version"]


class TotalsAnswerSerializer(Serializer):
    elements = serializers.ListField(child=id_field(), max_length=1000)
    answer = serializers.ChoiceField(totals.ANSWERS)
