from pathlib import Path
from typing import Any

from django.core.management import CommandParser

from fmeca.domain.backups.system_import import import_system
from fmeca.management.base import ProductCommand, open_file, prepare_database


class Command(ProductCommand):
    help = "Imports a whole system that was exported, whatever its size. It becomes a new system."

    def add_arguments(self, parser: CommandParser) -> None:
        parser.add_argument("file")

    def handle(self, *, file: str, **options: Any) -> str:
        prepare_database()
        with open_file(file) as source:
            imported = import_system(actor=None, file=source, name=Path(file).name)
        self.warn([f"{user.username} had no account here, and cannot sign in yet." for user in imported.new_accounts])
        self.warn(imported.warnings)
        return f"Imported “{imported.system}” as system {imported.system.pk}."
