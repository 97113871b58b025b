"""The tags and texts of a web page, and what its styles hide or strike through.

The standard library's parser takes quadratic time on broken markup, so an upload could hold a worker for hours.
"""

import re
from collections.abc import Iterator
from dataclasses import dataclass, field
from html import unescape
from typing import NamedTuple

from fmeca.tabular.cells import Progress

#: Each alternative matches wherever it starts, if need be to the end of the page, so none is ever tried twice.
_MARKUP = re.compile(
    r"""<!--.*?(?:-->|\Z)
    | <(?P<raw>script|style|title|xml)(?=[\s/>])(?:[^<>]*/>|[^<>]*+>?(?P<content>.*?)(?:</(?P=raw)\s*>|\Z))
    | <(?P<slash>/?)(?P<name>[a-z][\w:-]*)(?P<attributes>(?:[^<>=]++|=\s*+"[^"]*+"|=\s*+'[^']*+'|=)*+)>?
    | <[!?][^>]*>?""",
    re.DOTALL | re.IGNORECASE | re.VERBOSE,
)
_ATTRIBUTE = re.compile(r"""([\w:-]+)(?:\s*+=\s*+(?:"([^"]*)"|'([^']*)'|([^\s"']*)))?""")
_LONGEST_ATTRIBUTES = 10_000
_HIDES = re.compile(r"display\s*:\s*none|visibility\s*:\s*(hidden|collapse)", re.IGNORECASE)
_RAISES = re.compile(r"vertical-align\s*:\s*super", re.IGNORECASE)
_CLASS_SELECTOR = re.compile(r"\w*\.([\w-]+)")
_CHARACTERS_BETWEEN_PROGRESS = 250_000


class Tag(NamedTuple):
    name: str
    is_closing: bool
    attributes: dict[str, str]


@dataclass
class Stylesheet:
    """It knows the rules that name one class, which are those that spreadsheets and report writers use."""

    hiding_classes: set[str] = field(default_factory=set)
    striking_classes: set[str] = field(default_factory=set)
    raising_classes: set[str] = field(default_factory=set)

    def read(self, css: str) -> None:
        # What only a printer or a narrow screen hides is still part of the table.
        depth = 0
        selectors = ""
        for match in re.finditer(r"([^{}]*)([{}]|\Z)", css.replace("<!--", "")):
            text, brace = match.groups()
            if brace == "{":
                depth += 1
                selectors = text.rpartition("*/")[2] if depth == 1 else ""
            elif brace == "}":
                depth = max(depth - 1, 0)
                self._read_rule(selectors, text)
                selectors = ""

    def _read_rule(self, selectors: str, declarations: str) -> None:
        matches = (_CLASS_SELECTOR.fullmatch(selector.strip()) for selector in selectors.split(","))
        classes = {match[1] for match in matches if match}
        if _HIDES.search(declarations):
            self.hiding_classes |= classes
        if "line-through" in declarations:
            self.striking_classes |= classes
        if _RAISES.search(declarations):
            self.raising_classes |= classes

    def hides(self, tag: Tag) -> bool:
        if not tag.attributes:
            return False
        if "hidden" in tag.attributes or _HIDES.search(tag.attributes.get("style", "")):
            return True
        return not self.hiding_classes.isdisjoint(tag.attributes.get("class", "").split())

    def raises(self, tag: Tag) -> bool:
        if tag.name == "sup" or _RAISES.search(tag.attributes.get("style", "")):
            return True
        return not self.raising_classes.isdisjoint(tag.attributes.get("class", "").split())

    def strikes(self, tag: Tag) -> bool:
        if tag.name in ("s", "strike", "del") or "line-through" in tag.attributes.get("style", ""):
            return True
        return not self.striking_classes.isdisjoint(tag.attributes.get("class", "").split())


def _attributes(text: str) -> dict[str, str]:
    found = _ATTRIBUTE.findall(text[:_LONGEST_ATTRIBUTES])
    return {name.lower(): double_quoted or single_quoted or bare for name, double_quoted, single_quoted, bare in found}


def tokens(page: str, stylesheet: Stylesheet, progress: Progress) -> Iterator[Tag | str]:
    """The page's own styles are added to `stylesheet` on the way."""
    position = 0
    last_progress = 0
    for match in _MARKUP.finditer(page):
        if match.start() > position:
            yield unescape(page[position : match.start()])
        position = match.end()
        if name := match["name"]:
            attributes = match["attributes"]
            yield Tag(name.lower(), bool(match["slash"]), _attributes(attributes) if attributes else {})
        elif match["content"] and match["raw"].lower() == "style":
            stylesheet.read(match["content"])
        if position - last_progress > _CHARACTERS_BETWEEN_PROGRESS:
            progress(position / len(page))
            last_progress = position
    yield unescape(page[position:])
