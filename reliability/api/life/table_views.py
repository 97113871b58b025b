from django.http import HttpResponse
from django.utils.translation import gettext as _
from drf_spectacular.utils import OpenApiParameter, extend_schema
from rest_framework import serializers
from rest_framework.renderers import JSONRenderer
from rest_framework.request import Request

from fmeca.api.pagination import Pagination
from fmeca.api.renderers import XlsxRenderer
from fmeca.core.errors import invalid
from fmeca.core.formatting import labelled
from fmeca.core.http import download
from reliability.api.life.table_serializers import KolmogorovTestSerializer, LifeTableRowSerializer, LifeTableSerializer
from reliability.api.life.views import FIT_OPTIONS, MODE, BaseLifeView
from reliability.domain.downtime.figures import figures_of
from reliability.domain.life.data import life_data_of
from reliability.domain.life.kolmogorov import ALPHAS, DEFAULT_ALPHA, kolmogorov_test, notes_on_the_test
from reliability.domain.life.results import LifeAnalysis
from reliability.domain.life.table import LifeTable, life_table
from reliability.domain.reports.life_table_sheets import NamedTable, table_as_workbook
from reliability.models import Log


def _why_there_is_none(life: LifeAnalysis) -> str:
    return f"{_('There is no table, because there is no fit to go by.')} {life.verdict}"


class LifeTableView(BaseLifeView):
    serializer_class = LifeTableRowSerializer
    renderer_classes = [JSONRenderer, XlsxRenderer]

    @extend_schema(
        responses={(200, JSONRenderer.media_type): LifeTableSerializer, (200, XlsxRenderer.media_type): bytes},
        parameters=[
            MODE,
            OpenApiParameter("alpha", float, enum=ALPHAS, description="The risk for `test`. 0.05 by default."),
            *FIT_OPTIONS,
            OpenApiParameter("page", int),
            OpenApiParameter("page_size", int, description=Pagination.page_size_query_description),
        ],
    )
    def get(self, request: Request, id: int) -> HttpResponse:
        """R, F, f, λ, M and A at each failure time, in order, and the Kolmogorov-Smirnov test at `alpha`.

        With typed parameters and no failure, the times are round ones. With no estimate, as with a trend, there are no
        rows and the workbook is refused. The workbook is not paged, and holds up to 20,000 rows, evenly spread.
        """
        element, mode = self.element_and_mode()
        mode_id = mode.pk if mode else None
        alpha = self._alpha()

        log = Log.of(element.system)
        data = life_data_of(log, element)
        life = data.analysis(mode_id, self.options_asked_for(data.options(mode_id)))
        table = life_table(life, figures_of(log, element.pk, mode_id))
        if request.accepted_renderer.format != "xlsx":
            return self._page_of(life, table, alpha)

        if table is None:
            raise invalid("format", _why_there_is_none(life))
        name = labelled(element, mode) if mode else element.name
        content = table_as_workbook(element.system.name, NamedTable(name, life, table), alpha)
        return download(content, f"{name} {_('life table')}", "xlsx")

    def _alpha(self) -> float:
        alpha: float = self.query_parameter("alpha", serializers.FloatField(), DEFAULT_ALPHA)
        if alpha not in ALPHAS:
            raise invalid("alpha", _("Choose one of %(choices)s.") % {"choices": ", ".join(map(str, ALPHAS))})
        return alpha

    def _page_of(self, life: LifeAnalysis, table: LifeTable | None, alpha: float) -> HttpResponse:
        if table is None:
            response = self.respond_with_page([])
            notes = [_why_there_is_none(life)]
        else:
            response = self.respond_with_page(range(table.size), prepare=table.rows)
            notes = [*table.notes_on_rows, *table.notes_on_columns]
        test = kolmogorov_test(life, alpha)
        response.data["test"] = KolmogorovTestSerializer(test).data if test else None
        response.data["notes"] = [*notes, *notes_on_the_test()] if test else notes
        return response
