from rest_framework import serializers

from fmeca.api.serializers import ModelSerializer, Serializer
from fmeca.core import limits
from reliability.domain.rcm import changes
from reliability.models import RcmAnalysis
from reliability.models.maintenance import OUTCOMES


class AnswerSerializer(Serializer):
    applies = serializers.BooleanField()
    reason = serializers.CharField(max_length=limits.TEXT)


class RcmSerializer(ModelSerializer):
    answers = serializers.DictField(
        child=AnswerSerializer(allow_null=True), required=False, help_text="By task type. Null takes an answer back."
    )
    plan_redesign = serializers.BooleanField(
        write_only=True, required=False, help_text="Plans a new redesign in place of one that was cancelled or moved."
    )
    category = serializers.IntegerField(read_only=True, allow_null=True)
    outcome = serializers.ChoiceField(list(OUTCOMES), read_only=True)
    next_question = serializers.CharField(read_only=True, allow_null=True)
    version = serializers.IntegerField(required=False, help_text="If it is given and stale, the answer is 409.")

    class Meta:
        model = RcmAnalysis
        fields = [
            "failure_mode",
            *changes.FIELDS,
            "answers",
            "plan_redesign",
            "category",
            "safety_reopened",
            "outcome",
            "next_question",
            "action",
            "version",
        ]
        read_only_fields = ["failure_mode", "safety_reopened", "action"]
        extra_kwargs = {
            "safety": {"help_text": "Whether it harms safety or the environment: if hidden, with one more failure."},
            "safety_reopened": {
                "help_text": "A yes to `safety` was cleared. It stays critical until that is answered."
            },
        }
