from typing import Any, Generic

from drf_spectacular.utils import extend_schema
from rest_framework.request import Request
from rest_framework.response import Response

from fmeca.api.schema import filter_parameters
from fmeca.api.views import ARCHIVED, ApiView, filtered_queryset
from fmeca.api.worksheet import serializers
from fmeca.domain.permissions import Right
from fmeca.domain.worksheet import expert_ratings, failure_modes, ratings, rows, structure
from fmeca.domain.worksheet.filters import WorksheetFilter
from fmeca.domain.worksheet.structure import PartT
from fmeca.models import Element, FailureMode, Subset


class BasePartView(ApiView, Generic[PartT]):
    """Subsets, elements and failure modes are read, archived, restored and moved alike."""

    model: type[PartT]


class PartDetailView(BasePartView[PartT]):
    def get(self, request: Request, id: int) -> Response:
        return self.respond_with(self.get_in_system(self.model))

    def patch(self, request: Request, id: int) -> Response:
        """On a failure mode, a rating becomes the agreed one, and null hands it back to the experts."""
        part = self.get_in_system(self.model)
        return self.respond_with(self.update(part))

    def delete(self, request: Request, id: int) -> Response:
        """Archives it, with everything in it. Nothing is erased."""
        part = self.get_in_system(self.model)
        structure.set_archived(actor=self.user, part=part, archived=True)
        return Response(status=204)

    def update(self, part: PartT) -> PartT:
        raise NotImplementedError


class RestorePartView(BasePartView[PartT]):
    @extend_schema(request=None)
    def post(self, request: Request, id: int) -> Response:
        part = self.get_in_system(self.model)
        return self.respond_with(structure.set_archived(actor=self.user, part=part, archived=False))


class MovePartView(BasePartView[PartT]):
    @extend_schema(request=serializers.MoveSerializer)
    def post(self, request: Request, id: int) -> Response:
        part = self.get_in_system(self.model)
        values = self.validated_data(serializers.MoveSerializer)
        return self.respond_with(structure.move(actor=self.user, part=part, by=values["by"]))


class SubsetListView(ApiView):
    serializer_class = serializers.SubsetSerializer

    @extend_schema(responses=serializers.SubsetSerializer(many=True), parameters=[ARCHIVED])
    def get(self, request: Request, id: int) -> Response:
        system = self.get_system()
        archived = self.query_flag("archived")
        return self.respond_with_page(system.subsets.filter(archived_at__isnull=not archived))

    @extend_schema(responses={201: serializers.SubsetSerializer})
    def post(self, request: Request, id: int) -> Response:
        system = self.get_system()
        subset = structure.add_part(actor=self.user, system=system, kind=Subset, **self.validated_data())
        return self.respond_with(subset, 201)


class SubsetDetailView(PartDetailView[Subset]):
    model = Subset
    serializer_class = serializers.SubsetSerializer

    def update(self, part: Subset) -> Subset:
        return structure.update_part(actor=self.user, part=part, **self.validated_data())


class RestoreSubsetView(RestorePartView[Subset]):
    model = Subset
    serializer_class = serializers.SubsetSerializer


class MoveSubsetView(MovePartView[Subset]):
    model = Subset
    serializer_class = serializers.SubsetSerializer


class ElementListView(ApiView):
    serializer_class = serializers.ElementSerializer

    @extend_schema(responses=serializers.ElementSerializer(many=True), parameters=[ARCHIVED])
    def get(self, request: Request, id: int) -> Response:
        system = self.get_system()
        archived = self.query_flag("archived")
        return self.respond_with_page(system.elements.filter(archived_at__isnull=not archived).select_related("subset"))

    @extend_schema(responses={201: serializers.ElementSerializer})
    def post(self, request: Request, id: int) -> Response:
        system = self.get_system()
        element = structure.add_part(actor=self.user, system=system, kind=Element, **self.validated_data())
        return self.respond_with(element, 201)


class ElementDetailView(PartDetailView[Element]):
    model = Element
    serializer_class = serializers.ElementSerializer

    def update(self, part: Element) -> Element:
        return structure.update_part(actor=self.user, part=part, **self.validated_data())


class RestoreElementView(RestorePartView[Element]):
    model = Element
    serializer_class = serializers.ElementSerializer


class MoveElementView(MovePartView[Element]):
    model = Element
    serializer_class = serializers.ElementSerializer


class BaseFailureModeView(BasePartView[FailureMode]):
    model = FailureMode
    serializer_class = serializers.FailureModeSerializer

    def respond_with(self, item: Any, status: int = 200) -> Response:
        """A failure mode is answered as its whole row, with its ratings and scores."""
        return super().respond_with(rows.row_of(item.pk), status)


class FailureModeListView(BaseFailureModeView):
    @extend_schema(
        responses=serializers.FailureModeSerializer(many=True), parameters=filter_parameters(WorksheetFilter)
    )
    def get(self, request: Request, id: int) -> Response:
        """The worksheet."""
        system = self.get_system()
        modes = filtered_queryset(WorksheetFilter(request.query_params, system=system))
        return self.respond_with_page(modes.select_related(*rows.RELATED), lambda page: rows.rows_of(system, page))

    @extend_schema(responses={201: serializers.FailureModeSerializer})
    def post(self, request: Request, id: int) -> Response:
        system = self.get_system()
        mode = failure_modes.add_failure_mode(actor=self.user, system=system, **self.validated_data())
        return self.respond_with(mode, 201)


class FailureModeDetailView(BaseFailureModeView, PartDetailView[FailureMode]):
    def update(self, part: FailureMode) -> FailureMode:
        return failure_modes.update_failure_mode(actor=self.user, mode=part, **self.validated_data())


class RestoreFailureModeView(BaseFailureModeView, RestorePartView[FailureMode]):
    pass


class MoveFailureModeView(BaseFailureModeView, MovePartView[FailureMode]):
    pass


class DuplicateView(BaseFailureModeView):
    @extend_schema(request=None, responses={201: serializers.FailureModeSerializer})
    def post(self, request: Request, id: int) -> Response:
        copy = failure_modes.duplicate(actor=self.user, mode=self.get_in_system(FailureMode))
        return self.respond_with(copy, 201)


class OwnRatingView(BaseFailureModeView):
    @extend_schema(request=serializers.OwnRatingSerializer)
    def put(self, request: Request, id: int) -> Response:
        """The caller's own ratings. A criterion left out stays as it is; null is "don't know"."""
        mode = self.get_in_system(FailureMode, Right.RATE)
        expert_ratings.rate(expert=self.user, mode=mode, **self.validated_data(serializers.OwnRatingSerializer))
        return self.respond_with(mode)


class ExpertRatingListView(ApiView):
    serializer_class = serializers.ExpertRatingSerializer

    @extend_schema(responses=serializers.ExpertRatingSerializer(many=True))
    def get(self, request: Request, id: int) -> Response:
        """Every expert's ratings, earlier rounds included, newest first."""
        mode = self.get_in_system(FailureMode)
        all_rounds = mode.expert_ratings.select_related("criterion", "expert", "vote__participant", "vote__round__item")
        return self.respond_with_page(all_rounds.order_by("-pk"))


class AdoptAggregateView(ApiView):
    serializer_class = serializers.AdoptSerializer

    def post(self, request: Request, id: int) -> Response:
        """Makes the experts' aggregate the agreed rating of these failure modes."""
        system = self.get_system()
        values = self.validated_data()
        mode_ids = values.pop("failure_modes")
        count = ratings.adopt_aggregate(actor=self.user, system=system, mode_ids=mode_ids, **values)
        return self.respond_with({"changed": count})
