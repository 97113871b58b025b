from typing import Any

from django.core.management import CommandParser

from fmeca.domain.backups import installation
from fmeca.domain.backups.archive import INSTALLATION
from fmeca.domain.backups.files import timestamped_path
from fmeca.domain.backups.upgrading import open_archive
from fmeca.management.base import ProductCommand, open_file, prepare_database, refusal


class Command(ProductCommand):
    help = "Restores a backup, into SQLite or PostgreSQL. It prepares an empty database itself."

    def add_arguments(self, parser: CommandParser) -> None:
        parser.add_argument("file")
        parser.add_argument(
            "--replace", action="store_true", help="replace the data that is there, after backing it up"
        )

    def handle(self, *, file: str, replace: bool, **options: Any) -> str:
        with open_file(file) as source, open_archive(source, INSTALLATION) as backup:
            prepare_database()
            if installation.holds_data():
                if not replace:
                    raise refusal("This installation holds data, so nothing was changed. --replace replaces all of it.")
                self._back_up_present_data()
            installation.restore(backup)
        self.warn(backup.warnings)

        # An ISO time, cut after its minutes.
        written_at = backup.written_at[: len("YYYY-MM-DDTHH:MM")].replace("T", " ")
        totals = f"Systems: {backup.counts['fmeca.system']}. Accounts: {backup.counts['fmeca.user']}."
        return f"Restored the backup of {written_at} UTC into {installation.database_name()}. {totals}"

    def _back_up_present_data(self) -> None:
        try:
            path = timestamped_path("before-restore", "zip")
            installation.back_up(path)
        except OSError as error:
            raise refusal(f"The present data cannot be backed up, so nothing was changed: {error}") from error
        self.stdout.write(f"The data that is being replaced has been backed up to {path}")
