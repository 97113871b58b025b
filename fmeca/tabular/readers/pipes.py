"""Tables drawn in text with | between their cells: Markdown, and the lists that SAP saves unconverted.

A row's number is that of its line in the file.
"""

import io
import re
from collections.abc import Iterator
from html import unescape
from itertools import chain, islice, pairwise

from fmeca.core import limits
from fmeca.tabular.allowance import too_long_a_cell
from fmeca.tabular.cells import Sheet, Workbook
from fmeca.tabular.readers.document_tables import Document
from fmeca.tabular.readers.marked_text import MarkedText, raised

_RULE = re.compile(r"[-=+|: \t]+")
_MARKDOWN_RULE = re.compile(r"\|? *+:?-++:? *+(\| *+:?-++:? *+)++\|?")
_HEADING = re.compile(r"#{1,6} +(.*)")
_SEPARATOR = re.compile(r"(?<!\\)\|")
_CSV_HEADER = re.compile(r"[^#|,;\t]*[,;\t][^|]*$")
_SAMPLE_LINES = 5000
_LINES_BETWEEN_PROGRESS = 2000

_MARKUP_CHARACTER = re.compile(r"[*_`<\[\\&~]")
_STRIKE = re.compile(r"~~([^~]+)~~|<(?:s|del|strike)>([^<]*)</(?:s|del|strike)>", re.IGNORECASE)
_SUPERSCRIPT = re.compile(r"<sup>([^<]*)</sup>", re.IGNORECASE)
_BREAK = re.compile(r"</?br ?/?>|</(?:li|p)>", re.IGNORECASE)
_TAG = re.compile(r"</?(?:a|b|i|u|p|em|strong|span|font|div|code|su[bp]|[uo]l|li|mark|small|center)(?: [^<>]*)?>", re.I)
_LINK = re.compile(r"!?\[([^\[\]]*)\]\([^()]*\)")
#: Inside a word they are text, as in S*O*D or PUMP_01_A.
_EMPHASIS = (
    re.compile(r"\*\*([^*]+)\*\*"),
    re.compile(r"(?<![\w*\\])\*(?! )([^*]+)(?<![ \\])\*(?![\w*])"),
    re.compile(r"(?<![\w\\])__?(?! )([^_]+)(?<![ \\])__?(?!\w)"),
    re.compile(r"`([^`]+)`"),
)
_ESCAPE = re.compile(r"\\([|*_`<>\[\]~#.()+-])")


def _lines(text: str) -> Iterator[str]:
    return (line.strip() for line in io.StringIO(text, newline=None))


def _is_rule(line: str) -> bool:
    return bool(_RULE.fullmatch(line)) and ("--" in line or "==" in line)


def _is_markdown_rule(line: str) -> bool:
    return bool(_MARKDOWN_RULE.fullmatch(line))


def _outside_quotes(lines: list[str]) -> Iterator[str]:
    """In CSV, a quoted description may have a table of its own."""
    is_quoted = False
    for line in lines:
        if not is_quoted:
            yield line
        if line.count('"') % 2:
            is_quoted = not is_quoted


def is_drawn_table(text: str) -> bool:
    """Without rules or a frame, text between | is CSV, which may have quoted cells."""
    lines = list(islice(_lines(text), _SAMPLE_LINES))
    if lines and _CSV_HEADER.match(lines[0]):
        lines = list(_outside_quotes(lines))
    for line, following in pairwise(lines):
        if "|" in line and _is_markdown_rule(following):
            return True
    framed_count = sum(line.startswith("|") and line.endswith("|") for line in lines)
    return framed_count > 1 and any(map(_is_rule, lines)) and framed_count >= sum("\t" in line for line in lines)


def _plain(markdown: str) -> str:
    text = _SUPERSCRIPT.sub(lambda mark: raised(mark[1], after=markdown[: mark.start()]), markdown)
    text = _LINK.sub(r"\1", _TAG.sub("", _BREAK.sub("\n", text)))
    for emphasis in _EMPHASIS:
        text = emphasis.sub(r"\1", text)
    return re.sub(r"&#?\w+;", lambda entity: unescape(entity[0]), _ESCAPE.sub(r"\1", text))


def _marked_text(markdown: str) -> MarkedText:
    if len(markdown) > limits.FILE_CELL_TEXT:
        raise too_long_a_cell()
    # The marks of a strike are set aside while emphasis around them is taken off.
    plain = _plain(_STRIKE.sub(lambda struck: f"\0{struck[1] or struck[2]}\0", markdown))
    text = MarkedText()
    for position, part in enumerate(plain.split("\0")):
        text.add(part, is_struck=position % 2 == 1)
    return text


