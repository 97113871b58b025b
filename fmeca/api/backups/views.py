from django.http import HttpResponse
from drf_spectacular.utils import extend_schema
from rest_framework.parsers import MultiPartParser
from rest_framework.request import Request
from rest_framework.response import Response

from fmeca.api.backups.serializers import ArrivalSerializer, SystemFileSerializer
from fmeca.api.renderers import ZipRenderer
from fmeca.api.views import ApiView
from fmeca.core.http import download
from fmeca.domain.backups.system_export import export_system
from fmeca.domain.backups.system_import import import_uploaded_system
from fmeca.domain.permissions import Right, require_administrator


class ExportSystemView(ApiView):
    renderer_classes = [ZipRenderer]

    @extend_schema(responses={(200, ZipRenderer.media_type): bytes})
    def get(self, request: Request, id: int) -> HttpResponse:
        """The whole system, for `systems/whole/` on any installation. For facilitators."""
        system = self.get_system(Right.FACILITATE)
        return download(export_system(actor=self.user, system=system), f"{system.name} fmeca", "zip")


class ImportSystemView(ApiView):
    serializer_class = ArrivalSerializer
    parser_classes = [MultiPartParser]

    @extend_schema(request=SystemFileSerializer, responses={201: ArrivalSerializer})
    def post(self, request: Request) -> Response:
        """Makes a new system of a file from `systems/{id}/whole/`. For administrators."""
        require_administrator(self.user)
        file = self.validated_data(SystemFileSerializer)["file"]
        return self.respond_with(import_uploaded_system(actor=self.user, file=file), 201)
