import sys

from django.core.exceptions import DisallowedHost, RequestDataTooBig, TooManyFieldsSent, TooManyFilesSent
from django.db import InterfaceError, OperationalError
from django.http import HttpRequest, HttpResponse, JsonResponse
from django.shortcuts import render
from django.template.loader import render_to_string
from django.utils.translation import gettext as _

from fmeca.core.logs import request_id


def _error(request: HttpRequest, status: int, title: str, text: str) -> HttpResponse:
    if request.path.startswith("/api/"):
        return JsonResponse({"detail": title}, status=status)
    return render(request, "error.html", {"title": title, "text": text}, status=status)


def forbidden(request: HttpRequest, exception: Exception) -> HttpResponse:
    return _error(request, 403, _("You cannot do that"), str(exception))


def not_found(request: HttpRequest, exception: Exception) -> HttpResponse:
    text = _("The address may be wrong, or it may belong to a system whose team you are not on.")
    return _error(request, 404, _("Not found"), text)


def expired_form(request: HttpRequest, reason: str = "") -> HttpResponse:
    text = _("Go back, copy what you typed, reload the page and send it again. This site needs cookies.")
    return _error(request, 403, _("This form has expired"), text)


def _bare(request: HttpRequest, status: int, title: str, text: str) -> HttpResponse:
    """It reads neither the session nor the database, which may be what failed."""
    if request.path.startswith("/api/"):
        return JsonResponse({"detail": f"{title}. {text}", "request_id": request_id.get()}, status=status)
    context = {"title": title, "text": text, "request_id": request_id.get()}
    return HttpResponse(render_to_string("error.html", context), status=status)


def bad_request(request: HttpRequest, exception: Exception) -> HttpResponse:
    if isinstance(exception, DisallowedHost):
        text = _("This server does not answer to that name. Ask your administrator for the right address.")
    elif isinstance(exception, RequestDataTooBig | TooManyFieldsSent | TooManyFilesSent):
        text = _("The request is too large.")
    else:
        text = _("Go back, reload the page and try again.")
    return _bare(request, 400, _("The request could not be read"), text)


def server_error(request: HttpRequest) -> HttpResponse:
    if isinstance(sys.exc_info()[1], OperationalError | InterfaceError):
        text = _("Wait a moment, then reload this page. If you were saving something, check that it was saved.")
        response = _bare(request, 503, _("The database is busy or cannot be reached"), text)
        response["Retry-After"] = "10"
        return response
    text = _(
        "The fault is ours, and the server has logged it. Go back and try again. "
        "If it keeps happening, tell your administrator."
    )
    return _bare(request, 500, _("Something went wrong"), text)
