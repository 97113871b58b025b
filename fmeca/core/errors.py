"""How a change is refused.

Bad input is Django's ValidationError, a forbidden change is PermissionDenied, something that the caller may
not see is Http404, and a change that came too late is Conflict. Pages and the API each translate these.
"""

from collections.abc import Mapping
from typing import Any

from django.core.exceptions import ValidationError
from django.utils.translation import gettext as _
from django_stubs_ext import StrOrPromise


class Conflict(Exception):
    def __init__(self, message: str, **details: Any) -> None:
        super().__init__(message)
        self.message = message
        self.details = details


class Throttled(Exception):
    def __init__(self, message: str, seconds: int) -> None:
        super().__init__(message)
        self.seconds = seconds


def invalid(field: str, message: StrOrPromise) -> ValidationError:
    return ValidationError({field: [message]})


def check_version(*, held: int, current: int, yours: Mapping[str, Any], saved: Mapping[str, Any]) -> None:
    """Refuses an edit made from an older version, and gives both values of each field that differs."""
    if held != current:
        raise Conflict(
            _("Someone else changed this while you were editing it. Your changes have not been saved."),
            version=current,
            conflicts={
                name: {"yours": value, "saved": saved[name]} for name, value in yours.items() if value != saved[name]
            },
        )
