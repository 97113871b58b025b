from typing import Any

from rest_framework.renderers import BaseRenderer, JSONRenderer


class FileRenderer(BaseRenderer):
    """Lets `?format=` name a file type. The view makes the file itself, so only errors come through here."""

    def render(self, data: Any, accepted_media_type: str | None = None, renderer_context: Any = None) -> bytes:
        renderer_context["response"]["Content-Type"] = "application/json"
        return bytes(JSONRenderer().render(data))


class CsvRenderer(FileRenderer):
    media_type = "text/csv"
    format = "csv"


class XlsxRenderer(FileRenderer):
    media_type = "application/vnd.openxmlformats-officedocument.spreadsheetml.sheet"
    format = "xlsx"


class CalendarRenderer(FileRenderer):
    media_type = "text/calendar"
    format = "ics"


class SvgRenderer(FileRenderer):
    media_type = "image/svg+xml"
    format = "svg"


class ZipRenderer(FileRenderer):
    media_type = "application/zip"
    format = "zip"
