from typing import Any

from drf_spectacular.utils import OpenApiParameter, extend_schema
from rest_framework import serializers
from rest_framework.request import Request
from rest_framework.response import Response

from fmeca.api.serializers import InSystemField
from fmeca.api.views import ApiView
from fmeca.domain.permissions import visible_systems
from fmeca.models import Element, Subset
from reliability.domain.downtime import figures
from reliability.maths.pareto import MEASURES
from reliability.models import Log

_BY = OpenApiParameter("by", enum=MEASURES)


def _without_pages(items: list[dict[str, Any]]) -> dict[str, Any]:
    return {
        "failures": sum(item["failures"] for item in items),
        "downtime_hours": round(sum(item["hours"] for item in items), 6),
        "pareto": [{key: value for key, value in item.items() if key != "url"} for item in items],
    }


class DowntimeView(ApiView):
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
        log = Log.of(self.get_system())
        within = [
            self.query_parameter(name, InSystemField(kind)) for name, kind in (("subset", Subset), ("element", Element))
        ]
        items = figures.system_pareto(
            log,
            self.query_parameter("by", serializers.ChoiceField(MEASURES), "hours"),
            self.query_parameter("level", serializers.ChoiceField(figures.LEVELS), "element"),
            *(part and part.pk for part in within),
        )
        whole = {key: log.analysis.get(key) for key in ("system", "months", "period", "outside_period")}
        return Response(_without_pages(items) | whole | {"stale": log.stale})


class PlantDowntimeView(ApiView):
    @extend_schema(responses=dict, parameters=[_BY], operation_id="plant_downtime")
    def get(self, request: Request) -> Response:
        """The Pareto of the systems that the caller may see."""
        by = self.query_parameter("by", serializers.ChoiceField(MEASURES), "hours")
        return Response(_without_pages(figures.plant_pareto(visible_systems(self.user).filter(archived_at=None), by)))
