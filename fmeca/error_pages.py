from django.http import HttpRequest, HttpResponse, JsonResponse
from django.shortcuts import render
from django.utils.translation import gettext as _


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
