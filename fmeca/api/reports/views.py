from drf_spectacular.utils import OpenApiParameter, extend_schema
from rest_framework.request import Request
from rest_framework.response import Response

from fmeca.api.reports.serializers import ChangedSerializer, RevisionSerializer, WholeRevisionSerializer
from fmeca.api.serializers import InSystemField
from fmeca.api.views import ApiView
from fmeca.domain.reports import revisions
from fmeca.domain.reports.comparison import compare
from fmeca.models import Revision


class RevisionListView(ApiView):
    serializer_class = RevisionSerializer

    @extend_schema(responses=RevisionSerializer(many=True))
    def get(self, request: Request, id: int) -> Response:
        return self.respond_with_page(self.get_system().revisions.defer("packed"))

    @extend_schema(responses={201: RevisionSerializer})
    def post(self, request: Request, id: int) -> Response:
        """Freezes the study as it is now, approved by the caller."""
        revision = revisions.freeze(actor=self.user, system=self.get_system(), **self.validated_data())
        return self.respond_with(revision, 201)


class RevisionDetailView(ApiView):
    serializer_class = WholeRevisionSerializer

    def get(self, request: Request, id: int) -> Response:
        return self.respond_with(self.get_in_system(Revision))


class CompareRevisionsView(ApiView):
    serializer_class = ChangedSerializer

    @extend_schema(
        responses=ChangedSerializer(many=True),
        parameters=[OpenApiParameter("with", int, description="Another revision. Left out, today's study.")],
    )
    def get(self, request: Request, id: int) -> Response:
        """This revision is "before"."""
        revision = self.get_in_system(Revision)
        other = self.query_parameter("with", InSystemField(Revision, system_id=revision.system_id))
        after = other.for_reader if other else revisions.current_content(revision.system)
        return self.respond_with_page(compare(revision.for_reader, after))


class ReportView(ApiView):
    @extend_schema(responses=dict)
    def get(self, request: Request, id: int) -> Response:
        """Today's study, in the shape of a revision's `content`."""
        return Response(revisions.current_content(self.get_system()))
