from django.apps import AppConfig
from django.utils.translation import gettext_lazy as _

_HISTORY = {
    "event.created": _("Logged a stop of"),
    "event.changed": _("Changed the stop of"),
    "event.archived": _("Archived the stop of"),
    "event.restored": _("Restored the stop of"),
    "log.changed": _("Changed the observation period of"),
    "lifestudy.changed": _("Changed the life study of"),
}


class ReliabilityConfig(AppConfig):
    name = "reliability"

    def ready(self) -> None:
        from fmeca.examples.studies import FURTHER_EXAMPLES
        from fmeca.history.wording import ACTIONS
        from fmeca.reports.sections import register
        from fmeca.spreadsheets.exporting import FURTHER_SHEETS
        from fmeca.spreadsheets.jobs import IMPORTERS
        from reliability.downtime import reporting
        from reliability.examples.caster import load_caster
        from reliability.log.importing import LogImporter

        ACTIONS.update(_HISTORY)
        IMPORTERS["log"] = LogImporter()
        register("reliability", "reliability/_report.html", reporting.section)
        FURTHER_SHEETS.append(reporting.sheets)
        FURTHER_EXAMPLES.append(load_caster)
