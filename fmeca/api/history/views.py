from django.urls import path
from drf_spectacular.utils import extend_schema
from rest_framework import serializers
from rest_framework.request import Request
from rest_framework.response import Response

from fmeca.api.base import ModelBody, Route
from fmeca.models import FailureMode, HistoryEntry


class HistoryEntrySerializer(ModelBody):
    actor = serializers.CharField(source="actor.username", allow_null=True)
    changes = serializers.DictField(help_text="Field or criterion → [before, after].")

    class Meta:
        model = HistoryEntry
        fields = ["id", "at", "revision", "actor", "action", "subject", "failure_mode", "changes", "reason"]


class SystemHistory(Route):
    serializer_class = HistoryEntrySerializer

    @extend_schema(responses=HistoryEntrySerializer(many=True))
    def get(self, request: Request, id: int) -> Response:
        """Every change, newest first."""
        return self.page(self.system().history.select_related("actor"))


class RowHistory(Route):
    serializer_class = HistoryEntrySerializer

    @extend_schema(responses=HistoryEntrySerializer(many=True))
    def get(self, request: Request, id: int) -> Response:
        """Every change to one failure mode, newest first."""
        return self.page(self.find(FailureMode).history.select_related("actor"))


urlpatterns = [
    path("systems/<int:id>/history/", SystemHistory.as_view(), name="history"),
    path("failure-modes/<int:id>/history/", RowHistory.as_view(), name="row-history"),
]
