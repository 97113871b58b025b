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
from reliability.domain.life.curves import curve_values
from reliability.domain.life.data import life_analysis_of, study_of
from reliability.models import Log
from reliability.models.life_choices import OPTIONS

_MODE = OpenApiParameter("mode", int, description="One of its failure modes. The others count as suspensions.")


class BaseLifeView(ApiView):
    def element_and_mode(self) -> tuple[Element, FailureMode | None]:
        element = self.get_in_system(Element)
        mode_id = self.query_parameter("mode", id_field())
        mode = get_object_or_404(element.failure_modes, pk=mode_id) if mode_id else None
        return element, mode


class LifeDataView(BaseLifeView):
    @extend_schema(
        responses=dict,
        parameters=[
            _MODE,
            OpenApiParameter("at", float, description="Hours. It adds `at`, with the value of each curve there."),
            *(OpenApiParameter(name, enum=list(choices)) for name, choices in OPTIONS.items()),
        ],
    )
    def get(self, request: Request, id: int) -> Response:
        """As `fmeca lifefit` gives it, with the log's `figures`. With no estimate, `parameters` is null."""
        element, mode = self.element_and_mode()
        log = Log.of(element.system)
        hours = self._hours_asked_for()
        life = life_analysis_of(log, element, mode, overrides=self._overrides())
        figures = figures_of(log, element.pk, mode.pk if mode else None)

        data = life.to_json()
        data["figures"] = figures.to_json() if figures else None
        if hours:
            data["at"] = curve_values(hours, life, figures).to_json()
        return Response(data)

    def _hours_asked_for(self) -> float | None:
        hours: float | None = self.query_parameter("at", serializers.FloatField(min_value=1e-9, max_value=1e9))
        if hours and math.isnan(hours):
            raise invalid("at", _("Enter a number."))
        return hours

    def _overrides(self) -> dict[str, str]:
        overrides = {}
        for name, choices in OPTIONS.items():
            choice = self.query_parameter(name, serializers.ChoiceField(list(choices)))
            if choice:
                overrides[name] = choice
        return overrides


@extend_schema(parameters=[_MODE])
class LifeSettingsView(BaseLifeView):
    serializer_class = StudySerializer

    def get(self, request: Request, id: int) -> Response:
        return self.respond_with(study_of(*self.element_and_mode()))

    def patch(self, request: Request, id: int) -> Response:
        element, mode = self.element_and_mode()
        return self.respond_with(set_study(actor=self.user, element=element, mode=mode, **self.validated_data()))
