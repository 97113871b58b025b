from typing import Any

from django.utils.translation import gettext as _
from rest_framework import serializers

from fmeca.api.serializers import ModelSerializer, Serializer, reason_field, version_field
from fmeca.core import limits
from fmeca.domain.systems import changes
from fmeca.domain.systems.rescaling import ExistingRatings
from fmeca.methods import presets
from fmeca.models import Criterion, Method, System


class SystemSerializer(ModelSerializer):
    rulebase = serializers.CharField(source="rulebase_version.rulebase.name", required=False, max_length=60)
    rulebase_version = serializers.IntegerField(
        source="rulebase_version.number", required=False, help_text="Left out, the rulebase's newest."
    )
    methods = serializers.ListField(child=serializers.ChoiceField(Method.values), required=False, max_length=20)
    stale = serializers.BooleanField(read_only=True)
    version = version_field()
    reason = reason_field()

    class Meta:
        model = System
        fields = [
            "id",
            *changes.SETTINGS,
            "rulebase",
            "version",
            "revision",
            "stale",
            "archived_at",
            "reason",
        ]
        read_only_fields = ["revision", "archived_at"]


class NewSystemSerializer(SystemSerializer):
    scale = serializers.ChoiceField(list(presets.PRESETS), required=False, write_only=True)

    class Meta(SystemSerializer.Meta):
        fields = [*(name for name in SystemSerializer.Meta.fields if name != "reason"), "scale"]


class CriterionSerializer(ModelSerializer):
    name = serializers.CharField(required=False, allow_blank=True, max_length=limits.NAME)
    symbol = serializers.CharField(required=False, allow_blank=True, max_length=8)
    levels = serializers.DictField(
        child=serializers.CharField(allow_blank=True), required=False, help_text="Level → its wording."
    )
    preset = serializers.ChoiceField(
        list(presets.PRESETS),
        required=False,
        write_only=True,
        help_text="Sets the range and all the wording.",
    )
    existing_ratings = serializers.ChoiceField(
        ExistingRatings.values, required=False, write_only=True, help_text="Required when the range changes."
    )
    version = version_field()

    class Meta:
        model = Criterion
        fields = [
            "id",
            "key",
            "name",
            "symbol",
            "minimum",
            "maximum",
            "levels",
            "in_use",
            "version",
            "preset",
            "existing_ratings",
        ]
        read_only_fields = ["key"]

    def validate_levels(self, levels: dict[str, str]) -> dict[int, str]:
        if not all(level.isascii() and level.isdigit() and len(level) < 4 for level in levels):
            raise serializers.ValidationError(_("Each key must be a level of the scale."))
        return {int(level): text for level, text in levels.items()}


class NewCriterionSerializer(Serializer):
    name = serializers.CharField(max_length=limits.NAME)
    symbol = serializers.CharField(required=False, max_length=8)
    minimum = serializers.IntegerField(required=False)
    maximum = serializers.IntegerField(required=False, help_text="Left out, the same as severity's.")


class BandSerializer(Serializer):
    start = serializers.DecimalField(10, 3, min_value=0)
    practice = serializers.CharField(max_length=limits.NAME)
    frequency = serializers.CharField(max_length=limits.NAME, allow_blank=True)


class BandsSerializer(Serializer):
    version = serializers.IntegerField(help_text="The system's.")
    bands = serializers.ListField(child=BandSerializer(), max_length=20, help_text="Empty for the usual ones.")


class RankChangeSerializer(serializers.Serializer[Any]):
    id = serializers.IntegerField(source="mode.pk")
    ref = serializers.CharField(source="mode.ref")
    frpn_before = serializers.FloatField(source="before.scores.frpn", allow_null=True)
    frpn_after = serializers.FloatField(source="after.scores.frpn", allow_null=True)
    rank_before = serializers.IntegerField(source="before.rank", allow_null=True)
    rank_after = serializers.IntegerField(source="after.rank", allow_null=True)
