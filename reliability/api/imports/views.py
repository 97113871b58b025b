from drf_spectacular.utils import extend_schema
from rest_framework.request import Request
from rest_framework.response import Response

from fmeca.api.imports.serializers import ImportSerializer
from fmeca.api.imports.views import UploadView
from reliability.api.imports.serializers import LogUploadSerializer


class LogUploadView(UploadView):
    kind = "log"
    upload = LogUploadSerializer

    @extend_schema(request=LogUploadSerializer, responses={200: ImportSerializer, 202: ImportSerializer})
    def post(self, request: Request, id: int) -> Response:
        """Dated events, totals for each element, or a list of times."""
        return super().post(request, id)
