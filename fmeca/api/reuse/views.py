from drf_spectacular.utils import OpenApiParameter, extend_schema, inline_serializer
from rest_framework import serializers
from rest_framework.request import Request
from rest_framework.response import Response

from fmeca.api.reuse.serializers import ElementCopySerializer, SubsetCopySerializer, SystemCopySerializer
from fmeca.api.views import ApiView
from fmeca.core import limits
from fmeca.domain.permissions import Right, get_in_system, get_system
from fmeca.domain.reuse import copying
from fmeca.domain.reuse.suggestions import suggest_wording
from fmeca.models import Element, FailureMode, Subset

_COPIED = {201: inline_serializer("Copied", {"id": serializers.IntegerField()})}


class CopySystemView(ApiView):
    @extend_schema(request=SystemCopySerializer, responses=_COPIED)
    def post(self, request: Request, id: int) -> Response:
        """The caller facilitates the copy."""
        system = self.get_system(Right.VIEW)
        values = self.validated_data(SystemCopySerializer)
        copy = copying.copy_system(actor=self.user, system=system, **values)
        return Response({"id": copy.pk}, 201)


class CopySubsetView(ApiView):
    @extend_schema(request=SubsetCopySerializer, responses=_COPIED)
    def post(self, request: Request, id: int) -> Response:
        """Into a system that the caller facilitates."""
        subset = self.get_in_system(Subset, Right.VIEW)
        values = self.validated_data(SubsetCopySerializer)
        values["to_system"] = get_system(self.user, values["to_system"], Right.FACILITATE)
        copy = copying.copy_subset(actor=self.user, subset=subset, **values)
        return Response({"id": copy.pk}, 201)


class CopyElementView(ApiView):
    @extend_schema(request=ElementCopySerializer, responses=_COPIED)
    def post(self, request: Request, id: int) -> Response:
        """Into a subset of a system that the caller facilitates."""
        element = self.get_in_system(Element, Right.VIEW)
        values = self.validated_data(ElementCopySerializer)
        values["to_subset"] = get_in_system(self.user, Subset, values["to_subset"], Right.FACILITATE)
        copy = copying.copy_element(actor=self.user, element=element, **values)
        return Response({"id": copy.pk}, 201)


class SuggestionsView(ApiView):
    @extend_schema(
        parameters=[OpenApiParameter("field", enum=FailureMode.TEXTS), OpenApiParameter("text")],
        responses=inline_serializer("Suggestions", {"results": serializers.ListField(child=serializers.CharField())}),
    )
    def get(self, request: Request) -> Response:
        """Wording that holds this text, from the systems that the caller may see. The most used comes first."""
        field = self.query_parameter("field", serializers.ChoiceField(FailureMode.TEXTS), "failure_mode")
        text = self.query_parameter("text", serializers.CharField(max_length=limits.NAME), "")
        return Response({"results": suggest_wording(self.user, field, text)})
