import hashlib

from django.http import HttpResponseBase
from django.urls import path
from django.utils.cache import get_conditional_response
from django.utils.translation import gettext as _
from drf_spectacular.utils import OpenApiParameter, extend_schema
from rest_framework.renderers import JSONRenderer
from rest_framework.request import Request

from fmeca.api.base import Route, filtered
from fmeca.api.renderers import CsvRenderer
from fmeca.api.schema import filter_parameters
from fmeca.downloads import download
from fmeca.errors import invalid
from fmeca.models import Method
from fmeca.scoring.ranking import Ranking, in_rank_order
from fmeca.scoring.serializers import RankingRowSerializer, RankingSerializer
from fmeca.spreadsheets.csv_output import to_csv
from fmeca.worksheet.filters import RankingFilter


class Rankings(Route):
    serializer_class = RankingRowSerializer
    renderer_classes = [JSONRenderer, CsvRenderer]

    @extend_schema(
        responses={(200, "application/json"): RankingSerializer, (200, "text/csv"): str, 304: None},
        parameters=[
            OpenApiParameter("by", enum=Method.values, description="Left out, the system's own method."),
            OpenApiParameter("page", int),
            OpenApiParameter("page_size", int),
            *filter_parameters(RankingFilter),
        ],
    )
    def get(self, request: Request, id: int) -> HttpResponseBase:
        """Highest risk first. Ranks are among all the system's failure modes, whatever the filters.

        Honours `If-None-Match`. As CSV it holds every row, and the header `X-Stale` says `true` or `false`.
        """
        system = self.system()
        by = request.query_params.get("by") or system.ranking_method
        if by not in Method.values:
            raise invalid("by", _("Use one of: %(names)s.") % {"names": ", ".join(Method.values)})
        modes = in_rank_order(filtered(RankingFilter(request.query_params, system=system)), by)
        state = f"{system.created_at} {system.state} {request.get_full_path()} {request.accepted_media_type}"
        etag = f'"{hashlib.sha256(state.encode()).hexdigest()[:32]}"'
        response: HttpResponseBase | None = get_conditional_response(request._request, etag)
        if response is None and request.accepted_renderer.format == "csv":
            ranking, row = Ranking(system), RankingRowSerializer()
            rows = (row.to_representation(ranking.standing(mode)) for mode in modes.iterator(2000))
            response = download(to_csv(row.COLUMNS, rows), f"{system.name} {_('ranking')}", "csv")
        elif response is None:
            response = self.page(modes, Ranking(system).standings)
            response.data |= {
                "stale": system.stale,
                "rulebase": system.rulebase_version.rulebase.name,
                "rulebase_version": system.rulebase_version.number,
                "by": by,
                "threshold": system.threshold,
                "revision": system.revision,
            }
        response["ETag"] = etag
        response["X-Stale"] = str(system.stale).lower()
        return response


urlpatterns = [path("systems/<int:id>/rankings/", Rankings.as_view(), name="rankings")]
