from dataclasses import asdict

from django.http import Http404
from drf_spectacular.utils import OpenApiParameter, extend_schema
from rest_framework import serializers
from rest_framework.request import Request
from rest_framework.response import Response

from fmeca.api.matrices.serializers import RolledSubsetSerializer, ZonesSerializer
from fmeca.api.serializers import InSystemField
from fmeca.api.views import ApiView
from fmeca.domain.matrices import changes
from fmeca.domain.matrices.matrix import AXES, STAGES, Matrix, matrices_of
from fmeca.domain.matrices.rollup import roll_up
from fmeca.models import Subset


class MatrixView(ApiView):
    def get_matrix(self) -> Matrix:
        matrix = matrices_of(self.get_system()).get(self.kwargs["key"])
        if matrix is None:
            raise Http404
        return matrix

    @extend_schema(
        responses=dict,
        parameters=[
            OpenApiParameter("key", enum=list(AXES), location="path"),
            OpenApiParameter("stage", enum=STAGES),
            OpenApiParameter("subset", int),
        ],
    )
    def get(self, request: Request, id: int, key: str) -> Response:
        """Each cell has its `zone`, `count` and `failure_modes`. 404 if the matrix's method is off."""
        matrix = self.get_matrix()
        stage = self.query_parameter("stage", serializers.ChoiceField(STAGES), "current")
        subset = self.query_parameter("subset", InSystemField(Subset, system_id=id))

        mode_ids = {cell.address: ids for cell, ids in matrix.mode_ids(stage, subset).items() if cell}
        data = asdict(matrix.drawing(matrix.counts(stage, subset)))
        for row in data["rows"]:
            for cell in row["cells"]:
                cell["failure_modes"] = mode_ids.get(cell["at"], [])
        data["stale"] = matrix.system.stale
        return Response(data)

    @extend_schema(request=ZonesSerializer, responses=dict)
    def put(self, request: Request, id: int, key: str) -> Response:
        """Changes the zones of the cells given."""
        system = self.get_matrix().system
        changes.set_zones(actor=self.user, system=system, key=key, **self.validated_data(ZonesSerializer))
        return self.get(request, id, key)


class RollUpView(ApiView):
    serializer_class = RolledSubsetSerializer

    @extend_schema(responses=RolledSubsetSerializer(many=True))
    def get(self, request: Request, id: int) -> Response:
        return self.respond_with_page(roll_up(self.get_system()))
