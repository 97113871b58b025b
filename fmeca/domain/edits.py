"""Editing one stored object: check its version, assign and validate its fields, then save and log it."""

import math
from collections.abc import Iterable, Mapping, Sequence
from datetime import date, datetime
from typing import Protocol

from django.db.models import Model
from django.utils import timezone
from django.utils.translation import gettext as _

from fmeca.core import limits
from fmeca.core.errors import check_version, invalid
from fmeca.core.json_values import to_json_value
from fmeca.domain.changes import Change, Differences


class Versioned(Protocol):
    """A model that several people may edit at once."""

    version: int

    def save(self, *, update_fields: Iterable[str] | None = None) -> None: ...


class Archivable(Versioned, Protocol):
    archived_at: datetime | None


def _cleaned(name: str, value: object) -> object:
    if isinstance(value, float) and not math.isfinite(value):
        raise invalid(name, _("Enter a number."))
    if isinstance(value, date) and not limits.FIRST_YEAR <= value.year <= limits.LAST_YEAR:
        years = {"first": limits.FIRST_YEAR, "last": limits.LAST_YEAR}
        raise invalid(name, _("The year must be from %(first)s to %(last)s.") % years)
    if isinstance(value, str):
        # Browsers send CRLF for a line break, which would otherwise look like an edit.
        return value.replace("\r\n", "\n").strip()
    return value


def assign_fields(instance: Model, values: Mapping[str, object], allowed: Sequence[str]) -> Differences:
    """Sets and validates fields without saving, and says which of them changed."""
    if unknown := values.keys() - set(allowed):
        raise TypeError(f"These fields cannot be set: {sorted(unknown)}")
    before = {name: getattr(instance, name, None) for name in values}
    for name, value in values.items():
        setattr(instance, name, _cleaned(name, value))
    unchecked = [field.name for field in instance._meta.fields if field.name not in values or field.is_relation]
    instance.clean_fields(exclude=unchecked)
    after = {name: getattr(instance, name) for name in values}
    return {name: (before[name], after[name]) for name in values if before[name] != after[name]}


def check_unchanged(instance: Versioned, version: int, values: Mapping[str, object]) -> None:
    """Refuses an edit that was made from an older version. The refusal gives both values of each field."""
    check_version(
        held=version,
        current=instance.version,
        yours={name: to_json_value(value) for name, value in values.items()},
        saved={name: to_json_value(getattr(instance, name)) for name in values},
    )


def save_next_version(instance: Versioned, *, only_version: bool = False) -> None:
    """Raises the version and saves, so that an edit that was begun earlier is refused.

    This is for an edit that logs in its own way. Others use `save_changed`.
    """
    instance.version += 1
    instance.save(update_fields=["version"] if only_version else None)


def _log(change: Change, instance: Versioned, code: str, differences: Differences | None = None) -> None:
    """What belongs to a failure mode, such as a task, is also shown in that failure mode's history."""
    change.log(code, instance, differences, about=getattr(instance, "failure_mode", None))


def save_new(change: Change, instance: Versioned, code: str, differences: Differences | None = None) -> None:
    """Saves a new object, and logs it under that history code."""
    instance.save()
    _log(change, instance, code, differences)


def save_changed(change: Change, instance: Versioned, code: str, differences: Differences) -> None:
    """Saves an edit as the next version, and logs it under that history code.

    With no differences it does nothing, so that saving an untouched form leaves no trace.
    """
    if differences:
        save_next_version(instance)
        _log(change, instance, code, differences)


def save_archived(change: Change, instance: Archivable, archived: bool, code: str) -> bool:
    """Archives or restores the object, logs that under the history code, and says whether anything changed."""
    if archived == bool(instance.archived_at):
        return False
    instance.archived_at = timezone.now() if archived else None
    save_next_version(instance)
    _log(change, instance, code)
    return True
