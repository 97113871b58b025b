"""This app's own report sections, history codes, tables and importer."""

from fmeca.domain.backups.tables import TABLES
from fmeca.domain.history import codes
from fmeca.domain.imports.importer import WorksheetImporter
from fmeca.domain.registry import Plugin
from fmeca.domain.reports.study import SECTIONS

PLUGIN = Plugin(
    name="fmeca",
    report_sections=SECTIONS,
    history_actions=codes.ACTIONS,
    history_labels=codes.LABELS,
    system_tables=TABLES,
    importers=[WorksheetImporter()],
)
