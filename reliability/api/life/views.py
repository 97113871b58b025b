import math

from django.shortcuts import get_object_or_404
from django.utils.translation import gettext as _
from drf_spectacular.utils import OpenApiParameter, extend_schema
from rest_framework import serializers
from rest_framework.request import Request
from rest_framework.response import Response

from fmeca.api.serializers import id_field
from fmeca.api.views import ApiView
from fmeca.core.errors import invalid
from fmeca.models import Element, FailureMode
from reliability.api.life.serializers import StudySerializer
from reliability.domain.downtime.figures import figures_of
from reliability.domain.life.changes import set_study
from reliability.domain.life.data import life_of, study_of
from reliability.maths.availability import Availability, maintainability
from reliability.models import Log
from reliability.models.life_choices import OPTIONS

_MODE = OpenApiParameter("mode", int, description="One of its failure modes. The others count as suspensions.")


class BaseLifeView(ApiView):
    def subject(self) -> tuple[Element, FailureMode | None]:
        element, mode = self.get_in_system(Element), self.query_parameter("mode", id_field())
        return element, get_object_or_404(element.failure_modes, pk=mode) if mode else None


class LifeDataView(BaseLifeView):
    @extend_schema(
        responses=dict,
        parameters=[
            _MODE,
            OpenApiParameter("at", float, description="Hours. It adds `at`, with the value of each curve there."),
            *(OpenApiParameter(name, enum=list(names)) for name, names in OPTIONS.items()),
        ],
    )
    def get(self, request: Request, id: int) -> Response:
        """As `fmeca lifefit` gives it, with the log's `figures`. With no estimate, `parameters` is null."""
        element, mode = self.subject()
        log, at = (
            Log.of(element.system),
            self.query_parameter("at", serializers.FloatField(min_value=1e-9, max_value=1e9)),
        )
        if at and math.isnan(at):
            raise invalid("at", _("Enter a number."))
        asked = {
            name: self.query_parameter(name, serializers.ChoiceField(list(names))) for name, names in OPTIONS.items()
        }
        life = life_of(log, element, mode, True, **{name: value for name, value in asked.items() if value})
        figures, values = figures_of(log, element.pk, mode.pk if mode else None), {}
        if at and life.law:
            values = {name: float(getattr(life.law, name)(at)) for name in ("reliability", "density", "hazard")}
        if at and figures and figures.mttr:
            values["maintainability"] = float(maintainability(at, figures.mttr))
        if at and figures and figures.mttr and figures.mtbf:
            values["availability"] = float(Availability(figures.mtbf, figures.mttr).at(at))
        return Response(
            life.data | {"figures": figures.to_json() if figures else None} | ({"at": values} if at else {})
        )


@extend_schema(parameters=[_MODE])
class LifeSettingsView(BaseLifeView):
    serializer_class = StudySerializer

    def get(self, request: Request, id: int) -> Response:
        return self.respond_with(study_of(*self.subject()))

    def patch(self, request: Request, id: int) -> Response:
        element, mode = self.subject()
        return self.respond_with(set_study(actor=self.user, element=element, mode=mode, **self.validated_data()))
