from django.urls import path
from drf_spectacular.utils import extend_schema
from rest_framework import serializers
from rest_framework.request import Request
from rest_framework.response import Response

from fmeca.api.base import Body, ModelBody, Route
from fmeca.core import limits
from fmeca.models import FailureMode
from reliability.domain.rcm import changes
from reliability.models import RcmAnalysis
from reliability.models.maintenance import OUTCOMES


class AnswerSerializer(Body):
    applies = serializers.BooleanField()
    reason = serializers.CharField(max_length=limits.TEXT)


class RcmSerializer(ModelBody):
    answers = serializers.DictField(
        child=AnswerSerializer(allow_null=True), required=False, help_text="By task type. Null takes an answer back."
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
            "category",
            "outcome",
            "next_question",
            "action",
            "version",
        ]
        read_only_fields = ["failure_mode", "action"]


class Rcm(Route):
    serializer_class = RcmSerializer

    def get(self, request: Request, id: int) -> Response:
        return self.one(RcmAnalysis.of(self.find(FailureMode)))

    def put(self, request: Request, id: int) -> Response:
        """What is left out stays as it was, unless it depended on an answer that has changed."""
        return self.one(changes.decide(actor=self.user, mode=self.find(FailureMode), **self.body()))


class Analyses(Route):
    serializer_class = RcmSerializer

    @extend_schema(responses=RcmSerializer(many=True))
    def get(self, request: Request, id: int) -> Response:
        return self.page(
            RcmAnalysis.objects.filter(system=self.system(), failure_mode__archived_at=None).order_by("pk")
        )


urlpatterns = [
    path("failure-modes/<int:id>/rcm/", Rcm.as_view(), name="rcm"),
    path("systems/<int:id>/rcm/", Analyses.as_view(), name="analyses"),
]
