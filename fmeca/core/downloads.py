from django.http import HttpResponse
from django.utils.http import content_disposition_header
from django.utils.text import slugify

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
