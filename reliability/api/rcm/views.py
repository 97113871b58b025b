from drf_spectacular.utils import extend_schema
from rest_framework.request import Request
from rest_framework.response import Response

from fmeca.api.views import ApiView
from fmeca.models import FailureMode
from reliability.api.rcm.serializers import RcmSerializer
from reliability.domain.rcm import changes
from reliability.models import RcmAnalysis


class RcmDetailView(ApiView):
    serializer_class = RcmSerializer

    def get(self, request: Request, id: int) -> Response:
        return self.respond_with(RcmAnalysis.of(self.get_in_system(FailureMode)))

    def put(self, request: Request, id: int) -> Response:
        """What is left out stays as it was, unless it depended on an answer that has changed."""
        return self.respond_with(
            changes.decide(actor=self.user, mode=self.get_in_system(FailureMode), **self.validated_data())
        )


class RcmListView(ApiView):
    serializer_class = RcmSerializer

    @extend_schema(responses=RcmSerializer(many=True))
    def get(self, request: Request, id: int) -> Response:
        return self.respond_with_page(
            RcmAnalysis.objects.filter(system=self.get_system(), failure_mode__archived_at=None).order_by("pk")
        )
