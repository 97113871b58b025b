"""What this app's change functions share."""

from collections.abc import Mapping, Sequence
from typing import Any

from fmeca.changes import Change, Differences, assign, check_unchanged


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
