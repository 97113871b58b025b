"""Reading the environment. A wrong value stops the start, with its variable's name and never its password."""

import os
from typing import Any
from urllib.parse import urlsplit
from zoneinfo import ZoneInfo

import environ
import tzlocal
from django.core.exceptions import ImproperlyConfigured


def text(name: str) -> str:
    # Not through django-environ, which takes a secret that starts with $ for the name of another variable.
    return os.environ.get(name, "").strip()


def flag(name: str) -> bool:
    return text(name).lower() in ("1", "true", "yes", "on")


def choice(name: str, *allowed: str) -> str:
    """The first is the default."""
    value = text(name).lower() or allowed[0]
    if value not in allowed:
        raise ImproperlyConfigured(f"{name} must be one of {', '.join(allowed)}, not “{value}”.")
    return value


def address(name: str, *schemes: str) -> str:
    """Empty if it is not set."""
    try:
        parts = urlsplit(value := text(name))
        is_right = parts.scheme in schemes and value.startswith(f"{parts.scheme}://") and parts.port != 0
    except ValueError:
        is_right = False
    if value and not is_right:
        raise ImproperlyConfigured(
            f"{name} must be an address that starts with {schemes[0]}://, and any port in it must be a number. "
            "In a password, write / as %2F, # as %23, ? as %3F and @ as %40."
        )
    return value


def database(name: str) -> dict[str, Any]:
    if not (url := address(name, "postgres", "postgresql", "psql", "pgsql", "sqlite")):
        return {}
    found: dict[str, Any] = environ.Env.db_url_config(url)
    if not (found["NAME"] or found.get("OPTIONS", {}).get("service")):
        raise ImproperlyConfigured(f"{name} must end with the database's name, as in postgres://user@host/fmeca.")
    return found


def time_zone(name: str) -> str:
    try:
        return str(ZoneInfo(text(name) or tzlocal.get_localzone_name() or "UTC"))
    except (LookupError, ValueError, OSError):
        if text(name):
            raise ImproperlyConfigured(f"{name} must be a name such as Europe/Paris, not “{text(name)}”.") from None
        return "UTC"
