from django.core.exceptions import ValidationError
from drf_spectacular.utils import extend_schema
from rest_framework.parsers import MultiPartParser
from rest_framework.request import Request
from rest_framework.response import Response

from fmeca.api.imports.serializers import ImportSerializer, UploadSerializer, WorksheetUploadSerializer
from fmeca.api.views import ApiView
from fmeca.core import limits
from fmeca.domain.imports import jobs
from fmeca.domain.imports.report import ImportReport
from fmeca.domain.permissions import Right
from fmeca.models import Import


class BaseImportView(ApiView):
    serializer_class = ImportSerializer

    def job_response(self, job: Import) -> Response:
        if job.state == Import.State.FAILED:
            raise ValidationError({"file": list(ImportReport.from_json(job.report).errors)})
        response = self.respond_with(job, 202 if job.is_busy else 200)
        response["Location"] = response.data["url"]
        return response


class UploadView(BaseImportView):
    parser_classes = [MultiPartParser]
    kind = "worksheet"
    upload: type[UploadSerializer] = WorksheetUploadSerializer

    @extend_schema(request=WorksheetUploadSerializer, responses={200: ImportSerializer, 202: ImportSerializer})
    def post(self, request: Request, id: int) -> Response:
        """All or nothing. A row that is already there is updated. A file over 256 kB is answered with 202."""
        system = self.get_system()
        options = self.validated_data(self.upload)
        file = options.pop("file")
        preview = options.pop("preview")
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
        return self.job_response(job)


class ImportDetailView(BaseImportView):
    def get(self, request: Request, id: int) -> Response:
        return self.respond_with(self.get_in_system(Import, Right.FACILITATE))


class ConfirmImportView(BaseImportView):
    @extend_schema(request=None, responses={200: ImportSerializer, 202: ImportSerializer})
    def post(self, request: Request, id: int) -> Response:
        """Imports what the preview showed. If the system has changed since, the answer is a new preview."""
        return self.job_response(jobs.confirm(actor=self.user, job=self.get_in_system(Import)))


class UndoImportView(BaseImportView):
    @extend_schema(request=None)
    def post(self, request: Request, id: int) -> Response:
        """409 if any of its rows has been worked on since."""
        jobs.undo(actor=self.user, job=self.get_in_system(Import))
        return self.respond_with(self.get_in_system(Import))
