from pathlib import Path
from typing import Any

from django.core.management import CommandParser

from fmeca.domain.backups.installation import back_up, database_name, may_overwrite
from fmeca.management.base import ProductCommand, refusal


class Command(ProductCommand):
    help = "Writes the whole installation to one file. The server may keep running."

    def add_arguments(self, parser: CommandParser) -> None:
        parser.add_argument("file", help="an earlier backup of that name is replaced")

    def handle(self, *, file: str, **options: Any) -> str:
        try:
            path = Path(file).resolve()
            if not may_overwrite(path):
                raise refusal(f"{file} exists and is not a backup, so it is left alone. Give another file name.")
            counts = back_up(path)
        except OSError as error:
            raise refusal(f"{file} cannot be written: {error.strerror}.") from error
        totals = f"Systems: {counts['fmeca.system']}. Accounts: {counts['fmeca.user']}."
        return f"Backed up {database_name()} to {file}. {totals}"
