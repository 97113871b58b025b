"""All that this app adds to the FMECA's own pages, reports and files."""

from django.utils.translation import gettext_lazy as _

from fmeca.domain.registry import Link, ModeNotes, NoteColumn, Plugin, Tab
from reliability.domain import backup_tables, history_codes
from reliability.domain.examples.caster import load_caster
from reliability.domain.examples.coffee_maker import load_analyses
from reliability.domain.imports.importer import LogImporter
from reliability.domain.log.changes import follow_element_change, mark_log_changed
from reliability.domain.plan import exports, safety_cover
from reliability.domain.plan.safety_sheet import write_safety_sheet
from reliability.domain.rcm.copying import copy_safety_answers
from reliability.domain.reports import downtime, downtime_sheets, plan

PLUGIN = Plugin(
    name="reliability",
    tabs=[
        Tab("reliability", _("Reliability"), route="downtime"),
        Tab("plan", _("Maintenance plan"), route="plan"),
    ],
    mode_notes=ModeNotes(
        route="mode-notes",
        columns=[NoteColumn("log", _("In the log")), NoteColumn("rcm", _("RCM"))],
    ),
    critical_rule=safety_cover.RULE,
    critical_item_links=[Link(_("RCM"), route="rcm")],
    report_sections=[downtime.SECTION, plan.SECTION],
    sheet_writers=[downtime_sheets.write_sheets, exports.write_sheet, write_safety_sheet],
    history_actions=history_codes.ACTIONS,
    history_labels=history_codes.LABELS,
    system_tables=backup_tables.TABLES,
    after_system_import=[mark_log_changed],
    after_element_change=[follow_element_change],
    after_modes_copied=[copy_safety_answers],
    importers=[LogImporter()],
    example_loaders=[load_caster, load_analyses],
)
