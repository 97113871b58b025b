"""The options that are common to the commands that read a table file."""

import json
from argparse import BooleanOptionalAction
from collections.abc import Mapping, Sequence
from dataclasses import dataclass
from typing import Any, Self

from django.core.management import CommandParser

from fmeca.management.base import read_file, refusal
from fmeca.management.flags import guess_with_flags
from fmeca.tabular.options import DATE_ORDERS, DECIMAL_MARKS, FILE_CHOICES, Choices
from fmeca.tabular.profiles import Profile
from fmeca.tabular.reading import Reading, first_messages
from fmeca.tabular.summaries import lone_guesses, topic_lines

MOST_NOTES = 1000
_COLUMN_ADVICE = "--column takes a heading or a letter, an equals sign and a meaning, such as G=severity."


def add_file_options(parser: CommandParser) -> None:
    parser.add_argument("file", help="a table in Excel, OpenDocument, Word, HTML, CSV or other text")
    parser.add_argument("--sheet", action="append", default=[], metavar="NAME", help="read this sheet; may be repeated")
    parser.add_argument(
        "--column",
        action="append",
        default=[],
        metavar="HEADING=MEANING",
        help="what a column, named by its heading or letter, means; may be repeated",
    )
    parser.add_argument("--date-order", choices=DATE_ORDERS, help="whether the day or the month comes first")
    parser.add_argument("--decimal", choices=DECIMAL_MARKS, help="the decimal mark, where the numbers do not show it")
    parser.add_argument("--keep-hidden", action=BooleanOptionalAction, help="whether to read hidden rows too")
    parser.add_argument("--keep-struck", action=BooleanOptionalAction, help="whether to read struck-through text too")
    parser.add_argument("--profile", metavar="FILE", help="saved answers, downloaded from a system's import page")


def pairs_in(texts: Sequence[str], advice: str) -> dict[str, str]:
    """Reads a repeated flag whose values are NAME=VALUE."""
    pairs = {}
    for text in texts:
        name, equals_sign, value = text.rpartition("=")
        if not equals_sign:
            raise refusal(advice)
        pairs[name.strip()] = value.strip()
    return pairs


def _read_profile(path: str) -> Profile:
    try:
        data = json.loads(read_file(path))
    except (ValueError, RecursionError):
        data = None
    return Profile.from_json(data)


@dataclass(frozen=True)
class GivenOptions:
    """What the flags say about a file, over what its profile says."""

    in_force: Mapping[str, Any]
    profile: Profile | None

    @classmethod
    def of(cls, flags: Mapping[str, Any], kind: str, meanings: Mapping[str, str], choices: Choices, **own: Any) -> Self:
        """`own` has the options that only this command takes."""
        options = {"sheets": flags["sheet"], "columns": pairs_in(flags["column"], _COLUMN_ADVICE), **own}
        given = {name: value for name, value in options.items() if value}
        given |= {name: flags[name] for name in FILE_CHOICES if flags[name] is not None}
        if not flags["profile"]:
            return cls(given, None)

        profile = _read_profile(flags["profile"])
        profile.check(kind, meanings, choices)
        return cls(profile.under(given), profile)

    def warnings(self, reading: Reading) -> list[str]:
        """What the preview would show: the guesses, then the warnings."""
        layout_notes = self.profile.layout_notes(reading.sheets) if self.profile else []
        guesses = [guess_with_flags(guess) for guess in lone_guesses(reading.questions)]
        notes = [*layout_notes, *guesses, *topic_lines(reading.questions), *reading.warnings]
        return first_messages(notes, MOST_NOTES)
