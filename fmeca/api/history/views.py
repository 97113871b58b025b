from drf_spectacular.utils import extend_schema
from rest_framework.request import Request
from rest_framework.response import Response

from fmeca.api.history.serializers import HistoryEntrySerializer
from fmeca.api.views import ApiView
from fmeca.models import FailureMode


class SystemHistoryView(ApiView):
    serializer_class = HistoryEntrySerializer

    @extend_schema(responses=HistoryEntrySerializer(many=True))
    def get(self, request: Request, id: int) -> Response:
        """Every change, newest first."""
        return self.respond_with_page(self.get_system().history.select_related("actor"))


class FailureModeHistoryView(ApiView):
    serializer_class = HistoryEntrySerializer

    @extend_schema(responses=HistoryEntrySerializer(many=True))
    def get(self, request: Request, id: int) -> Response:
        """Every change to one failure mode, newest first."""
        return self.respond_with_page(self.get_in_system(FailureMode).history.select_related("actor"))
