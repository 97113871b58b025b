import json
from typing import Any

from django.core.exceptions import ValidationError
from django.http import HttpResponse
from django.urls import path, reverse
from django.utils.translation import gettext as _
from drf_spectacular.utils import OpenApiParameter, extend_schema
from rest_framework import serializers
from rest_framework.parsers import MultiPartParser
from rest_framework.request import Request
from rest_framework.response import Response

from fmeca.api.base import Body, Route
from fmeca.api.renderers import CsvRenderer, XlsxRenderer
from fmeca.core import limits
from fmeca.core.http import absolute_link, download
from fmeca.domain.exports import worksheet
from fmeca.domain.imports import jobs
from fmeca.domain.permissions import May
from fmeca.models import Import

_REPORTED = ("added", "updated", "unchanged", "errors", "warnings", "skipped", "sheets", "differences")


class UploadSerializer(Body):
    file = serializers.FileField()
    sheets = serializers.ListField(child=serializers.CharField(), required=False, help_text="Left out, they are found.")
    columns = serializers.CharField(required=False, help_text='As JSON: {"heading or letter": "meaning"}.')
    preview = serializers.BooleanField(default=False, help_text="Say what would happen, and wait to be confirmed.")

    def validate_columns(self, text: str) -> dict[str, str]:
        try:
            mapping = json.loads(text)
        except (ValueError, RecursionError):
            mapping = None
        if not isinstance(mapping, dict):
            raise serializers.ValidationError(_("Give a JSON object that maps columns to meanings."))
        names = serializers.CharField()
        return {names.run_validation(key): names.run_validation(value) for key, value in mapping.items()}


class WorksheetUploadSerializer(UploadSerializer):
    scale = serializers.ChoiceField([4, 5, 10], required=False, help_text="The file's. Left out, the system's.")
    keep_unrated = serializers.BooleanField(default=False, help_text="A missing or unreadable rating is no error.")


class ImportSerializer(serializers.Serializer[Any]):
    id = serializers.IntegerField()
    url = serializers.URLField(help_text="Ask here until `state` is neither `reading` nor `running`.")
    file_name = serializers.CharField()
    state = serializers.ChoiceField(Import.State.values)
    progress = serializers.FloatField()
    added = serializers.IntegerField(allow_null=True)
    updated = serializers.IntegerField(allow_null=True)
    unchanged = serializers.IntegerField(allow_null=True)
    errors = serializers.ListField(child=serializers.CharField())  # type: ignore[assignment]
    warnings = serializers.ListField(child=serializers.CharField())
    skipped = serializers.ListField(child=serializers.CharField())
    sheets = serializers.ListField(child=serializers.DictField())
    differences = serializers.ListField(child=serializers.ListField(), help_text="[ref, what, before, after]")

    def to_representation(self, job: Import) -> dict[str, Any]:
        report = {} if job.is_busy else job.report
        return {
            **{name: getattr(job, name) for name in ("id", "file_name", "state", "progress")},
            "url": absolute_link(self.context["request"], reverse("api:import-job", args=[job.pk])),
            **{name: report.get(name, None if name in _REPORTED[:3] else []) for name in _REPORTED},
        }


class JobRoute(Route):
    serializer_class = ImportSerializer

    def outcome(self, job: Import) -> Response:
        if job.state == Import.State.FAILED:
            raise ValidationError({"file": job.report["errors"]})
        response = self.one(job, 202 if job.is_busy else 200)
        response["Location"] = response.data["url"]
        return response


class Upload(JobRoute):
    parser_classes = [MultiPartParser]
    kind = "worksheet"
    upload: type[UploadSerializer] = WorksheetUploadSerializer

    @extend_schema(request=WorksheetUploadSerializer, responses={200: ImportSerializer, 202: ImportSerializer})
    def post(self, request: Request, id: int) -> Response:
        """All or nothing. A row that is already there is updated. A file over 256 kB is answered with 202."""
        system, options = self.system(), self.body(self.upload)
        file, preview = options.pop("file"), options.pop("preview")
        content = file.read(limits.UPLOAD_BYTES + 1)
        try:
            job = jobs.start(
                actor=self.user,
                system=system,
                kind=self.kind,
                name=file.name,
                content=content,
                options=options,
                preview=preview,
            )
        except ValidationError as error:
            raise ValidationError({"file": error.messages}) from error
        return self.outcome(job)


class Job(JobRoute):
    def get(self, request: Request, id: int) -> Response:
        return self.one(self.find(Import, May.FACILITATE))


class Confirm(JobRoute):
    @extend_schema(request=None, responses={200: ImportSerializer, 202: ImportSerializer})
    def post(self, request: Request, id: int) -> Response:
        """Imports what the preview showed. If the system has changed since, the answer is a new preview."""
        return self.outcome(jobs.carry_on(actor=self.user, job=self.find(Import)))


class Undo(JobRoute):
    @extend_schema(request=None)
    def post(self, request: Request, id: int) -> Response:
        """409 if any of its rows has been worked on since."""
        jobs.undo(actor=self.user, job=self.find(Import))
        return self.one(self.find(Import))


class Export(Route):
    renderer_classes = [XlsxRenderer, CsvRenderer]

    @extend_schema(
        responses={(200, XlsxRenderer.media_type): bytes, (200, "text/csv"): str},
        parameters=[
            OpenApiParameter("semicolons", bool, description="CSV for French Excel, with decimal commas."),
            OpenApiParameter("blank", bool, description="An xlsx template with the system's columns and no rows."),
        ],
    )
    def get(self, request: Request, id: int) -> HttpResponse:
        system = self.system()
        if request.accepted_renderer.format == "csv":
            return download(worksheet.export_csv(system, self.flag("semicolons")), system.name, "csv")
        if self.flag("blank"):
            return download(worksheet.blank_template(system), f"{system.name} {_('template')}", "xlsx")
        return download(worksheet.export_workbook(system), system.name, "xlsx")


urlpatterns = [
    path("systems/<int:id>/import/", Upload.as_view(), name="import"),
    path("systems/<int:id>/export/", Export.as_view(), name="export"),
    path("imports/<int:id>/", Job.as_view(), name="import-job"),
    path("imports/<int:id>/confirm/", Confirm.as_view(), name="confirm-import"),
    path("imports/<int:id>/undo/", Undo.as_view(), name="undo-import"),
]
