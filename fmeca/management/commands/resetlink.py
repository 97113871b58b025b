from typing import Any

from django.conf import settings
from django.core.management import CommandParser

from fmeca.domain.accounts.changes import make_reset_link
from fmeca.management.base import ProductCommand, find_user


class Command(ProductCommand):
    help = "Prints a one-time link on which a user sets a new password."

    def add_arguments(self, parser: CommandParser) -> None:
        parser.add_argument("name")

    def handle(self, *, name: str, **options: Any) -> str:
        return (settings.BASE_URL or "http://127.0.0.1:8000") + make_reset_link(actor=None, user=find_user(name))
