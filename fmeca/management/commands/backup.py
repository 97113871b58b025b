from pathlib import Path
from typing import Any

from django.core.exceptions import ValidationError
from django.core.management import CommandParser

from fmeca.domain.backups.archive import INSTALLATION, Archive
from fmeca.domain.backups.installation import back_up, database_name
from fmeca.management.base import ProductCommand, refusal


def _may_replace(path: Path) -> bool:
    if not path.exists():
        return True
    if not path.is_file():
        return False
    with path.open("rb") as file:
        try:
            return not path.stat().st_size or Archive(file).kind == INSTALLATION
        except ValidationError:
            return False


class Command(ProductCommand):
    help = "Writes the whole installation to one file. The server may keep running."

    def add_arguments(self, parser: CommandParser) -> None:
        parser.add_argument("file", help="an earlier backup of that name is replaced")

    def handle(self, *, file: str, **options: Any) -> str:
        try:
            if not _may_replace(path := Path(file).resolve()):
                raise refusal(f"{file} exists and is not a backup, so it is left alone. Give another file name.")
            counts = back_up(path)
        except OSError as error:
            raise refusal(f"{file} cannot be written: {error.strerror}.") from error
        done = f"Backed up {database_name()} to {file}."
        return f"{done} Systems: {counts['fmeca.system']}. Accounts: {counts['fmeca.user']}."
