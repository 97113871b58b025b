from typing import Any

from drf_spectacular.utils import extend_schema
from rest_framework.request import Request
from rest_framework.response import Response

from fmeca.api.schema import filter_parameters
from fmeca.api.views import ARCHIVED, ApiView, filtered_queryset
from fmeca.api.worksheet import serializers
from fmeca.domain.permissions import Right
from fmeca.domain.worksheet import failure_modes, ratings, rows, structure
from fmeca.domain.worksheet.filters import WorksheetFilter
from fmeca.models import Element, FailureMode


class BasePartView(ApiView):
    """Subsets, elements and failure modes are read, archived, restored and moved alike."""

    model: Any = None

    def respond_with(self, item: Any, status: int = 200) -> Response:
        return super().respond_with(rows.row_of(item.pk) if self.model is FailureMode else item, status)


class PartDetailView(BasePartView):
    def get(self, request: Request, id: int) -> Response:
        return self.respond_with(self.get_in_system(self.model))

    def patch(self, request: Request, id: int) -> Response:
        """On a failure mode, a rating becomes the agreed one, and null hands it back to the experts."""
        part = self.get_in_system(self.model)
        if self.model is FailureMode:
            return self.respond_with(
                failure_modes.update_failure_mode(actor=self.user, mode=part, **self.validated_data())
            )
        return self.respond_with(structure.update_part(actor=self.user, part=part, **self.validated_data()))

    def delete(self, request: Request, id: int) -> Response:
        """Archives it, with everything in it. Nothing is erased."""
        structure.set_archived(actor=self.user, part=self.get_in_system(self.model), archived=True)
        return Response(status=204)


class RestorePartView(BasePartView):
    @extend_schema(request=None)
    def post(self, request: Request, id: int) -> Response:
        return self.respond_with(
            structure.set_archived(actor=self.user, part=self.get_in_system(self.model), archived=False)
        )


class MovePartView(BasePartView):
    @extend_schema(request=serializers.MoveSerializer)
    def post(self, request: Request, id: int) -> Response:
        part = self.get_in_system(self.model)
        return self.respond_with(
            structure.move(actor=self.user, part=part, **self.validated_data(serializers.MoveSerializer))
        )


def part_list_view(kind: Any, shape: Any) -> type[ApiView]:
    class Parts(ApiView):
        serializer_class = shape

        @extend_schema(responses=shape(many=True), parameters=[ARCHIVED])
        def get(self, request: Request, id: int) -> Response:
            parts = kind.objects.filter(system=self.get_system(), archived_at__isnull=not self.query_flag("archived"))
            return self.respond_with_page(parts.select_related("subset") if kind is Element else parts)

        @extend_schema(responses={201: shape})
        def post(self, request: Request, id: int) -> Response:
            return self.respond_with(
                structure.add_part(actor=self.user, system=self.get_system(), kind=kind, **self.validated_data()), 201
            )

    return Parts


class BaseFailureModeView(BasePartView):
    model = FailureMode
    serializer_class = serializers.FailureModeSerializer


class FailureModeListView(BaseFailureModeView):
    @extend_schema(
        responses=serializers.FailureModeSerializer(many=True), parameters=filter_parameters(WorksheetFilter)
    )
    def get(self, request: Request, id: int) -> Response:
        """The worksheet."""
        system = self.get_system()
        found = filtered_queryset(WorksheetFilter(request.query_params, system=system))
        return self.respond_with_page(found.select_related(*rows.RELATED), lambda page: rows.rows_of(system, page))

    @extend_schema(responses={201: serializers.FailureModeSerializer})
    def post(self, request: Request, id: int) -> Response:
        return self.respond_with(
            failure_modes.add_failure_mode(actor=self.user, system=self.get_system(), **self.validated_data()), 201
        )


class DuplicateView(BaseFailureModeView):
    @extend_schema(request=None, responses={201: serializers.FailureModeSerializer})
    def post(self, request: Request, id: int) -> Response:
        return self.respond_with(failure_modes.duplicate(actor=self.user, mode=self.get_in_system(FailureMode)), 201)


class OwnRatingView(BaseFailureModeView):
    @extend_schema(request=serializers.OwnRatingSerializer)
    def put(self, request: Request, id: int) -> Response:
        """The caller's own ratings. A criterion left out stays as it is; null is "don't know"."""
        mode = self.get_in_system(FailureMode, Right.RATE)
        ratings.rate(expert=self.user, mode=mode, **self.validated_data(serializers.OwnRatingSerializer))
        return self.respond_with(mode)


class ExpertRatingListView(ApiView):
    serializer_class = serializers.ExpertRatingSerializer

    @extend_schema(responses=serializers.ExpertRatingSerializer(many=True))
    def get(self, request: Request, id: int) -> Response:
        """Every expert's ratings, earlier rounds included, newest first."""
        return self.respond_with_page(
            self.get_in_system(FailureMode)
            .expert_ratings.select_related("criterion", "expert", "vote__participant", "vote__round__item")
            .order_by("-pk")
        )


class AdoptAggregateView(ApiView):
    serializer_class = serializers.AdoptSerializer

    def post(self, request: Request, id: int) -> Response:
        """Makes the experts' aggregate the agreed rating of these failure modes."""
        system, values = self.get_system(), self.validated_data()
        mode_ids = values.pop("failure_modes")
        return self.respond_with(
            {"changed": ratings.adopt_aggregate(actor=self.user, system=system, mode_ids=mode_ids, **values)}
        )
