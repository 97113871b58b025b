import hashlib
from collections.abc import Sequence

from django.db.models import QuerySet
from django.http import HttpResponseBase
from django.utils.cache import get_conditional_response
from django.utils.translation import get_language
from django.utils.translation import gettext as _
from drf_spectacular.utils import OpenApiParameter, extend_schema
from rest_framework import serializers
from rest_framework.renderers import JSONRenderer
from rest_framework.request import Request
from rest_framework.response import Response

from fmeca.api.renderers import CsvRenderer
from fmeca.api.schema import filter_parameters
from fmeca.api.scoring.serializers import (
    MethodGapSerializer,
    RankingRowSerializer,
    RankingSerializer,
    StabilitySerializer,
    scores_data,
)
from fmeca.api.views import ApiView, filtered_queryset
from fmeca.core.errors import invalid
from fmeca.core.http import download
from fmeca.domain.scoring.comparison import compare_methods, with_standings
from fmeca.domain.scoring.outranked import outranked
from fmeca.domain.scoring.ranking import Ranking, Standing, in_rank_order
from fmeca.domain.scoring.stability import stability_of, with_several_experts
from fmeca.domain.worksheet.filters import RankingFilter
from fmeca.methods.maths.scores import STANDARD_CRITERIA
from fmeca.models import FailureMode, Method, System
from fmeca.tabular.csv_output import to_csv


def _method(request: Request, system: System, choices: Sequence[str] = ()) -> str:
    choices = choices or list(dict.fromkeys([Method.RPN, Method.FRPN, *system.methods]))
    by = request.query_params.get("by") or (system.ranking_method if system.ranking_method in choices else choices[0])
    if by not in choices:
        raise invalid("by", _("Use one of: %(names)s.") % {"names": ", ".join(choices)})
    return by


def _as_csv(system: System, modes: QuerySet[FailureMode]) -> str:
    ranking, shape = Ranking(system), RankingRowSerializer(context={"system": system})
    others = [criterion.key for criterion in system.criteria_in_use() if criterion.key not in STANDARD_CRITERIA]
    scores = scores_data(Standing(FailureMode(), None), system)
    rows = (shape.to_representation(ranking.standing(mode)) for mode in modes.iterator(2000))
    flat = (row | {key: row["other_ratings"].get(key) for key in others} for row in rows)
    return to_csv(["id", "ref", "subset", "element", "failure_mode", *STANDARD_CRITERIA, *others, *scores], flat)


class RankingsView(ApiView):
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
        system = self.get_system()
        by = _method(request, system)
        modes = in_rank_order(filtered_queryset(RankingFilter(request.query_params, system=system)), by)
        state = f"{get_language()} {system.state} {request.get_full_path()} {request.accepted_media_type}"
        etag = f'"{hashlib.sha256(state.encode()).hexdigest()[:32]}"'
        response: HttpResponseBase | None = get_conditional_response(request._request, etag)
        if response is None and request.accepted_renderer.format == "csv":
            response = download(_as_csv(system, modes), f"{system.name} {_('ranking')}", "csv")
        elif response is None:
            standings = Ranking(system).standings(self.paginate_queryset(modes) or [])
            context = {"system": system, "outranked": outranked(system, standings)}
            response = self.get_paginated_response(RankingRowSerializer(standings, many=True, context=context).data)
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


class RankStabilityView(ApiView):
    serializer_class = StabilitySerializer

    @extend_schema(
        responses=StabilitySerializer(many=True),
        parameters=[
            OpenApiParameter("by", enum=Method.values),
            OpenApiParameter("top", int, description="Left out, 5."),
        ],
    )
    def get(self, request: Request, id: int) -> Response:
        """For each failure mode that several experts have rated: the ranks that hold 90% of the resampled rankings.

        Beside `results` it gives `draws` and `stale`. While the scores are stale, the list is empty.
        """
        system = self.get_system()
        top = self.query_parameter("top", serializers.IntegerField(min_value=1, max_value=1000), 5)
        report = stability_of(system, _method(request, system, (Method.FRPN, Method.RPN)), top)
        refs = dict(with_several_experts(system).values_list("pk", "ref"))
        found = sorted(report.modes.items(), key=lambda item: (item[1].best, item[1].worst, item[0]))
        response = self.respond_with_page(
            [{"id": pk, "ref": refs.get(pk, ""), "stability": item} for pk, item in found]
        )
        response.data |= {"draws": report.draws, "stale": system.stale}
        return response


class MethodComparisonView(ApiView):
    serializer_class = MethodGapSerializer

    @extend_schema(responses=MethodGapSerializer(many=True))
    def get(self, request: Request, id: int) -> Response:
        """The widest disagreement first. Beside `results`: `methods`, and Kendall's tau between them as `agreement`."""
        system = self.get_system()
        found = compare_methods(system)
        response = self.respond_with_page(
            found.gaps, lambda gaps: [{"standing": s, "gap": gap} for s, gap in with_standings(system, gaps)]
        )
        response.data |= {"methods": [info.key for info in found.methods], "agreement": found.agreement}
        return response
