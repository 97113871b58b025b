from django.http import HttpResponse
from django.utils.translation import gettext as _
from drf_spectacular.utils import OpenApiParameter, extend_schema
from rest_framework.exceptions import ValidationError
from rest_framework.fields import FloatField, ListField
from rest_framework.parsers import MultiPartParser
from rest_framework.request import Request
from rest_framework.response import Response

from fmeca.api.rulebases import serializers
from fmeca.api.views import ARCHIVED, ApiView
from fmeca.core.errors import Conflict, invalid
from fmeca.core.http import download
from fmeca.domain.rulebases import changes
from fmeca.domain.rulebases.audit_report import preview_repair
from fmeca.domain.rulebases.comparing import compare
from fmeca.domain.rulebases.explanation import explain
from fmeca.domain.rulebases.inference_steps import steps_of
from fmeca.domain.rulebases.library import (
    DraftOrVersion,
    draft_definition,
    get_draft_or_version,
    get_rulebase,
    visible_rulebases,
)
from fmeca.domain.systems.changes import find_rulebase
from fmeca.domain.worksheet.rows import row_of
from fmeca.models import FailureMode
from fuzzy.engine.builtin import DEFAULT
from fuzzy.engine.definition import Definition
from fuzzy.engine.editing import generate_rules
from fuzzy.engine.fis import MAX_BYTES
from fuzzy.engine.fis_writer import write_fis
from fuzzy.engine.inference import infer
from fuzzy.engine.problems import RulebaseError
from fuzzy.engine.repair import repair
from fuzzy.models import Rulebase


class BaseRulebaseView(ApiView):
    serializer_class = serializers.DraftSerializer

    def rulebase(self) -> Rulebase:
        return get_rulebase(self.user, self.kwargs["name"], to_edit=self.request.method not in ("GET", "HEAD"))

    def draft_or_version(self) -> DraftOrVersion:
        return get_draft_or_version(self.user, self.kwargs["name"], self.kwargs["which"])


class RulebaseListView(ApiView):
    serializer_class = serializers.RulebaseSerializer

    @extend_schema(responses=serializers.RulebaseSerializer(many=True), parameters=[ARCHIVED])
    def get(self, request: Request) -> Response:
        rulebases = visible_rulebases(self.user).filter(archived_at__isnull=not self.query_flag("archived"))
        return self.respond_with_page(rulebases.select_related("owner").defer("draft").prefetch_related("versions"))

    @extend_schema(request=serializers.CopySerializer, responses={201: serializers.DraftSerializer})
    def post(self, request: Request) -> Response:
        """Copies a published version into a new draft, which the caller owns."""
        values = self.validated_data(serializers.CopySerializer)
        source = find_rulebase(values.pop("copy_of", DEFAULT), values.pop("copy_of_version", None), field="copy_of")
        rulebase = changes.create_rulebase(actor=self.user, definition=source.definition, source=str(source), **values)
        return Response(serializers.DraftSerializer(rulebase, context={"request": request}).data, status=201)


class ImportRulebaseView(BaseRulebaseView):
    parser_classes = [MultiPartParser]

    @extend_schema(request=serializers.FisSerializer, responses={201: serializers.DraftSerializer})
    def post(self, request: Request) -> Response:
        """Reads a MATLAB .fis file into a new draft. An input whose name is unclear is left without a `key`."""
        values = self.validated_data(serializers.FisSerializer)
        file = values.pop("file")
        content = file.read(MAX_BYTES + 1)
        rulebase = changes.import_rulebase(actor=self.user, file_name=file.name, content=content, **values)
        return self.respond_with(rulebase, 201)


class RulebaseDetailView(BaseRulebaseView):
    def get(self, request: Request, name: str) -> Response:
        return self.respond_with(self.rulebase())

    def patch(self, request: Request, name: str) -> Response:
        """`draft` replaces the whole draft."""
        rulebase = self.rulebase()
        values = self.validated_data()
        if "summary" in values:
            values["description"] = values.pop("summary")
        draft = values.pop("draft", None)
        rulebase = changes.edit_draft(actor=self.user, rulebase=rulebase, edit=lambda old: draft or old, **values)
        return self.respond_with(rulebase)

    def delete(self, request: Request, name: str) -> Response:
        """Archives it. Systems that use it keep it."""
        changes.set_archived(actor=self.user, rulebase=self.rulebase(), archived=True)
        return Response(status=204)


class RestoreRulebaseView(BaseRulebaseView):
    @extend_schema(request=None)
    def post(self, request: Request, name: str) -> Response:
        changes.set_archived(actor=self.user, rulebase=self.rulebase(), archived=False)
        return self.respond_with(self.rulebase())


