from django.urls import path
from rest_framework import serializers
from rest_framework.parsers import MultiPartParser
from rest_framework.request import Request
from rest_framework.response import Response

from fmeca import limits
from fmeca.api.base import Body, Route
from fmeca.spreadsheets.importing import import_worksheet


class ImportSerializer(Body):
    file = serializers.FileField(write_only=True)
    added = serializers.IntegerField(read_only=True)
    updated = serializers.IntegerField(read_only=True)
    unchanged = serializers.IntegerField(read_only=True)
    warnings = serializers.ListField(child=serializers.CharField(), read_only=True)


class Import(Route):
    serializer_class = ImportSerializer
    parser_classes = [MultiPartParser]

    def post(self, request: Request, id: int) -> Response:
        """Imports a worksheet, all or nothing. A row whose reference is already there is updated."""
        system, file = self.system(), self.body()["file"]
        content = file.read(limits.UPLOAD_BYTES + 1)
        return self.one(import_worksheet(actor=self.user, system=system, name=file.name, content=content))


urlpatterns = [path("systems/<int:id>/import/", Import.as_view(), name="import")]
