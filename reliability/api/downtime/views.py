from drf_spectacular.utils import OpenApiParameter, extend_schema
from rest_framework import serializers
from rest_framework.request import Request
from rest_framework.response import Response

from fmeca.api.serializers import InSystemField
from fmeca.api.views import ApiView
from fmeca.domain.permissions import visible_systems
from fmeca.models import Element, Subset
from reliability.domain.downtime.overview import downtime_overview
from reliability.domain.downtime.pareto import LEVELS, plant_pareto
from reliability.maths.pareto import MEASURES, total_failures, total_hours
from reliability.models import Log

_BY = OpenApiParameter("by", enum=MEASURES)


class DowntimeView(ApiView):
    @extend_schema(
        responses=dict,
        parameters=[
            _BY,
            OpenApiParameter("level", enum=LEVELS),
            OpenApiParameter("subset", int),
            OpenApiParameter("element", int),
        ],
    )
    def get(self, request: Request, id: int) -> Response:
        """`system` has the figures of the whole system. The Pareto, `figures` and the rest follow the filter.

        While `stale` is true, ask again.
        """
        log = Log.of(self.get_system())
        subset = self.query_parameter("subset", InSystemField(Subset))
        element = self.query_parameter("element", InSystemField(Element))
        overview = downtime_overview(
            log,
            by=self.query_parameter("by", serializers.ChoiceField(MEASURES), "hours"),
            level=self.query_parameter("level", serializers.ChoiceField(LEVELS), "element"),
            subset_id=subset.pk if subset else None,
            element_id=element.pk if element else None,
        )
        return Response(overview.to_json())


class PlantDowntimeView(ApiView):
    @extend_schema(responses=dict, parameters=[_BY], operation_id="plant_downtime")
    def get(self, request: Request) -> Response:
        """The Pareto of the systems that the caller may see."""
        by = self.query_parameter("by", serializers.ChoiceField(MEASURES), "hours")
        systems = visible_systems(self.user).filter(archived_at=None)
        items = plant_pareto(systems, by)
        return Response(
            {
                "failures": total_failures(items),
                "downtime_hours": total_hours(items),
                "pareto": [item.to_json() for item in items],
            }
        )