class GenerateRulesView(BaseRulebaseView):
    @extend_schema(request=serializers.GenerateSerializer)
    def post(self, request: Request, name: str) -> Response:
        """Replaces the draft's rules, from a weight for each input and a risk attitude."""
        rulebase = self.rulebase()
        values = self.validated_data(serializers.GenerateSerializer)

        def edit(draft: Definition) -> Definition:
            return generate_rules(draft, values["weights"], values["attitude"])

        rulebase = changes.edit_draft(actor=self.user, rulebase=rulebase, version=values["version"], edit=edit)
        return self.respond_with(rulebase)


class RepairRulesView(BaseRulebaseView):
    @extend_schema(request=serializers.RepairSerializer, responses=dict)
    def post(self, request: Request, name: str) -> Response:
        """Answers with the `differences`, and the `audit` after them."""
        rulebase = self.rulebase()
        values = self.validated_data(serializers.RepairSerializer)
        preview = preview_repair(draft_definition(rulebase), values["repairs"])
        if not values["preview"]:
            changes.edit_draft(
                actor=self.user,
                rulebase=rulebase,
                version=values["version"],
                edit=lambda draft: repair(draft, values["repairs"]),
            )
        return Response(preview.to_json())


class PublishView(BaseRulebaseView):
    @extend_schema(request=serializers.PublishSerializer, responses={201: serializers.VersionSerializer})
    def post(self, request: Request, name: str) -> Response:
        rulebase = self.rulebase()
        version = changes.publish(
            actor=self.user, rulebase=rulebase, **self.validated_data(serializers.PublishSerializer)
        )
        return Response(serializers.VersionSerializer(DraftOrVersion(rulebase, version)).data, status=201)


class VersionDetailView(BaseRulebaseView):
    serializer_class = serializers.VersionSerializer  # type: ignore[assignment]

    def get(self, request: Request, name: str, which: str) -> Response:
        """`which` is a version's number, or `draft`, here and in the routes below."""
        return self.respond_with(self.draft_or_version())


class AuditView(BaseRulebaseView):
    @extend_schema(responses=dict)
    def get(self, request: Request, name: str, which: str) -> Response:
        """Rules are given by their position from 0, and terms by their number from 1."""
        return Response(self.draft_or_version().audit_report.to_json())


class FisFileView(BaseRulebaseView):
    @extend_schema(responses={(200, "text/plain"): str})
    def get(self, request: Request, name: str, which: str) -> HttpResponse:
        return download(write_fis(name, self.draft_or_version().definition), f"{name}-{which}", "fis")


class EvaluateView(BaseRulebaseView):
    @extend_schema(responses=dict, parameters=[OpenApiParameter("x", float, many=True, required=True)])
    def get(self, request: Request, name: str, which: str) -> Response:
        """With one `x` for each input: the `value`, the memberships, the rules that fired and the output curve."""
        definition = self.draft_or_version().definition
        try:
            point = ListField(child=FloatField()).run_validation(request.query_params.getlist("x"))
            inference = infer(definition, point)
        except ValidationError as error:
            raise invalid("x", _("Enter a number.")) from error
        except RulebaseError as error:
            raise invalid("x", error.describe(_)) from error
        return Response(steps_of(definition, inference).to_json())


class CompareRulebasesView(BaseRulebaseView):
    serializer_class = serializers.DifferenceSerializer  # type: ignore[assignment]

    @extend_schema(
        responses=serializers.DifferenceSerializer(many=True),
        parameters=[OpenApiParameter("with", required=True, description="Such as `tebessa/1`. It is `before`.")],
    )
    def get(self, request: Request, name: str, which: str) -> Response:
        version = self.draft_or_version()
        address = request.query_params.get("with", "").replace("\0", "")
        other_name, slash, other_slug = address.partition("/")
        if not slash:
            raise invalid("with", _("Give a name and a version, such as tebessa/1."))
        other = get_draft_or_version(self.user, other_name, other_slug)
        return self.respond_with_page(compare(other.definition, version.definition))


class ExplanationView(ApiView):
    @extend_schema(responses={200: dict, 409: dict})
    def get(self, request: Request, id: int) -> Response:
        """The inference behind a failure mode's FRPN."""
        row = row_of(self.get_in_system(FailureMode).pk)
        explanation = explain(row.standing.score, [cell.criterion for cell in row.cells.values()])
        if explanation is None or explanation.inference is None:
            raise Conflict(_("This failure mode has no FRPN yet."))
        version = explanation.version
        steps = steps_of(version.definition, explanation.inference)
        return Response({"rulebase": version.rulebase.name, "rulebase_version": version.number, **steps.to_json()})
