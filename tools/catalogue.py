"""Brings each translation's .po file up to the source, and compiles it. It needs no gettext.

Each message names the files that use it. Line numbers are left out, or every edit would change the catalogue.
A comment that starts with "Translators:", just above a message, is copied beside it.

The .mo files are committed, so that neither a checkout nor a wheel has a compile step.
"""

import ast
import io
import sys
from collections.abc import Iterator, Sequence
from dataclasses import dataclass
from pathlib import Path
from typing import Any

from babel.messages import Catalog, Message
from babel.messages.extract import extract_python
from babel.messages.mofile import write_mo
from babel.messages.pofile import read_po, write_po
from django.utils.translation.template import templatize

ROOT = Path(__file__).parent.parent
CATALOGUES = sorted((ROOT / "config" / "locale").glob("*/LC_MESSAGES/django.po"))
_PACKAGES = ("config", "fmeca", "fuzzy", "reliability")
_COMMENT_TAG = "Translators:"

#: The functions that mark text for translation, and what their first arguments are.
_MARKERS = {
    "gettext": ("text",),
    "gettext_lazy": ("text",),
    "gettext_noop": ("text",),
    "ngettext": ("text", "plural"),
    "ngettext_lazy": ("text", "plural"),
    "pgettext": ("context", "text"),
    "pgettext_lazy": ("context", "text"),
    "npgettext": ("context", "text", "plural"),
}


@dataclass(frozen=True)
class _MarkerCall:
    marker: str
    #: None stands for an argument that is not plain text.
    arguments: Sequence[str | None]
    comments: Sequence[str]
    path: Path

    def argument(self, name: str) -> str | None:
        names = _MARKERS[self.marker]
        if name not in names:
            return None
        return self.arguments[names.index(name)]


def _called_name(call: ast.Call) -> str:
    if isinstance(call.func, ast.Name):
        return call.func.id
    if isinstance(call.func, ast.Attribute):
        return call.func.attr
    return ""


def _plain_text(argument: ast.expr) -> str | None:
    if isinstance(argument, ast.Constant):
        return str(argument.value)
    return None


def _comment_above(lines: list[str], line_number: int) -> list[str]:
    """The lines of the comment for translators that ends just above this line, if there is one."""
    comment: list[str] = []
    for line in reversed(lines[: line_number - 1]):
        if not line.lstrip().startswith("#"):
            break
        comment.insert(0, line.lstrip("# "))
        if comment[0].startswith(_COMMENT_TAG):
            return comment
    return []


def _calls_in_module(path: Path) -> Iterator[_MarkerCall]:
    """Babel's own reader would miss a marker that is imported under another name, or used in an f-string."""
    source = path.read_text("utf-8")
    lines = source.split("\n")
    nodes = list(ast.walk(ast.parse(source)))
    original_names = {node.asname: node.name for node in nodes if isinstance(node, ast.alias)}
    calls = [node for node in nodes if isinstance(node, ast.Call)]
    calls.sort(key=lambda call: (call.lineno, call.col_offset))
    for call in calls:
        name = _called_name(call)
        marker = original_names.get(name, name)
        if marker in _MARKERS:
            arguments = [_plain_text(argument) for argument in call.args]
            yield _MarkerCall(marker, arguments, _comment_above(lines, call.lineno), path)


def _calls_in_template(path: Path) -> Iterator[_MarkerCall]:
    # Django rewrites the template as something like Python. Its indentation would trip Python's tokeniser.
    indented_code = templatize(path.read_text("utf-8"))
    code = "\n".join(line.strip() for line in indented_code.splitlines())
    calls: Any = extract_python(
        io.BytesIO(code.encode()),
        keywords=dict.fromkeys([*_MARKERS, "_"]),
        comment_tags=[_COMMENT_TAG],
        options={},
    )
    for _line_number, name, arguments, comments in calls:
        marker = "gettext" if name == "_" else name
        if not isinstance(arguments, tuple):
            arguments = (arguments,)
        yield _MarkerCall(marker, arguments, comments, path)


def _marker_calls() -> Iterator[_MarkerCall]:
    for package in _PACKAGES:
        for module in sorted((ROOT / package).rglob("*.py")):
            yield from _calls_in_module(module)
    for template in sorted((ROOT / "templates").rglob("*.*")):
        yield from _calls_in_template(template)


def marked_messages() -> Catalog:
    """Every message that the source marks for translation."""
    messages = Catalog()
    for call in _marker_calls():
        text = call.argument("text")
        if not text:
            continue
        plural = call.argument("plural")
        file_name = call.path.relative_to(ROOT).as_posix()
        messages.add(
            (text, plural) if plural else text,
            context=call.argument("context"),
            locations=[(file_name, 0)],  # The line number is never written.
            auto_comments=call.comments,
        )
    return messages


def read(path: Path) -> Catalog:
    with path.open("rb") as file:
        return read_po(file)


def _is_translated(message: Message | None) -> bool:
    if message is None or message.fuzzy or not message.string:
        return False
    if isinstance(message.string, str):
        return True
    return all(message.string)


def untranslated(catalogue: Catalog) -> list[str]:
    """The source's messages that the catalogue lacks, or has not finished."""
    missing = []
    for message in marked_messages():
        is_header = not message.id
        if not is_header and not _is_translated(catalogue.get(message.id, message.context)):
            missing.append(str(message.id))
    return missing


def compiled(catalogue: Catalog) -> bytes:
    content = io.BytesIO()
    write_mo(content, catalogue)
    return content.getvalue()


def update(path: Path) -> Catalog:
    """Rewrites a .po file from the source, and its .mo file from that."""
    catalogue = read(path)
    catalogue.update(marked_messages(), no_fuzzy_matching=True, update_creation_date=False)
    with path.open("wb") as file:
        write_po(file, catalogue, width=0, include_lineno=False, ignore_obsolete=True)
    path.with_suffix(".mo").write_bytes(compiled(read(path)))
    return catalogue


def main() -> int:
    missing_count = 0
    for path in CATALOGUES:
        language = path.parent.parent.name
        for text in untranslated(update(path)):
            print(f"{language}: {text}")
            missing_count += 1
    print(f"{missing_count} to translate.")
    return 1 if missing_count else 0


if __name__ == "__main__":
    sys.exit(main())
