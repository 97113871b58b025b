from django.db.models import Count
from drf_spectacular.utils import OpenApiParameter, extend_schema, inline_serializer
from rest_framework import serializers
from rest_framework.request import Request
from rest_framework.response import Response

from fmeca.api.reuse.serializers import ElementCopySerializer, SubsetCopySerializer, SystemCopySerializer
from fmeca.api.views import ApiView
from fmeca.core import limits
from fmeca.domain.permissions import Right, get_in_system, get_system, visible_systems
from fmeca.domain.reuse import copying
from fmeca.models import Element, FailureMode, Subset

_SUGGESTIONS = 6
_COPIED = {201: inline_serializer("Copied", {"id": serializers.IntegerField()})}


class CopySystemView(ApiView):
    @extend_schema(request=SystemCopySerializer, responses=_COPIED)
    def post(self, request: Request, id: int) -> Response:
        """The caller facilitates the copy."""
        system = self.get_system(Right.VIEW)
        return Response(
            {"id": copying.copy_system(actor=self.user, system=system, **self.validated_data(SystemCopySerializer)).pk},
            201,
        )


class CopySubsetView(ApiView):
    @extend_schema(request=SubsetCopySerializer, responses=_COPIED)
    def post(self, request: Request, id: int) -> Response:
        """Into a system that the caller facilitates."""
        subset, values = self.get_in_system(Subset, Right.VIEW), self.validated_data(SubsetCopySerializer)
        values["to_system"] = get_system(self.user, values["to_system"], Right.FACILITATE)
        return Response({"id": copying.copy_subset(actor=self.user, subset=subset, **values).pk}, 201)


class CopyElementView(ApiView):
    @extend_schema(request=ElementCopySerializer, responses=_COPIED)
    def post(self, request: Request, id: int) -> Response:
        """Into a subset of a system that the caller facilitates."""
        element, values = self.get_in_system(Element, Right.VIEW), self.validated_data(ElementCopySerializer)
        values["to_subset"] = get_in_system(self.user, Subset, values["to_subset"], Right.FACILITATE)
        return Response({"id": copying.copy_element(actor=self.user, element=element, **values).pk}, 201)


class SuggestionsView(ApiView):
    @extend_schema(
        parameters=[OpenApiParameter("field", enum=FailureMode.TEXTS), OpenApiParameter("text")],
        responses=inline_serializer("Suggestions", {"results": serializers.ListField(child=serializers.CharField())}),
    )
    def get(self, request: Request) -> Response:
        """Wording that holds this text, from the systems that the caller may see. The most used comes first."""
        field = self.query_parameter("field", serializers.ChoiceField(FailureMode.TEXTS), "failure_mode")
        text = self.query_parameter("text", serializers.CharField(max_length=limits.NAME), "")
        modes = FailureMode.objects.filter(system__in=visible_systems(self.user), archived_at=None)
        found = modes.filter(**{f"{field}__icontains": text}).exclude(**{f"{field}__in": [text, ""]})
        ranked = found.values_list(field).annotate(uses=Count("*")).order_by("-uses", field)[:_SUGGESTIONS]
        return Response({"results": [wording for wording, __ in ranked]})
