from typing import Any

from rest_framework import serializers

from fmeca.api.serializers import ModelSerializer, Serializer, version_field
from fmeca.core import limits
from reliability.domain.life.changes import STUDY_ASSUMPTIONS, STUDY_FIELDS
from reliability.domain.life.data import study_of
from reliability.domain.plant_time import from_epoch_hours
from reliability.maths.lives import Ending, Life
from reliability.models import LifeStudy
from reliability.models.log import DEFAULT_TARGET


class StudySerializer(ModelSerializer):
    hours_fields = ("repair_hours",)
    version = version_field()

    class Meta:
        model = LifeStudy
        fields = [*STUDY_FIELDS, "version"]

    def to_representation(self, study: LifeStudy) -> dict[str, Any]:
        """The target is the one in use, and the assumptions are the element's."""
        data = super().to_representation(study)
        element_study = study_of(study.element, None) if study.failure_mode_id else study
        data["target_reliability"] = study.target_reliability or element_study.target_reliability or DEFAULT_TARGET
        return data | {name: getattr(element_study, name) for name in STUDY_ASSUMPTIONS}


class LifeSerializer(Serializer):
    unit = serializers.CharField(help_text="The position. Empty for an only unit, and for those that no stop names.")
    units = serializers.IntegerField(help_text="How many units had this life.")
    start = serializers.SerializerMethodField()
    end = serializers.SerializerMethodField()
    hours = serializers.FloatField(help_text="Operating hours.")
    ending = serializers.ChoiceField([ending.value for ending in Ending])
    fitted = serializers.BooleanField(source="is_fitted", help_text="False if its age is not known, or is zero.")

    def get_start(self, life: Life) -> str:
        return from_epoch_hours(life.start).isoformat()

    def get_end(self, life: Life) -> str:
        return from_epoch_hours(life.end).isoformat()


class LoggedModeSerializer(Serializer):
    name = serializers.CharField(max_length=limits.NAME, write_only=True, help_text="As the log has it.")
    failure_mode = serializers.IntegerField(source="pk", read_only=True)
