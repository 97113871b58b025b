"""The little that pages and the API both need of HTTP."""

from django.conf import settings
from django.http import HttpRequest, HttpResponse
from django.utils.http import content_disposition_header
from django.utils.text import slugify
from rest_framework.request import Request

_TYPES = {
    "csv": "text/csv; charset=utf-8",
    "fis": "text/plain; charset=utf-8",
    "xlsx": "application/vnd.openxmlformats-officedocument.spreadsheetml.sheet",
    "svg": "image/svg+xml; charset=utf-8",
    "zip": "application/zip",
    "ics": "text/calendar; charset=utf-8",
}


def download(content: str | bytes, name: str, extension: str) -> HttpResponse:
    """`name` may be anything that a user typed."""
    file_name = f"{slugify(name, allow_unicode=True)[:80] or 'fmeca'}.{extension}"
    headers = {"Content-Disposition": content_disposition_header(True, file_name)}
    return HttpResponse(content, content_type=_TYPES[extension], headers=headers)


def absolute_link(request: HttpRequest | Request, path: str) -> str:
    return settings.BASE_URL + path if settings.BASE_URL else request.build_absolute_uri(path)


def guest_cookie(meeting_id: int) -> str:
    return f"fmeca_guest_{meeting_id}"