def _split(line: str, is_markdown: bool) -> list[str]:
    inner = line.removeprefix("|")
    cells = _SEPARATOR.split(inner) if is_markdown else inner.split("|")
    return cells if cells[-1] else cells[:-1]


class _Reader:
    def __init__(self, book: Workbook) -> None:
        self._book = book
        self._document = Document(book)
        self._sheet: Sheet | None = None
        self._header_line = ""
        self._header: tuple[str, ...] = ()
        self._sheets_by_header: dict[tuple[str, ...], Sheet] = {}
        self._is_markdown = False
        #: Since the last row there has been: a blank line or text, and a rule from edge to edge.
        self._after_gap = True
        self._after_border = False

    def read_line(self, number: int, line: str, following: str) -> None:
        if _is_rule(line) or _is_markdown_rule(line):
            self._after_border = not line.startswith("|")
        elif self._is_row(line, following):
            self._read_row(number, line, following)
            self._after_gap = self._after_border = False
        else:
            self._after_gap = True
            if heading := _HEADING.fullmatch(line):
                self._document.heading(_plain(heading[1][: limits.NAME]).strip("# "))

    def _is_row(self, line: str, following: str) -> bool:
        """Prose may hold a | too."""
        if "|" not in line:
            return False
        if line.startswith("|") or _is_markdown_rule(following):
            return True
        if self._sheet is None or _HEADING.fullmatch(line):
            return False
        if not self._after_gap or line.endswith("|"):
            return True
        is_framed = self._header_line.startswith("|")
        return not is_framed and len(_split(line, self._is_markdown)) == len(self._header)

    def _read_row(self, number: int, line: str, following: str) -> None:
        if self._sheet is None or self._starts_table(line, following):
            self._sheet = self._start_table(line, is_markdown=_is_markdown_rule(following))
        self._put(self._sheet, number, self._cells(line))

    def _start_table(self, line: str, is_markdown: bool) -> Sheet:
        """Under the same heading, a header that comes again starts the next page of the same table."""
        self._header_line = line
        self._header = tuple(cell.strip() for cell in _split(line, is_markdown))
        self._is_markdown = is_markdown
        if self._document.has_new_heading:
            self._sheets_by_header = {}
        if self._header not in self._sheets_by_header:
            self._sheets_by_header[self._header] = Sheet("")
            self._document.add_sheet(self._sheets_by_header[self._header])
        return self._sheets_by_header[self._header]

    def _starts_table(self, line: str, following: str) -> bool:
        """A row that is cut off from its table, and has no rule under it, is still part of it."""
        if self._is_markdown and not self._after_border:
            return self._after_gap and "|" in following and (_is_rule(following) or _is_markdown_rule(following))
        if not (self._after_gap or self._after_border):
            return False
        if _is_markdown_rule(following) and self._after_gap:
            return True
        return len(self._cells(line)) != len(self._header) and _is_rule(following)

    def _cells(self, line: str) -> list[str]:
        """In a padded list a text may hold a |, so the header's own show where the cells end."""
        cells = _split(line, self._is_markdown)
        if len(cells) > len(self._header) and len(line) == len(self._header_line):
            edges = [separator.start() for separator in re.finditer(r"\|", self._header_line)]
            if edges[0] == 0 and edges[-1] == len(line) - 1 and all(line[edge] == "|" for edge in edges):
                return [line[left + 1 : right] for left, right in pairwise(edges)]
        return cells

    def _put(self, sheet: Sheet, number: int, cells: list[str]) -> None:
        for column, cell in enumerate(cells):
            if self._is_markdown and _MARKUP_CHARACTER.search(cell):
                _marked_text(cell).put(self._book, sheet, number, column)
            else:
                self._book.put(sheet, number, column, cell.strip())
        if number in sheet.rows:
            sheet.widths[number] = len(cells)


def read(text: str, book: Workbook) -> None:
    reader = _Reader(book)
    characters_read = 0
    for number, (line, following) in enumerate(pairwise(chain(_lines(text), [""])), 1):
        reader.read_line(number, line, following)
        characters_read += len(line)
        if number % _LINES_BETWEEN_PROGRESS == 0:
            book.progress(characters_read / len(text))
