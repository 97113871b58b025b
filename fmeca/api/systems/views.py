from typing import Any

from django.urls import path
from django.utils.translation import gettext as _
from drf_spectacular.utils import OpenApiParameter, extend_schema
from rest_framework import serializers
from rest_framework.request import Request
from rest_framework.response import Response

from fmeca.api.base import ARCHIVED, Body, ModelBody, Route, reason_field, version_field
from fmeca.core import limits
from fmeca.domain.permissions import visible_systems
from fmeca.domain.systems import changes, rulebase_switch, scales
from fmeca.methods import presets
from fmeca.models import Criterion, Method, System
from fuzzy.engine.builtin import DEFAULT


class SystemSerializer(ModelBody):
    rulebase = serializers.CharField(source="rulebase_version.rulebase.name", required=False, max_length=60)
    rulebase_version = serializers.IntegerField(
        source="rulebase_version.number", required=False, help_text="Left out, the rulebase's newest."
    )
    methods = serializers.ListField(child=serializers.ChoiceField(Method.values), required=False, max_length=20)
    stale = serializers.BooleanField(read_only=True)
    version = version_field()
    reason = reason_field()

    class Meta:
        model = System
        fields = [
            "id",
            *changes.SETTINGS,
            "rulebase",
            "version",
            "revision",
            "stale",
            "archived_at",
            "reason",
        ]
        read_only_fields = ["revision", "archived_at"]


class NewSystemSerializer(SystemSerializer):
    scale = serializers.ChoiceField(list(presets.PRESETS), required=False, write_only=True)

    class Meta(SystemSerializer.Meta):
        fields = [*SystemSerializer.Meta.fields[:-1], "scale"]


def _with_rulebase(values: dict[str, Any], current: str) -> dict[str, Any]:
    if asked := values.get("rulebase_version"):
        name = asked.get("rulebase", {}).get("name", current)
        values["rulebase_version"] = changes.find_rulebase(name, asked.get("number"))
    return values


class CriterionSerializer(ModelBody):
    name = serializers.CharField(required=False, allow_blank=True, max_length=limits.NAME)
    symbol = serializers.CharField(required=False, allow_blank=True, max_length=8)
    levels = serializers.DictField(
        child=serializers.CharField(allow_blank=True), required=False, help_text="Level → its wording."
    )
    preset = serializers.ChoiceField(
        list(presets.PRESETS),
        required=False,
        write_only=True,
        help_text="Sets the range and all the wording.",
    )
    existing_ratings = serializers.ChoiceField(
        scales.Existing.values, required=False, write_only=True, help_text="Required when the range changes."
    )
    version = version_field()

    class Meta:
        model = Criterion
        fields = ["id", "key", "name", "symbol", "minimum", "maximum", "levels", "in_use", "version"]
        fields += ["preset", "existing_ratings"]
        read_only_fields = ["key"]

    def validate_levels(self, levels: dict[str, str]) -> dict[int, str]:
        if not all(level.isascii() and level.isdigit() and len(level) < 4 for level in levels):
            raise serializers.ValidationError(_("Each key must be a level of the scale."))
        return {int(level): text for level, text in levels.items()}


class NewCriterionSerializer(Body):
    name = serializers.CharField(max_length=limits.NAME)
    symbol = serializers.CharField(required=False, max_length=8)
    minimum = serializers.IntegerField(required=False)
    maximum = serializers.IntegerField(required=False, help_text="Left out, the same as severity's.")


class Systems(Route):
    serializer_class = SystemSerializer

    @extend_schema(responses=SystemSerializer(many=True), parameters=[ARCHIVED, OpenApiParameter("search")])
    def get(self, request: Request) -> Response:
        """The systems that the caller may see."""
        systems = visible_systems(self.user).filter(
            archived_at__isnull=not self.flag("archived"),
            name__icontains=request.query_params.get("search", "").replace("\0", "")[: limits.NAME],
        )
        return self.page(systems.select_related("rulebase_version__rulebase").defer("rulebase_version__content"))

    @extend_schema(request=NewSystemSerializer, responses={201: SystemSerializer})
    def post(self, request: Request) -> Response:
        """The caller becomes its facilitator."""
        values = _with_rulebase(self.body(NewSystemSerializer), DEFAULT)
        return self.one(changes.create_system(actor=self.user, **values), 201)


