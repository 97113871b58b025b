import hashlib
from collections.abc import Iterator, Sequence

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
from fmeca.domain.scoring import stability
from fmeca.domain.scoring.comparison import compare_methods, with_standings
from fmeca.domain.scoring.outranked import outranked
from fmeca.domain.scoring.ranking import Ranking, Standing, in_rank_order
from fmeca.domain.worksheet.filters import RankingFilter
from fmeca.methods.maths.scores import STANDARD_CRITERIA
from fmeca.models import FailureMode, Method, System
from fmeca.tabular.csv_output import to_csv


def _requested_method(request: Request, system: System, choices: Sequence[str]) -> str:
    """The parameter `by`. Left out, it is the system's own method if that is among the choices, or else the first."""
    by = request.query_params.get("by")
    if not by:
        return system.ranking_method if system.ranking_method in choices else choices[0]
    if by not in choices:
        raise invalid("by", _("Use one of: %(names)s.") % {"names": ", ".join(choices)})
    return by


def _ranking_etag(request: Request, system: System) -> str:
    state = f"{get_language()} {system.state} {request.get_full_path()} {request.accepted_media_type}"
    digest = hashlib.sha256(state.encode()).hexdigest()
    return f'"{digest[:32]}"'


def _ranking_csv(system: System, modes: QuerySet[FailureMode]) -> str:
    ranking = Ranking(system)
    serializer = RankingRowSerializer(context={"system": system})
    other_keys = [criterion.key for criterion in system.criteria_in_use() if criterion.key not in STANDARD_CRITERIA]
    # Which scores there are depends on the system's methods, so an empty row is asked for their names.
    score_names = list(scores_data(Standing(FailureMode(), None), system))
    columns = ["id", "ref", "subset", "element", "failure_mode", *STANDARD_CRITERIA, *other_keys, *score_names]

    def flat_rows() -> Iterator[dict[str, object]]:
        for mode in modes.iterator(chunk_size=2000):
            row = serializer.to_representation(ranking.standing(mode))
            yield row | {key: row["other_ratings"].get(key) for key in other_keys}

    return to_csv(columns, flat_rows())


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
        # RPN and FRPN are always scored, even while they are switched off.
        methods = list(dict.fromkeys([Method.RPN, Method.FRPN, *system.methods]))
        by = _requested_method(request, system, methods)
        modes = in_rank_order(filtered_queryset(RankingFilter(request.query_params, system=system)), by)
        etag = _ranking_etag(request, system)

        response: HttpResponseBase | None = get_conditional_response(request._request, etag)
        if response is None:
            if request.accepted_renderer.format == "csv":
                response = download(_ranking_csv(system, modes), f"{system.name} {_('ranking')}", "csv")
            else:
                response = self._json_page(system, modes, by)
        response["ETag"] = etag
        response["X-Stale"] = str(system.stale).lower()
        return response

    def _json_page(self, system: System, modes: QuerySet[FailureMode], by: str) -> Response:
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
        top_field = serializers.IntegerField(min_value=1, max_value=stability.LARGEST_TOP)
        top = self.query_parameter("top", top_field, stability.DEFAULT_TOP)
        by = _requested_method(request, system, stability.METHODS)
        report = stability.stability_of(system, by, top)

        response = self.respond_with_page(stability.list_by_best_rank(system, report))
        response.data |= {"draws": report.draws, "stale": system.stale}
        return response


class MethodComparisonView(ApiView):
    serializer_class = MethodGapSerializer

    @extend_schema(responses=MethodGapSerializer(many=True))
    def get(self, request: Request, id: int) -> Response:
        """The widest disagreement first. Beside `results`: `methods`, and Kendall's tau between them as `agreement`."""
        system = self.get_system()
        comparison = compare_methods(system)
        response = self.respond_with_page(comparison.gaps, lambda gaps: with_standings(system, gaps))
        response.data |= {"methods": [info.key for info in comparison.methods], "agreement": comparison.agreement}
        return response
