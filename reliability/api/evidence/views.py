from drf_spectacular.utils import extend_schema, inline_serializer
from rest_framework.request import Request
from rest_framework.response import Response

from fmeca.api.serializers import id_field
from fmeca.api.views import ApiView
from reliability.api.evidence.serializers import AgendaRequestSerializer, EvidenceSerializer
from reliability.domain.evidence import changes, occurrence
from reliability.models import Log


class EvidenceListView(ApiView):
    serializer_class = EvidenceSerializer

    @extend_schema(responses=EvidenceSerializer(many=True))
    def get(self, request: Request, id: int) -> Response:
        """Beside `results`, `unanalysed` has the ids of the class A elements with no failure mode."""
        log = Log.of(self.get_system())
        response = self.respond_with_page(occurrence.all_evidence(log))
        response.data["unanalysed"] = [element.id for element in occurrence.unanalysed_elements(log)]
        return response

    @extend_schema(request=AgendaRequestSerializer, responses=inline_serializer("OnAgenda", {"meeting": id_field()}))
    def post(self, request: Request, id: int) -> Response:
        """Puts them on the next meeting that has yet to start, or on a new one."""
        system = self.get_system()
        meeting = changes.put_on_agenda(actor=self.user, system=system, **self.validated_data(AgendaRequestSerializer))
        return Response({"meeting": meeting.pk})
