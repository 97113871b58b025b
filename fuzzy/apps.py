from functools import cache
from typing import Any

from django.apps import AppConfig
from django.apps import apps as installed_apps
from django.apps.registry import Apps
from django.db.models.signals import post_migrate

from fuzzy.engine.builtin import builtin_rulebases


@cache
def _builtin_contents() -> dict[str, Any]:
    return {name: definition.to_json() for name, definition in builtin_rulebases().items()}


def store_builtins(using: str, apps: Apps = installed_apps, **kwargs: Any) -> None:
    try:
        rulebases = apps.get_model("fuzzy", "Rulebase").objects.using(using)
    except LookupError:  # migrated back to zero
        return
    for name, content in _builtin_contents().items():
        rulebase, _ = rulebases.get_or_create(name=name, defaults={"is_builtin": True})
        rulebase.versions.get_or_create(number=1, defaults={"content": content})


class FuzzyConfig(AppConfig):
    name = "fuzzy"

    def ready(self) -> None:
        post_migrate.connect(store_builtins, sender=self)
