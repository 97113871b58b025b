"""Who sent the request for a page."""

from django.core.exceptions import PermissionDenied
from django.http import HttpRequest

from fmeca.models import User


def current_user(request: HttpRequest) -> User:
    if not isinstance(request.user, User):
        raise PermissionDenied
    return request.user


def throttled_name(request: HttpRequest, credentials: dict[str, str] | None) -> str:
    """User names ignore case, so the count of failed attempts must too."""
    name = (credentials or {}).get("username") or request.POST.get("username", "")
    return User.normalize_username(name).replace("\0", "").strip().casefold()[:150]
