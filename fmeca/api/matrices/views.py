from django.http import Http404
from drf_spectacular.utils import OpenApiParameter, extend_schema
from rest_framework import serializers
from rest_framework.request import Request
from rest_framework.response import Response

from fmeca.api.matrices.serializers import RolledSubsetSerializer, ZonesSerializer
from fmeca.api.serializers import InSystemField
from fmeca.api.views import ApiView
from fmeca.domain.matrices import changes
from fmeca.domain.matrices import matrix as grid
from fmeca.domain.matrices.rollup import roll_up
from fmeca.models import Subset, System


class MatrixView(ApiView):
    def matrix(self, system: System) -> grid.Matrix:
        if matrix := grid.matrices_of(system).get(self.kwargs["key"]):
            return matrix
        raise Http404

    @extend_schema(
        responses=dict,
        parameters=[
            OpenApiParameter("key", enum=list(grid.KINDS), location="path"),
            OpenApiParameter("stage", enum=grid.STAGES),
            OpenApiParameter("subset", int),
        ],
    )
    def get(self, request: Request, id: int, key: str) -> Response:
        """Each cell has its `zone`, `count` and `failure_modes`. 404 if the matrix's method is off."""
        matrix = self.matrix(self.get_system())
        stage = self.query_parameter("stage", serializers.ChoiceField(grid.STAGES), "current")
        subset = self.query_parameter("subset", InSystemField(Subset, system_id=id))
        members: dict[str, list[int]] = {}
        for pk, cell in sorted(matrix.places(stage, subset).items(), key=lambda item: item[0]):
            members.setdefault("{},{}".format(*cell) if cell else "", []).append(pk)
        drawing = matrix.drawing(matrix.counts(stage, subset))
        for cell_data in (cell for row in drawing["rows"] for cell in row["cells"]):
            cell_data["failure_modes"] = members.get(cell_data["at"], [])
        return Response(drawing | {"stale": matrix.system.stale})

    @extend_schema(request=ZonesSerializer, responses=dict)
    def put(self, request: Request, id: int, key: str) -> Response:
        """Changes the zones of the cells given."""
        system = self.matrix(self.get_system()).system
        changes.set_zones(actor=self.user, system=system, key=key, **self.validated_data(ZonesSerializer))
        return self.get(request, id, key)


class RollUpView(ApiView):
    serializer_class = RolledSubsetSerializer

    @extend_schema(responses=RolledSubsetSerializer(many=True))
    def get(self, request: Request, id: int) -> Response:
        return self.respond_with_page(roll_up(self.get_system()))
