from django.apps import AppConfig


class ReliabilityConfig(AppConfig):
    name = "reliability"

    def ready(self) -> None:
        from fmeca.domain import registry
        from reliability.plugin import PLUGIN

        registry.register(PLUGIN)
