from django.http import HttpResponse
from drf_spectacular.utils import OpenApiParameter, extend_schema
from rest_framework.request import Request
from rest_framework.response import Response

from fmeca.api.renderers import SvgRenderer
from fmeca.api.serializers import InSystemField
from fmeca.api.views import ApiView
from fmeca.core.http import download
from fmeca.models import Element, FailureMode
from reliability.api.causes.serializers import CauseSerializer, ModeLinkSerializer, NewCauseSerializer
from reliability.domain.causes import changes, links
from reliability.domain.causes.diagrams import Subject, causes_of
from reliability.domain.causes.fishbone import fishbone_svg
from reliability.models import Cause, ModeLink

_SUBJECT_PARAMETERS = [
    OpenApiParameter(name, int, description="With neither, the system's own.") for name in ("mode", "element")
]


class BaseCauseView(ApiView):
    serializer_class = CauseSerializer

    def subject(self) -> Subject:
        system = self.get_system()
        mode = self.query_parameter("mode", InSystemField(FailureMode, system.pk))
        subject: Subject = mode or self.query_parameter("element", InSystemField(Element, system.pk)) or system
        return subject


class CauseListView(BaseCauseView):
    @extend_schema(responses=CauseSerializer(many=True), parameters=_SUBJECT_PARAMETERS)
    def get(self, request: Request, id: int) -> Response:
        return self.respond_with_page(causes_of(self.subject()))

    @extend_schema(request=NewCauseSerializer, responses={201: CauseSerializer})
    def post(self, request: Request, id: int) -> Response:
        system = self.get_system()
        values = self.validated_data(NewCauseSerializer)
        return self.respond_with(changes.add_cause(actor=self.user, system=system, **values), 201)


class FishboneView(BaseCauseView):
    renderer_classes = [SvgRenderer]

    @extend_schema(responses={(200, SvgRenderer.media_type): str}, parameters=_SUBJECT_PARAMETERS)
    def get(self, request: Request, id: int) -> HttpResponse:
        subject = self.subject()
        return download(fishbone_svg(subject), str(subject), "svg")


class CauseDetailView(BaseCauseView):
    def get(self, request: Request, id: int) -> Response:
        return self.respond_with(self.get_in_system(Cause))

    def patch(self, request: Request, id: int) -> Response:
        cause = self.get_in_system(Cause)
        return self.respond_with(changes.update_cause(actor=self.user, cause=cause, **self.validated_data()))

    def delete(self, request: Request, id: int) -> Response:
        """For good. Its wording stays in the history."""
        changes.remove_cause(actor=self.user, cause=self.get_in_system(Cause))
        return Response(status=204)


class CauseActionView(BaseCauseView):
    @extend_schema(request=None)
    def post(self, request: Request, id: int) -> Response:
        """Plans an improvement for a root cause."""
        changes.act_on_root_cause(actor=self.user, cause=self.get_in_system(Cause))
        return self.respond_with(self.get_in_system(Cause))


class ModeLinkListView(ApiView):
    serializer_class = ModeLinkSerializer

    @extend_schema(responses=ModeLinkSerializer(many=True))
    def get(self, request: Request, id: int) -> Response:
        """Every link of the chains that lead to it, and then of those that follow from it."""
        mode = self.get_in_system(FailureMode)
        chain = [*links.links_to(mode), *links.links_from(mode)]
        return self.respond_with_page([step.link for step in chain])

    @extend_schema(responses={201: ModeLinkSerializer})
    def post(self, request: Request, id: int) -> Response:
        mode = self.get_in_system(FailureMode)
        return self.respond_with(links.link_modes(actor=self.user, mode=mode, **self.validated_data()), 201)


class ModeLinkDetailView(ApiView):
    serializer_class = ModeLinkSerializer

    def delete(self, request: Request, id: int) -> Response:
        links.unlink_modes(actor=self.user, link=self.get_in_system(ModeLink))
        return Response(status=204)
