import json

from django.core.exceptions import ValidationError
from django.utils.translation import gettext as _
from drf_spectacular.utils import extend_schema
from rest_framework.parsers import MultiPartParser
from rest_framework.request import Request
from rest_framework.response import Response

from fmeca.api.imports.serializers import (
    ImportSerializer,
    ProfileSerializer,
    UploadSerializer,
    WorksheetUploadSerializer,
)
from fmeca.api.views import ApiView
from fmeca.core import limits
from fmeca.domain.imports import jobs, profiles
from fmeca.domain.imports.report import ImportReport
from fmeca.domain.permissions import Right
from fmeca.models import Import, ImportProfile
from fmeca.tabular.questions import Answer


def _as_field(answer: Answer) -> str:
    value = answer.value if answer.subject is None else {answer.subject: answer.value}
    text = value if isinstance(value, str) else json.dumps(value, ensure_ascii=False)
    return f"{answer.option}={text} ({answer.label})"


def _refusal(report: ImportReport) -> list[str]:
    """Each question is followed by the fields that answer it."""
    fields_by_text = {question.text: "; ".join(map(_as_field, question.answers)) for question in report.questions}
    lines = []
    for error in report.errors:
        if fields := fields_by_text.get(error):
            lines.append(_("%(question)s Answer with one of: %(answers)s.") % {"question": error, "answers": fields})
        else:
            lines.append(error)
    return lines


class BaseImportView(ApiView):
    serializer_class = ImportSerializer

    def job_response(self, job: Import) -> Response:
        if job.state == Import.State.FAILED:
            raise ValidationError({"file": _refusal(ImportReport.from_json(job.report))})
        response = self.respond_with(job, 202 if job.is_busy else 200)
        response["Location"] = response.data["url"]
        return response


class UploadView(BaseImportView):
    parser_classes = [MultiPartParser]
    kind = "worksheet"
    upload: type[UploadSerializer] = WorksheetUploadSerializer

    @extend_schema(request=WorksheetUploadSerializer, responses={200: ImportSerializer, 202: ImportSerializer})
    def post(self, request: Request, id: int) -> Response:
        """All or nothing. A row that is already there is updated. A large file is answered with 202."""
        system = self.get_system()
        options = self.validated_data(self.upload)
        file = options.pop("file")
        preview = options.pop("preview")
        # A flag that is not sent reads as false, which must not overrule the profile.
        options = {name: value for name, value in options.items() if name in request.data}
        if "profile" in options:
            options["profile"] = profiles.named_profile(system, self.kind, options["profile"]).to_json()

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


class SaveProfileView(ApiView):
    serializer_class = ProfileSerializer

    @extend_schema(responses={201: ProfileSerializer})
    def post(self, request: Request, id: int) -> Response:
        """Keeps this import's answers as a profile. It replaces any profile of that name and kind."""
        job = self.get_in_system(Import)
        profile = profiles.save_profile(actor=self.user, job=job, name=self.validated_data()["name"])
        return self.respond_with(profile, 201)


class ProfileListView(ApiView):
    serializer_class = ProfileSerializer

    @extend_schema(responses=ProfileSerializer(many=True))
    def get(self, request: Request, id: int) -> Response:
        return self.respond_with_page(self.get_system(Right.FACILITATE).import_profiles.all())


class ProfileDetailView(ApiView):
    serializer_class = ProfileSerializer

    def get(self, request: Request, id: int) -> Response:
        """Saved as a file, this is what the commands' `--profile` takes."""
        return self.respond_with(self.get_in_system(ImportProfile, Right.FACILITATE))

    def delete(self, request: Request, id: int) -> Response:
        profiles.remove_profile(actor=self.user, profile=self.get_in_system(ImportProfile))
        return Response(status=204)
