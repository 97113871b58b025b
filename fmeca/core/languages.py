"""Whose language and time zone a request is answered in."""

from collections.abc import Callable
from functools import cache
from zoneinfo import available_timezones

from django.conf import settings
from django.core.exceptions import ValidationError
from django.http import HttpRequest, HttpResponse
from django.utils import timezone, translation
from django.utils.cache import patch_vary_headers

Handler = Callable[[HttpRequest], HttpResponse]


def current_language() -> str:
    return translation.get_language() or settings.LANGUAGE_CODE


def language_choices() -> list[tuple[str, str]]:
    return list(settings.LANGUAGES)


@cache
def time_zones() -> list[str]:
    return sorted(available_timezones() - {"localtime", "Factory"})


def check_time_zone(name: str) -> None:
    if name not in time_zones():
        raise ValidationError(translation.gettext("Give the name of a time zone, such as Europe/Paris."))


def in_every_language(message: str) -> list[str]:
    """The reader's own wording first."""
    found = [translation.gettext(message)]
    for code, __ in settings.LANGUAGES:
        with translation.override(code):
            found.append(translation.gettext(message))
    return list(dict.fromkeys(found))


def follow_browser(get_response: Handler) -> Handler:
    """It comes early and needs no database, so that error pages are translated too."""

    def middleware(request: HttpRequest) -> HttpResponse:
        with translation.override(translation.get_language_from_request(request)), timezone.override(None):
            response = get_response(request)
            response.headers.setdefault("Content-Language", current_language())
        patch_vary_headers(response, ["Accept-Language"])
        return response

    return middleware


def follow_person(get_response: Handler) -> Handler:
    """For someone who is signed in. A token does not count: a script's answers must not change with a profile."""

    def middleware(request: HttpRequest) -> HttpResponse:
        if language := getattr(request.user, "language", ""):
            translation.activate(language)
        if (zone := getattr(request.user, "time_zone", "")) and zone in time_zones():
            timezone.activate(zone)
        return get_response(request)

    return middleware
