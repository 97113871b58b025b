"""Brings each translation's .po file up to the source, and compiles it. It needs no gettext.

The .mo files are committed, so that neither a checkout nor a wheel has a compile step.
"""

import ast
import io
import sys
from collections.abc import Iterator, Sequence
from itertools import chain
from pathlib import Path
from typing import Any

from babel.messages import Catalog
from babel.messages.extract import extract_python
from babel.messages.mofile import write_mo
from babel.messages.pofile import read_po, write_po
from django.utils.translation.template import templatize

ROOT = Path(__file__).parent.parent
CATALOGUES = sorted((ROOT / "config" / "locale").glob("*/LC_MESSAGES/django.po"))
_PACKAGES = ("config", "fmeca", "fuzzy", "reliability")
#: Function → where its context, its message and its plural are among its arguments.
_MARKERS = {
    **dict.fromkeys(("gettext", "gettext_lazy", "gettext_noop"), (None, 0, None)),
    **dict.fromkeys(("ngettext", "ngettext_lazy"), (None, 0, 1)),
    **dict.fromkeys(("pgettext", "pgettext_lazy"), (0, 1, None)),
    "npgettext": (0, 1, 2),
}
#: A marker's name, and those of its arguments that are plain text.
_Call = tuple[str, Sequence[str | None]]


def _calls_in_module(path: Path) -> Iterator[_Call]:
    """Babel's own reader would miss a marker that is imported under another name, or used in an f-string."""
    nodes = list(ast.walk(ast.parse(path.read_text("utf-8"))))
    imported = {node.asname: node.name for node in nodes if isinstance(node, ast.alias)}
    for call in sorted((node for node in nodes if isinstance(node, ast.Call)), key=lambda n: (n.lineno, n.col_offset)):
        name = getattr(call.func, "id", getattr(call.func, "attr", ""))
        if (marker := imported.get(name, name)) in _MARKERS:
            yield marker, [str(given.value) if isinstance(given, ast.Constant) else None for given in call.args]


def _calls_in_template(path: Path) -> Iterator[_Call]:
    code = "\n".join(line.strip() for line in templatize(path.read_text("utf-8")).splitlines())
    calls: Any = extract_python(io.BytesIO(code.encode()), dict.fromkeys([*_MARKERS, "_"]), (), {})
    for __, name, given, __ in calls:
        yield "gettext" if name == "_" else name, given if isinstance(given, tuple) else (given,)


def marked_messages() -> Catalog:
    found = Catalog()
    modules = sorted(path for package in _PACKAGES for path in (ROOT / package).rglob("*.py"))
    templates = sorted((ROOT / "templates").rglob("*.*"))
    for marker, given in chain(*map(_calls_in_module, modules), *map(_calls_in_template, templates)):
        context, text, plural = (None if place is None else given[place] for place in _MARKERS[marker])
        if text:
            found.add((text, plural) if plural else text, context=context)
    return found


def read(path: Path) -> Catalog:
    with path.open("rb") as file:
        return read_po(file)


def untranslated(catalogue: Catalog) -> list[str]:
    def is_done(text: str | tuple[str, ...] | list[str], context: str | None) -> bool:
        message = catalogue.get(text, context)
        if message is None or message.fuzzy or not message.string:
            return False
        return isinstance(message.string, str) or all(message.string)

    return [str(m.id) for m in marked_messages() if m.id and not is_done(m.id, m.context)]


def compiled(catalogue: Catalog) -> bytes:
    content = io.BytesIO()
    write_mo(content, catalogue)
    return content.getvalue()


def main() -> int:
    missing = []
    for path in CATALOGUES:
        catalogue = read(path)
        catalogue.update(marked_messages(), no_fuzzy_matching=True, update_creation_date=False)
        with path.open("wb") as file:
            write_po(file, catalogue, width=0, no_location=True, ignore_obsolete=True)
        path.with_suffix(".mo").write_bytes(compiled(read(path)))
        missing += [f"{path.parent.parent.name}: {text}" for text in untranslated(catalogue)]
    print("\n".join([*missing, f"{len(missing)} to translate."]))
    return bool(missing)


if __name__ == "__main__":
    sys.exit(main())
