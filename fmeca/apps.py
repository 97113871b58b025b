from django.apps import AppConfig


class FmecaConfig(AppConfig):
    name = "fmeca"

    def ready(self) -> None:
        from fmeca.domain import registry
        from fmeca.plugin import PLUGIN

        registry.register(PLUGIN)
