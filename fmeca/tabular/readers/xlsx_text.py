"""The texts of an xlsx workbook, whether they are shared or stand in their cells."""

import re
from dataclasses import dataclass
from zipfile import ZipFile

from fmeca.core import limits
from fmeca.tabular.allowance import Allowance, too_long_a_cell
from fmeca.tabular.readers import xml
from fmeca.tabular.readers.marked_text import Run

#: Such as _x000D_, for a character that XML cannot hold.
_ESCAPED_CHARACTER = re.compile(r"_x([0-9A-Ca-c][0-9A-Fa-f]{3})_")


def _unescaped(text: str) -> str:
    if "_x" not in text:
        return text
    return _ESCAPED_CHARACTER.sub(lambda match: chr(int(match[1], 16)), text)


@dataclass(frozen=True, slots=True)
class RichText:
    """A text in several fonts."""

    #: Each with whether it is struck through, or None if it is in its cell's font, and whether it is raised.
    parts: list[tuple[str, bool | None, bool]]

    def __str__(self) -> str:
        return "".join(text for text, *__ in self.parts)

    def runs(self, is_cell_struck: bool) -> list[Run]:
        return [
            Run(text, is_cell_struck if is_struck is None else is_struck, is_raised)
            for text, is_struck, is_raised in self.parts
        ]


class TextGatherer:
    """Gathers the text of <t> and <v> elements, without the pronunciation hints (<rPh>) of Japanese files.

    <r> is a run of text, and <rPr> its font.
    """

    def __init__(self) -> None:
        self._parts: list[tuple[str, bool | None, bool]] = []
        self._text = ""
        self._length = 0
        self._is_struck: bool | None = None
        self._is_raised = False
        self._in_text = False
        self._in_hint = False

    def start(self, tag: str, attributes: dict[str, str]) -> None:
        if tag in ("t", "v"):
            self._in_text = not self._in_hint
        elif tag == "rPh":
            self._in_hint = True
        elif tag == "rPr":
            self._end_run()
            self._is_struck = False
        elif tag == "strike":
            self._is_struck = xml.is_on(attributes)
        elif tag == "vertAlign":
            self._is_raised = attributes.get("val") == "superscript"

    def end(self, tag: str) -> None:
        self._in_text = False
        if tag == "rPh":
            self._in_hint = False
        elif tag == "r":
            self._end_run()

    def _end_run(self) -> None:
        if self._text:
            self._parts.append((_unescaped(self._text), self._is_struck, self._is_raised))
        self._text = ""
        self._is_raised = False
        self._is_struck = None

    def characters(self, text: str) -> None:
        if self._in_text:
            self._text += text
            self._length += len(text)
            if self._length > limits.FILE_CELL_TEXT:
                raise too_long_a_cell()

    def take(self) -> str | RichText:
        """What has been gathered since it was last called."""
        self._length = 0
        if not self._parts:
            text, self._text = self._text, ""
            return _unescaped(text)
        self._end_run()
        parts, self._parts = self._parts, []
        return RichText(parts)


def shared_strings(archive: ZipFile, name: str, allowance: Allowance) -> list[str | RichText]:
    """They are counted by themselves too, as they fill memory whether or not a cell uses them."""
    strings: list[str | RichText] = []
    gatherer = TextGatherer()
    run_count = 0
    character_count = 0

    def end(tag: str) -> None:
        nonlocal run_count, character_count
        gatherer.end(tag)
        if tag == "si":
            text = gatherer.take()
            strings.append(text)
            run_count += len(text.parts) if isinstance(text, RichText) else 1
            character_count += len(str(text))
            allowance.check(run_count, character_count)

    xml.stream(archive, name, gatherer.start, end, gatherer.characters)
    return strings
