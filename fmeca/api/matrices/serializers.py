from rest_framework import serializers

from fmeca.api.serializers import Serializer
from fmeca.domain.matrices.matrix import ZONES
from fmeca.domain.matrices.rollup import RollUp


class ZonesSerializer(Serializer):
    version = serializers.IntegerField(help_text="The system's.")
    zones = serializers.DictField(
        child=serializers.ChoiceField(ZONES), allow_null=True, help_text="“row,column” → zone. Null resets them."
    )


class RolledElementSerializer(serializers.Serializer[RollUp]):
    id = serializers.IntegerField(source="part.pk")
    name = serializers.CharField(source="part.name")
    failure_modes = serializers.IntegerField(source="modes")
    critical = serializers.IntegerField()
    highest = serializers.FloatField(allow_null=True)
    total = serializers.FloatField(allow_null=True)
    item_criticality = serializers.DictField(child=serializers.FloatField(), help_text="Cr, by severity class.")
    ratio_sum = serializers.FloatField(allow_null=True, help_text="The sum of an element's α, where it is not 1.")


class RolledSubsetSerializer(RolledElementSerializer):
    elements = RolledElementSerializer(many=True)
