"""What every request goes through: its id, its language and its time zone."""

import logging
import re
import secrets
import time
from collections.abc import Callable

from django.http import HttpRequest, HttpResponse
from django.utils import timezone, translation
from django.utils.cache import patch_vary_headers

from fmeca.core.languages import current_language, time_zones
from fmeca.core.logs import request_id

Handler = Callable[[HttpRequest], HttpResponse]


_requests = logging.getLogger("fmeca.requests")
_GIVEN_ID = re.compile(r"[\w-]{8,64}", re.ASCII)


def request_id_middleware(get_response: Handler) -> Handler:
    """A proxy's own X-Request-ID is kept, so that its log and ours can be matched."""

    def middleware(request: HttpRequest) -> HttpResponse:
        given = request.headers.get("X-Request-ID", "")
        request.id = name = given if _GIVEN_ID.fullmatch(given) else secrets.token_hex(6)  # type: ignore[attr-defined]
        before, began = request_id.set(name), time.monotonic()
        try:
            response = get_response(request)
            response["X-Request-ID"] = name
            is_idle_poll = request.method == "GET" and response.status_code in (204, 304)
            _requests.log(
                logging.DEBUG if is_idle_poll else logging.INFO,
                "%s %s %s %.0f ms",
                request.method,
                request.get_full_path().partition("?")[0],
                response.status_code,
                1000 * (time.monotonic() - began),
            )
            return response
        finally:
            request_id.reset(before)

    return middleware


def browser_language_middleware(get_response: Handler) -> Handler:
    """It comes early and needs no database, so that error pages are translated too."""

    def middleware(request: HttpRequest) -> HttpResponse:
        with translation.override(translation.get_language_from_request(request)), timezone.override(None):
            response = get_response(request)
            response.headers.setdefault("Content-Language", current_language())
        patch_vary_headers(response, ["Accept-Language"])
        return response

    return middleware


def user_preferences_middleware(get_response: Handler) -> Handler:
    """For someone who is signed in. A token does not count: a script's answers must not change with a profile."""

    def middleware(request: HttpRequest) -> HttpResponse:
        if language := getattr(request.user, "language", ""):
            translation.activate(language)
        if (zone := getattr(request.user, "time_zone", "")) and zone in time_zones():
            timezone.activate(zone)
        return get_response(request)

    return middleware
