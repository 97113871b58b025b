from django.apps import AppConfig


class FmecaConfig(AppConfig):
    name = "fmeca"

    def ready(self) -> None:
        from fmeca.reports.study import register_sections
        from fmeca.spreadsheets.importing import WorksheetImporter
        from fmeca.spreadsheets.jobs import IMPORTERS

        register_sections()
        IMPORTERS["worksheet"] = WorksheetImporter()
