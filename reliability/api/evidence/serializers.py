from typing import Any

from rest_framework import serializers

from fmeca.api.serializers import Serializer, id_field


class EvidenceSerializer(serializers.Serializer[Any]):
    failure_mode = serializers.IntegerField(source="mode.pk")
    ref = serializers.CharField(source="mode.ref")
    failures = serializers.IntegerField()
    hours = serializers.FloatField()
    mtbf = serializers.FloatField(allow_null=True, help_text="Of one unit, in operating hours.")
    units = serializers.IntegerField(help_text="The levels are for all of them together, in calendar time.")
    unnamed = serializers.IntegerField(help_text="Its element's failures that name no failure mode.")
    rated = serializers.FloatField(allow_null=True)
    level = serializers.IntegerField(allow_null=True)
    lowest = serializers.IntegerField(allow_null=True)
    highest = serializers.IntegerField(allow_null=True)
    contradicted = serializers.BooleanField()


class AgendaRequestSerializer(Serializer):
    failure_modes = serializers.ListField(child=id_field(), required=False, max_length=1000)
    elements = serializers.ListField(child=id_field(), required=False, max_length=1000)
