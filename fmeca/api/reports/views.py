from typing import Any

from django.urls import path
from drf_spectacular.utils import OpenApiParameter, extend_schema
from rest_framework import serializers
from rest_framework.request import Request
from rest_framework.response import Response

from fmeca.api.base import InSystem, ModelBody, Route
from fmeca.domain.reports import revisions
from fmeca.models import Revision


class RevisionSerializer(ModelBody):
    approved_by = serializers.CharField(source="approver_name", read_only=True)

    class Meta:
        model = Revision
        fields = ["id", "system", "name", "note", "approved_by", "approved_at"]
        read_only_fields = ["system"]


class WholeRevisionSerializer(RevisionSerializer):
    content = serializers.DictField(
        source="for_reader", read_only=True, help_text="By section: `study`, `worksheet`, `ranking` and so on."
    )

    class Meta(RevisionSerializer.Meta):
        fields = [*RevisionSerializer.Meta.fields, "content"]


class ChangedSerializer(serializers.Serializer[Any]):
    kind = serializers.CharField()
    ref = serializers.CharField()
    title = serializers.CharField()
    state = serializers.ChoiceField(["added", "removed", "changed"])
    differences = serializers.ListField(child=serializers.ListField(), help_text="Each is [what, before, after].")


class Revisions(Route):
    serializer_class = RevisionSerializer

    @extend_schema(responses=RevisionSerializer(many=True))
    def get(self, request: Request, id: int) -> Response:
        return self.page(self.system().revisions.defer("packed"))

    @extend_schema(responses={201: RevisionSerializer})
    def post(self, request: Request, id: int) -> Response:
        """Freezes the study as it is now, approved by the caller."""
        return self.one(revisions.freeze(actor=self.user, system=self.system(), **self.body()), 201)


class OneRevision(Route):
    serializer_class = WholeRevisionSerializer

    def get(self, request: Request, id: int) -> Response:
        return self.one(self.find(Revision))


class Compare(Route):
    serializer_class = ChangedSerializer

    @extend_schema(
        responses=ChangedSerializer(many=True),
        parameters=[OpenApiParameter("with", int, description="Another revision. Left out, today's study.")],
    )
    def get(self, request: Request, id: int) -> Response:
        """This revision is "before"."""
        revision = self.find(Revision)
        other = self.parameter("with", InSystem(Revision, system_id=revision.system_id))
        return self.page(
            revisions.compare(revision.for_reader, other.for_reader if other else revisions.today(revision.system))
        )


class Report(Route):
    @extend_schema(responses=dict)
    def get(self, request: Request, id: int) -> Response:
        """Today's study, in the shape of a revision's `content`."""
        return Response(revisions.today(self.system()))


urlpatterns = [
    path("systems/<int:id>/report/", Report.as_view(), name="report"),
    path("systems/<int:id>/revisions/", Revisions.as_view(), name="revisions"),
    path("revisions/<int:id>/", OneRevision.as_view(), name="revision"),
    path("revisions/<int:id>/compare/", Compare.as_view(), name="compare-revisions"),
]
