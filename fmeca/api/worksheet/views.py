from typing import Any

from drf_spectacular.utils import extend_schema
from rest_framework.request import Request
from rest_framework.response import Response

from fmeca.api.schema import filter_parameters
from fmeca.api.views import ARCHIVED, ApiView, filtered
from fmeca.api.worksheet import serializers
from fmeca.domain.permissions import May
from fmeca.domain.worksheet import failure_modes, ratings, rows, structure
from fmeca.domain.worksheet.filters import WorksheetFilter
from fmeca.models import Element, FailureMode


class BasePartView(ApiView):
    """Subsets, elements and failure modes are read, archived, restored and moved alike."""

    model: Any = None

    def one(self, item: Any, status: int = 200) -> Response:
        return super().one(rows.row_of(item.pk) if self.model is FailureMode else item, status)


class PartDetailView(BasePartView):
    def get(self, request: Request, id: int) -> Response:
        return self.one(self.find(self.model))

    def patch(self, request: Request, id: int) -> Response:
        """On a failure mode, a rating becomes the agreed one, and null hands it back to the experts."""
        part = self.find(self.model)
        if self.model is FailureMode:
            return self.one(failure_modes.update_failure_mode(actor=self.user, mode=part, **self.body()))
        return self.one(structure.update_part(actor=self.user, part=part, **self.body()))

    def delete(self, request: Request, id: int) -> Response:
        """Archives it, with everything in it. Nothing is erased."""
        structure.set_archived(actor=self.user, part=self.find(self.model), archived=True)
        return Response(status=204)


class RestorePartView(BasePartView):
    @extend_schema(request=None)
    def post(self, request: Request, id: int) -> Response:
        return self.one(structure.set_archived(actor=self.user, part=self.find(self.model), archived=False))


class MovePartView(BasePartView):
    @extend_schema(request=serializers.MoveSerializer)
    def post(self, request: Request, id: int) -> Response:
        part = self.find(self.model)
        return self.one(structure.move(actor=self.user, part=part, **self.body(serializers.MoveSerializer)))


def part_list_view(kind: Any, shape: Any) -> type[ApiView]:
    class Parts(ApiView):
        serializer_class = shape

        @extend_schema(responses=shape(many=True), parameters=[ARCHIVED])
        def get(self, request: Request, id: int) -> Response:
            parts = kind.objects.filter(system=self.system(), archived_at__isnull=not self.flag("archived"))
            return self.page(parts.select_related("subset") if kind is Element else parts)

        @extend_schema(responses={201: shape})
        def post(self, request: Request, id: int) -> Response:
            return self.one(structure.add_part(actor=self.user, system=self.system(), kind=kind, **self.body()), 201)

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
        system = self.system()
        found = filtered(WorksheetFilter(request.query_params, system=system))
        return self.page(found.select_related(*rows.RELATED), lambda page: rows.rows_of(system, page))

    @extend_schema(responses={201: serializers.FailureModeSerializer})
    def post(self, request: Request, id: int) -> Response:
        return self.one(failure_modes.add_failure_mode(actor=self.user, system=self.system(), **self.body()), 201)


class DuplicateView(BaseFailureModeView):
    @extend_schema(request=None, responses={201: serializers.FailureModeSerializer})
    def post(self, request: Request, id: int) -> Response:
        return self.one(failure_modes.duplicate(actor=self.user, mode=self.find(FailureMode)), 201)


class OwnRatingView(BaseFailureModeView):
    @extend_schema(request=serializers.OwnRatingSerializer)
    def put(self, request: Request, id: int) -> Response:
        """The caller's own ratings. A criterion left out stays as it is; null is "don't know"."""
        mode = self.find(FailureMode, May.RATE)
        ratings.rate(expert=self.user, mode=mode, **self.body(serializers.OwnRatingSerializer))
        return self.one(mode)


class ExpertRatingListView(ApiView):
    serializer_class = serializers.ExpertRatingSerializer

    @extend_schema(responses=serializers.ExpertRatingSerializer(many=True))
    def get(self, request: Request, id: int) -> Response:
        """Every expert's ratings, earlier rounds included, newest first."""
        return self.page(
            self.find(FailureMode)
            .expert_ratings.select_related("criterion", "expert", "vote__participant", "vote__round__item")
            .order_by("-pk")
        )


class AdoptAggregateView(ApiView):
    serializer_class = serializers.AdoptSerializer

    def post(self, request: Request, id: int) -> Response:
        """Makes the experts' aggregate the agreed rating of these failure modes."""
        system, values = self.system(), self.body()
        mode_ids = values.pop("failure_modes")
        return self.one(
            {"changed": ratings.adopt_aggregate(actor=self.user, system=system, mode_ids=mode_ids, **values)}
        )