class OneSystem(Route):
    serializer_class = SystemSerializer

    def get(self, request: Request, id: int) -> Response:
        return self.one(self.system())

    def patch(self, request: Request, id: int) -> Response:
        system = self.system()
        values = _with_rulebase(self.body(), system.rulebase_version.rulebase.name)
        changes.update_system(actor=self.user, system=system, **values)
        return self.one(self.system())

    def delete(self, request: Request, id: int) -> Response:
        """Archives it. Nothing is erased."""
        changes.set_archived(actor=self.user, system=self.system(), archived=True)
        return Response(status=204)


class RestoreSystem(Route):
    serializer_class = SystemSerializer

    @extend_schema(request=None)
    def post(self, request: Request, id: int) -> Response:
        return self.one(changes.set_archived(actor=self.user, system=self.system(), archived=False))


class BandSerializer(Body):
    start = serializers.DecimalField(10, 3, min_value=0)
    practice = serializers.CharField(max_length=limits.NAME)
    frequency = serializers.CharField(max_length=limits.NAME, allow_blank=True)


class BandsSerializer(Body):
    version = serializers.IntegerField(help_text="The system's.")
    bands = serializers.ListField(child=BandSerializer(), max_length=20, help_text="Empty for the usual ones.")


class Bands(Route):
    serializer_class = BandsSerializer

    def get(self, request: Request, id: int) -> Response:
        """The criticality factor's bands."""
        return self.one(self.system())

    def put(self, request: Request, id: int) -> Response:
        changes.set_bands(actor=self.user, system=self.system(), **self.body())
        return self.one(self.system())


class Criteria(Route):
    serializer_class = CriterionSerializer

    @extend_schema(responses=CriterionSerializer(many=True))
    def get(self, request: Request, id: int) -> Response:
        """What the system's failure modes are rated on, each with its scale."""
        return self.page(self.system().criteria.all())

    @extend_schema(request=NewCriterionSerializer, responses={201: CriterionSerializer})
    def post(self, request: Request, id: int) -> Response:
        """Adds a criterion of the team's own. It multiplies into the RPN."""
        system = self.system()
        return self.one(scales.add_criterion(actor=self.user, system=system, **self.body(NewCriterionSerializer)), 201)


class OneCriterion(Route):
    serializer_class = CriterionSerializer

    def get(self, request: Request, id: int) -> Response:
        return self.one(self.find(Criterion))

    def patch(self, request: Request, id: int) -> Response:
        criterion, values = self.find(Criterion), self.body()
        return self.one(scales.update_criterion(actor=self.user, criterion=criterion, **values))


class RankChangeSerializer(serializers.Serializer[Any]):
    id = serializers.IntegerField(source="mode.pk")
    ref = serializers.CharField(source="mode.ref")
    frpn_before = serializers.FloatField(source="move.before.scores.frpn", allow_null=True)
    frpn_after = serializers.FloatField(source="move.after.scores.frpn", allow_null=True)
    rank_before = serializers.IntegerField(source="move.before.rank", allow_null=True)
    rank_after = serializers.IntegerField(source="move.after.rank", allow_null=True)


class RulebasePreview(Route):
    serializer_class = RankChangeSerializer

    @extend_schema(
        responses=RankChangeSerializer(many=True),
        parameters=[OpenApiParameter("rulebase"), OpenApiParameter("rulebase_version", int)],
    )
    def get(self, request: Request, id: int) -> Response:
        """The failure modes whose FRPN rank would change on that rulebase version. A PATCH makes the move."""
        system = self.system()
        name = self.parameter("rulebase", serializers.SlugField(), system.rulebase_version.rulebase.name)
        version = changes.find_rulebase(name, self.parameter("rulebase_version", serializers.IntegerField()))
        moves = rulebase_switch.preview(system, version)
        return self.page(
            moves, lambda page: [{"move": move, "mode": mode} for move, mode in rulebase_switch.with_modes(page)]
        )


urlpatterns = [
    path("systems/<int:id>/bands/", Bands.as_view(), name="bands"),
    path("systems/", Systems.as_view(), name="systems"),
    path("systems/<int:id>/", OneSystem.as_view(), name="system"),
    path("systems/<int:id>/restore/", RestoreSystem.as_view(), name="restore-system"),
    path("systems/<int:id>/criteria/", Criteria.as_view(), name="criteria"),
    path("criteria/<int:id>/", OneCriterion.as_view(), name="criterion"),
    path("systems/<int:id>/rulebase-preview/", RulebasePreview.as_view(), name="rulebase-preview"),
]
