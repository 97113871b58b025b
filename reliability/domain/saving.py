"""What this app's change functions share."""

from collections.abc import Mapping, Sequence
from typing import Any

from django.utils import timezone

from fmeca.domain.changes import Change, Differences, M, assign, check_unchanged


def edit(instance: Any, values: Mapping[str, Any], fields: Sequence[str]) -> Differences:
    """Sets and validates the values. With "version" among them, it refuses an edit made from an older one."""
    wanted = {name: value for name, value in values.items() if name != "version"}
    if "version" in values:
        check_unchanged(instance, values["version"], wanted)
    return assign(instance, wanted, fields)


def store(change: Change, instance: Any, changes: Differences, *, is_setting: bool = False) -> None:
    """Saves and logs. A setting exists, with its defaults, before it is first saved."""
    is_new = instance._state.adding and not is_setting
    if not (changes or is_new):
        return
    instance.version += not is_new
    instance.save()
    action = f"{instance._meta.model_name}.{'created' if is_new else 'changed'}"
    change.log(action, instance, None if is_new else changes, about=getattr(instance, "failure_mode", None))


def set_archived(change: Change, instance: M, archived: bool) -> M:
    """For anything that has `archived_at`, a version and a failure mode."""
    row: Any = instance
    if archived != bool(row.archived_at):
        row.archived_at, row.version = timezone.now() if archived else None, row.version + 1
        row.save()
        change.log(f"{row._meta.model_name}.{'archived' if archived else 'restored'}", row, about=row.failure_mode)
    return instance
