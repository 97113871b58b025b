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
from reliability.api.life.serializers import LifeSerializer, LoggedModeSerializer, StudySerializer
from reliability.domain.downtime.figures import figures_of
from reliability.domain.life.assumptions import assumptions_of
from reliability.domain.life.changes import MAX_BETA, MIN_BETA, set_study
from reliability.domain.life.curves import curve_values
from reliability.domain.life.data import life_analysis_of, life_data_of, study_of, trying
from reliability.domain.life.json_output import analysis_json
from reliability.domain.life.listing import mode_lines
from reliability.domain.life.logged_modes import adopt_logged_mode
from reliability.domain.life.results import FitOptions
from reliability.domain.life.survival import DEFAULT_HOURS, survival_of
from reliability.models import Log
from reliability.models.life_choices import OPTIONS

MODE = OpenApiParameter("mode", int, description="One of its failure modes. Without it, the element as a whole.")
FIT_OPTIONS = [
    OpenApiParameter("beta", float, description="A known Weibull shape, so that only the scale is fitted."),
    *(OpenApiParameter(name, enum=list(choices)) for name, choices in OPTIONS.items()),
]
_LEAST_HOURS = 1e-9
_MOST_HOURS = 1e9


class BaseLifeView(ApiView):
    def element_and_mode(self) -> tuple[Element, FailureMode | None]:
        element = self.get_in_system(Element)
        mode_id = self.query_parameter("mode", id_field())
        mode = get_object_or_404(element.failure_modes, pk=mode_id) if mode_id else None
        return element, mode

    def query_number(self, name: str, least: float, most: float) -> float | None:
        number: float | None = self.query_parameter(name, serializers.FloatField(min_value=least, max_value=most))
        if number and math.isnan(number):
            raise invalid(name, _("Enter a number."))
        return number

    def options_asked_for(self, saved: FitOptions) -> FitOptions:
        choices = {}
        for name, allowed in OPTIONS.items():
            if choice := self.query_parameter(name, serializers.ChoiceField(list(allowed))):
                choices[name] = choice
        return trying(saved, choices, self.query_number("beta", MIN_BETA, MAX_BETA))


class LifeDataView(BaseLifeView):
    @extend_schema(
        responses=dict,
        parameters=[
            MODE,
            OpenApiParameter("at", float, description="Hours. It adds `at`, with the value of each curve there."),
            OpenApiParameter("hours", float, description="How far ahead `survival` looks. 720 by default."),
            OpenApiParameter("age", float, description="The age for `survival`, in place of each unit's own."),
            *FIT_OPTIONS,
        ],
    )
    def get(self, request: Request, id: int) -> Response:
        """As `fmeca lifefit` gives it, with the log's `figures`. With no estimate, `parameters` is null.

        `advice` is `deteriorating`, `improving`, `replace`, `do_not_replace` or `unknown`. Ages such as `b10` are null
        where the times are not the lives of one law.
        """
        element, mode = self.element_and_mode()
        mode_id = mode.pk if mode else None
        at = self.query_number("at", _LEAST_HOURS, _MOST_HOURS)
        hours = self.query_number("hours", _LEAST_HOURS, _MOST_HOURS) or DEFAULT_HOURS
        age = self.query_number("age", 0, _MOST_HOURS)

        log = Log.of(element.system)
        data = life_data_of(log, element)
        life = data.analysis(mode_id, self.options_asked_for(data.options(mode_id)))
        figures = figures_of(log, element.pk, mode_id)
        survival = survival_of(life, hours, age)

        answer = analysis_json(life)
        answer["assumptions"] = assumptions_of(log, data, mode_id)
        answer["survival"] = survival.to_json() if survival else None
        answer["figures"] = figures.to_json() if figures else None
        if mode is None:
            answer["modes"] = [line.to_json() for line in mode_lines(data, list(element.failure_modes.all())).lines]
        if at:
            answer["at"] = curve_values(at, life, figures).to_json()
        return Response(answer)


class LivesView(BaseLifeView):
    serializer_class = LifeSerializer

    @extend_schema(responses=LifeSerializer(many=True), parameters=[MODE])
    def get(self, request: Request, id: int) -> Response:
        """The lives that its dated stops give, by unit and in order. None if they do not say which unit failed."""
        element, mode = self.element_and_mode()
        history = life_analysis_of(Log.of(element.system), element, mode, thorough=False).history
        return self.respond_with_page(history.lives if history and not history.is_mixed else [])


@extend_schema(parameters=[MODE])
class LifeSettingsView(BaseLifeView):
    serializer_class = StudySerializer

    def get(self, request: Request, id: int) -> Response:
        return self.respond_with(study_of(*self.element_and_mode()))

    def patch(self, request: Request, id: int) -> Response:
        element, mode = self.element_and_mode()
        return self.respond_with(set_study(actor=self.user, element=element, mode=mode, **self.validated_data()))


class LoggedModeView(ApiView):
    serializer_class = LoggedModeSerializer

    def post(self, request: Request, id: int) -> Response:
        """Links the stops that name a failure mode to the worksheet's row of that name, and adds it if need be."""
        element = self.get_in_system(Element)
        return self.respond_with(adopt_logged_mode(actor=self.user, element=element, **self.validated_data()))
