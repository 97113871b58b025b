from django.http import HttpResponse
from django.utils.translation import gettext as _
from drf_spectacular.utils import OpenApiParameter, extend_schema
from rest_framework.request import Request

from fmeca.api.renderers import CsvRenderer, XlsxRenderer
from fmeca.api.views import ApiView
from fmeca.core.http import download
from fmeca.domain.exports import worksheet


class ExportView(ApiView):
    renderer_classes = [XlsxRenderer, CsvRenderer]

    @extend_schema(
        responses={(200, XlsxRenderer.media_type): bytes, (200, "text/csv"): str},
        parameters=[
            OpenApiParameter("semicolons", bool, description="CSV for French Excel, with decimal commas."),
            OpenApiParameter("blank", bool, description="An xlsx template with the system's columns and no rows."),
        ],
    )
    def get(self, request: Request, id: int) -> HttpResponse:
        system = self.get_system()
        if request.accepted_renderer.format == "csv":
            return download(worksheet.export_csv(system, self.query_flag("semicolons")), system.name, "csv")
        if self.query_flag("blank"):
            return download(worksheet.blank_template(system), f"{system.name} {_('template')}", "xlsx")
        return download(worksheet.export_workbook(system), system.name, "xlsx")
