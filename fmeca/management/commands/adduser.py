import os
from getpass import getpass
from typing import Any

from django.core.management import CommandParser

from fmeca.domain.accounts.changes import create_account
from fmeca.management.base import ProductCommand, prepare_database, refusal


def _ask_for_password() -> str:
    try:
        password, again = getpass("Password: "), getpass("Password, again: ")
    except EOFError:
        raise refusal("There is no terminal to ask on. Put the password in FMECA_PASSWORD.") from None
    if password != again:
        raise refusal("The two passwords differ.")
    return password


class Command(ProductCommand):
    help = "Creates an account. Asks for its password, or reads FMECA_PASSWORD."

    def add_arguments(self, parser: CommandParser) -> None:
        parser.add_argument("name")
        parser.add_argument("--admin", action="store_true", help="make it an administrator")

    def handle(self, *, name: str, admin: bool, **options: Any) -> None:
        password = os.environ.get("FMECA_PASSWORD") or _ask_for_password()
        prepare_database()
        user = create_account(username=name, password=password, is_administrator=admin)
        self.stdout.write(f"Created the {'administrator' if admin else 'user'} {user.username}.")
