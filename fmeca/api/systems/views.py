from typing import Any

from drf_spectacular.utils import OpenApiParameter, extend_schema
from rest_framework import serializers
from rest_framework.request import Request
from rest_framework.response import Response

from fmeca.api.systems.serializers import (
    BandsSerializer,
    CriterionSerializer,
    NewCriterionSerializer,
    NewSystemSerializer,
    RankChangeSerializer,
    SystemSerializer,
)
from fmeca.api.views import ARCHIVED, ApiView
from fmeca.core import limits
from fmeca.domain.permissions import visible_systems
from fmeca.domain.systems import changes, rulebase_switch, scales
from fmeca.methods.catalogue import Band
from fmeca.methods.maths.scales import plain_number
from fmeca.models import Criterion
from fuzzy.engine.builtin import DEFAULT


def _with_rulebase(values: dict[str, Any], default_name: str) -> dict[str, Any]:
    """The values, with the rulebase's name and version number, which the serializer nests, replaced by that version."""
    if requested := values.get("rulebase_version"):
        name = requested.get("rulebase", {}).get("name", default_name)
        values["rulebase_version"] = changes.find_rulebase(name, requested.get("number"))
    return values


class SystemListView(ApiView):
    serializer_class = SystemSerializer

    @extend_schema(responses=SystemSerializer(many=True), parameters=[ARCHIVED, OpenApiParameter("search")])
    def get(self, request: Request) -> Response:
        """The systems that the caller may see."""
        archived = self.query_flag("archived")
        # PostgreSQL refuses a null character.
        search = request.query_params.get("search", "").replace("\0", "")[: limits.NAME]
        systems = visible_systems(self.user).filter(archived_at__isnull=not archived, name__icontains=search)
        return self.respond_with_page(
            systems.select_related("rulebase_version__rulebase").defer("rulebase_version__content")
        )

    @extend_schema(request=NewSystemSerializer, responses={201: SystemSerializer})
    def post(self, request: Request) -> Response:
        """The caller becomes its facilitator."""
        values = _with_rulebase(self.validated_data(NewSystemSerializer), DEFAULT)
        return self.respond_with(changes.create_system(actor=self.user, **values), 201)


class SystemDetailView(ApiView):
    serializer_class = SystemSerializer

    def get(self, request: Request, id: int) -> Response:
        return self.respond_with(self.get_system())

    def patch(self, request: Request, id: int) -> Response:
        system = self.get_system()
        values = _with_rulebase(self.validated_data(), system.rulebase_version.rulebase.name)
        changes.update_system(actor=self.user, system=system, **values)
        return self.respond_with(self.get_system())

    def delete(self, request: Request, id: int) -> Response:
        """Archives it. Nothing is erased."""
        changes.set_archived(actor=self.user, system=self.get_system(), archived=True)
        return Response(status=204)


class RestoreSystemView(ApiView):
    serializer_class = SystemSerializer

    @extend_schema(request=None)
    def post(self, request: Request, id: int) -> Response:
        return self.respond_with(changes.set_archived(actor=self.user, system=self.get_system(), archived=False))


class BandsView(ApiView):
    serializer_class = BandsSerializer

    def get(self, request: Request, id: int) -> Response:
        """The criticality factor's bands."""
        return self.respond_with(self.get_system())

    def put(self, request: Request, id: int) -> Response:
        system = self.get_system()
        values = self.validated_data()
        bands = [Band(plain_number(band["start"]), band["practice"], band["frequency"]) for band in values["bands"]]
        changes.set_bands(actor=self.user, system=system, version=values["version"], bands=bands)
        return self.respond_with(self.get_system())


class CriterionListView(ApiView):
    serializer_class = CriterionSerializer

    @extend_schema(responses=CriterionSerializer(many=True))
    def get(self, request: Request, id: int) -> Response:
        """What the system's failure modes are rated on, each with its scale."""
        return self.respond_with_page(self.get_system().criteria.all())

    @extend_schema(request=NewCriterionSerializer, responses={201: CriterionSerializer})
    def post(self, request: Request, id: int) -> Response:
        """Adds a criterion of the team's own. It multiplies into the RPN."""
        system = self.get_system()
        values = self.validated_data(NewCriterionSerializer)
        return self.respond_with(scales.add_criterion(actor=self.user, system=system, **values), 201)


class CriterionDetailView(ApiView):
    serializer_class = CriterionSerializer

    def get(self, request: Request, id: int) -> Response:
        return self.respond_with(self.get_in_system(Criterion))

    def patch(self, request: Request, id: int) -> Response:
        criterion = self.get_in_system(Criterion)
        values = self.validated_data()
        return self.respond_with(scales.update_criterion(actor=self.user, criterion=criterion, **values))


class RulebasePreviewView(ApiView):
    serializer_class = RankChangeSerializer

    @extend_schema(
        responses=RankChangeSerializer(many=True),
        parameters=[OpenApiParameter("rulebase"), OpenApiParameter("rulebase_version", int)],
    )
    def get(self, request: Request, id: int) -> Response:
        """The failure modes whose FRPN rank would change on that rulebase version. A PATCH makes the move."""
        system = self.get_system()
        name = self.query_parameter("rulebase", serializers.SlugField(), system.rulebase_version.rulebase.name)
        number = self.query_parameter("rulebase_version", serializers.IntegerField())
        rank_changes = rulebase_switch.preview(system, changes.find_rulebase(name, number))
        return self.respond_with_page(rank_changes, rulebase_switch.with_modes)
