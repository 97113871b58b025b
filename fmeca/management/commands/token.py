from typing import Any

from django.core.management import CommandParser

from fmeca.domain.accounts.tokens import create_token
from fmeca.management.base import ProductCommand, find_user


class Command(ProductCommand):
    help = "Prints a new API token for a user, and nothing else."

    def add_arguments(self, parser: CommandParser) -> None:
        parser.add_argument("name")
        parser.add_argument("--read-only", action="store_true")

    def handle(self, *, name: str, read_only: bool, **options: Any) -> str:
        return create_token(user=find_user(name), name="fmeca token", read_only=read_only)[1]
