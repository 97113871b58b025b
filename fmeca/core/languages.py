"""Whose language and time zone a request is answered in."""

from functools import cache
from zoneinfo import available_timezones

from django.conf import settings
from django.core.exceptions import ValidationError
from django.utils import translation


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
    wordings = [translation.gettext(message)]
    for code, __ in settings.LANGUAGES:
        with translation.override(code):
            wordings.append(translation.gettext(message))
    return list(dict.fromkeys(wordings))
