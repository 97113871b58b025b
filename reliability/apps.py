from django.apps import AppConfig
from django.utils.translation import gettext_lazy as _

_HISTORY = {
    "event.created": _("Logged a stop of"),
    "event.changed": _("Changed the stop of"),
    "event.archived": _("Archived the stop of"),
    "event.restored": _("Restored the stop of"),
    "log.changed": _("Changed the observation period of"),
    "lifestudy.changed": _("Changed the life study of"),
    "cause.created": _("Added the cause"),
    "cause.changed": _("Changed the cause"),
    "cause.removed": _("Removed the cause"),
    "modelink.created": _("Linked"),
    "modelink.removed": _("Unlinked"),
    "rcmanalysis.changed": _("Worked on the RCM analysis of"),
    "task.created": _("Planned the task"),
    "task.changed": _("Changed the task"),
    "task.archived": _("Archived the task"),
    "task.restored": _("Restored the task"),
}


class ReliabilityConfig(AppConfig):
    name = "reliability"

    def ready(self) -> None:
        from fmeca.domain.backups import system_export
        from fmeca.domain.examples.studies import FURTHER_EXAMPLES
        from fmeca.domain.exports.worksheet import FURTHER_SHEETS
        from fmeca.domain.history.wording import ACTIONS, LABELS
        from fmeca.domain.imports.jobs import IMPORTERS
        from fmeca.domain.reports.sections import Section, register
        from reliability.domain import backup_tables
        from reliability.domain.examples.caster import load_caster
        from reliability.domain.examples.coffee_maker import load_analyses
        from reliability.domain.imports.importer import LogImporter
        from reliability.domain.log.changes import touch
        from reliability.domain.plan import exports
        from reliability.domain.reports import downtime
        from reliability.models import TaskType

        ACTIONS.update(_HISTORY)
        LABELS.update(TaskType.choices)
        IMPORTERS["log"] = LogImporter()
        register(Section("reliability", "reliability/_report.html", downtime.section))
        register(exports.SECTION)
        system_export.PARTS.extend(backup_tables.PARTS)
        system_export.ON_ARRIVAL.append(touch)
        FURTHER_SHEETS.extend([downtime.sheets, exports.sheet])
        FURTHER_EXAMPLES.extend([load_caster, load_analyses])
