"""What the product's commands share: bad input exits with 2 and a message, never a traceback."""

import sys
from pathlib import Path
from typing import Any, BinaryIO

from django.core.exceptions import ValidationError
from django.core.management import BaseCommand, CommandError, CommandParser
from django.db import DatabaseError
from django.utils.translation import gettext

from fmeca.domain.backups.migrating import migrate
from fmeca.management.flags import with_flags
from fmeca.models import User
from fmeca.tabular.questions import OpenQuestions
from fmeca.tabular.readers import check_size
from fuzzy.engine.problems import RulebaseError


def refusal(message: str) -> CommandError:
    return CommandError(message, returncode=2)


class ProductCommand(BaseCommand):
    requires_system_checks: list[str] = []
    suppressed_base_arguments = {
        "--version",
        "--verbosity",
        "--settings",
        "--pythonpath",
        "--traceback",
        "--no-color",
        "--force-color",
    }

    def run_from_argv(self, argv: list[str]) -> None:
        try:
            super().run_from_argv(argv)
        except BrokenPipeError:  # such as `fmeca rank FILE | head`
            raise SystemExit(0) from None

    def execute(self, *args: Any, **options: Any) -> str | None:
        try:
            return super().execute(*args, **options)
        except OpenQuestions as error:
            raise refusal("\n".join([*map(with_flags, error.questions), *error.problems])) from error
        except ValidationError as error:
            raise refusal("\n".join(error.messages)) from error
        except RulebaseError as error:
            raise refusal(error.describe(gettext)) from error
        except DatabaseError as error:
            raise CommandError(f"The database cannot be used: {error}") from error

    def warn(self, warnings: list[str]) -> None:
        for warning in warnings:
            self.stderr.write(f"Warning: {warning}", self.style.WARNING)


def add_format(parser: CommandParser, help_text: str | None = None) -> None:
    parser.add_argument("--format", choices=["table", "csv", "json"], default="table", help=help_text)


def read_file(name: str) -> bytes:
    try:
        check_size(Path(name).stat().st_size)
        return Path(name).read_bytes()
    except OSError as error:
        raise refusal(f"{name} cannot be read: {error.strerror}.") from error


def open_file(name: str) -> BinaryIO:
    try:
        return Path(name).open("rb")
    except OSError as error:
        raise refusal(f"{name} cannot be read: {error.strerror}.") from error


def prepare_database() -> None:
    if copy := migrate():
        sys.stderr.write(f"The database has been upgraded. A copy of it as it was before is at {copy}\n")


def find_user(name: str) -> User:
    prepare_database()
    user = User.objects.filter(username__iexact=name, is_active=True).first()
    if user is None:
        raise refusal(f"There is no active user “{name}”. Create one with: fmeca adduser {name}")
    return user
