from typing import Any

from django.urls import path
from drf_spectacular.utils import OpenApiParameter, extend_schema, inline_serializer
from rest_framework import serializers
from rest_framework.request import Request
from rest_framework.response import Response

from fmeca.api.base import Body, InSystem, Route, id_field
from fmeca.domain.permissions import visible_systems
from fmeca.models import Element, Subset
from reliability.domain.downtime import figures
from reliability.domain.evidence import changes, occurrence
from reliability.maths.pareto import MEASURES
from reliability.models import Log

_BY = OpenApiParameter("by", enum=MEASURES)


def _without_pages(items: list[dict[str, Any]]) -> dict[str, Any]:
    return {
        "failures": sum(item["failures"] for item in items),
        "downtime_hours": round(sum(item["hours"] for item in items), 6),
        "pareto": [{key: value for key, value in item.items() if key != "url"} for item in items],
    }


class Downtime(Route):
    @extend_schema(
        responses=dict,
        parameters=[
            _BY,
            OpenApiParameter("level", enum=figures.LEVELS),
            OpenApiParameter("subset", int),
            OpenApiParameter("element", int),
        ],
    )
    def get(self, request: Request, id: int) -> Response:
        """The Pareto, the figures of the whole `system`, and its `months`. While `stale` is true, ask again."""
        log = Log.of(self.system())
        within = [self.parameter(name, InSystem(kind)) for name, kind in (("subset", Subset), ("element", Element))]
        items = figures.system_pareto(
            log,
            self.parameter("by", serializers.ChoiceField(MEASURES), "hours"),
            self.parameter("level", serializers.ChoiceField(figures.LEVELS), "element"),
            *(part and part.pk for part in within),
        )
        whole = {key: log.analysis.get(key) for key in ("system", "months", "period", "outside_period")}
        return Response(_without_pages(items) | whole | {"stale": log.stale})


class Plant(Route):
    @extend_schema(responses=dict, parameters=[_BY], operation_id="plant_downtime")
    def get(self, request: Request) -> Response:
        """The Pareto of the systems that the caller may see."""
        by = self.parameter("by", serializers.ChoiceField(MEASURES), "hours")
        return Response(_without_pages(figures.plant_pareto(visible_systems(self.user).filter(archived_at=None), by)))


class EvidenceSerializer(serializers.Serializer[Any]):
    failure_mode = serializers.IntegerField(source="mode.pk")
    ref = serializers.CharField(source="mode.ref")
    failures = serializers.IntegerField()
    hours = serializers.FloatField()
    mtbf = serializers.FloatField(allow_null=True)
    unnamed = serializers.IntegerField(help_text="Its element's failures that name no failure mode.")
    rated = serializers.FloatField(allow_null=True)
    level = serializers.IntegerField(allow_null=True)
    lowest = serializers.IntegerField(allow_null=True)
    highest = serializers.IntegerField(allow_null=True)
    contradicted = serializers.BooleanField()


class AgendaRequestSerializer(Body):
    failure_modes = serializers.ListField(child=id_field(), required=False, max_length=1000)
    elements = serializers.ListField(child=id_field(), required=False, max_length=1000)


class EvidenceList(Route):
    serializer_class = EvidenceSerializer

    @extend_schema(responses=EvidenceSerializer(many=True))
    def get(self, request: Request, id: int) -> Response:
        """Beside `results`, `unanalysed` has the ids of the class A elements with no failure mode."""
        log = Log.of(self.system())
        response = self.page(occurrence.all_evidence(log))
        response.data["unanalysed"] = [item["id"] for item in occurrence.unanalysed(log)]
        return response

    @extend_schema(request=AgendaRequestSerializer, responses=inline_serializer("OnAgenda", {"meeting": id_field()}))
    def post(self, request: Request, id: int) -> Response:
        """Puts them on the next meeting that has yet to start, or on a new one."""
        system = self.system()
        meeting = changes.put_on_agenda(actor=self.user, system=system, **self.body(AgendaRequestSerializer))
        return Response({"meeting": meeting.pk})


urlpatterns = [
    path("downtime/", Plant.as_view(), name="plant-downtime"),
    path("systems/<int:id>/downtime/", Downtime.as_view(), name="downtime"),
    path("systems/<int:id>/evidence/", EvidenceList.as_view(), name="evidence"),
]
