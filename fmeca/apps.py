from django.apps import AppConfig


class FmecaConfig(AppConfig):
    name = "fmeca"

    def ready(self) -> None:
        from fmeca.domain.imports.importer import WorksheetImporter
        from fmeca.domain.imports.jobs import IMPORTERS
        from fmeca.domain.reports.study import register_sections

        register_sections()
        IMPORTERS["worksheet"] = WorksheetImporter()
