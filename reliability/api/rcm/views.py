from drf_spectacular.utils import extend_schema
from rest_framework.request import Request
from rest_framework.response import Response

from fmeca.api.views import ApiView
from fmeca.models import FailureMode
from reliability.api.rcm.serializers import RcmSerializer
from reliability.domain.rcm import changes
from reliability.domain.rcm.listing import active_analyses
from reliability.models import RcmAnalysis


class RcmDetailView(ApiView):
    serializer_class = RcmSerializer

    def get(self, request: Request, id: int) -> Response:
        return self.respond_with(RcmAnalysis.of(self.get_in_system(FailureMode)))

    def put(self, request: Request, id: int) -> Response:
        """What is left out stays as it was, unless it depended on an answer that has changed."""
        mode = self.get_in_system(FailureMode)
        return self.respond_with(changes.update_analysis(actor=self.user, mode=mode, **self.validated_data()))


class RcmListView(ApiView):
    serializer_class = RcmSerializer

    @extend_schema(responses=RcmSerializer(many=True))
    def get(self, request: Request, id: int) -> Response:
        return self.respond_with_page(active_analyses(self.get_system()).order_by("pk"))
