"""A frozen study as it is stored: gzipped JSON, a line for each section or for each thousand of its rows.

As one JSON value, that of a large system would pass PostgreSQL's limit, and be held in memory several times over.
"""

import gzip
import io
import json
from collections.abc import Callable
from typing import Any

from fmeca.core.batches import batches

#: Language → section key → data. The language "" holds all sections; another, those that read differently in it.
Wordings = dict[str, dict[str, Any]]
_SMALL = 12


def sharing_reader() -> Callable[[str], Any]:
    """Reads JSON so that rows with the same ratings or scores share them. What it gives must not be changed."""
    seen: dict[Any, dict[str, Any]] = {}

    def share(found: dict[str, Any]) -> dict[str, Any]:
        if len(found) > _SMALL or "id" in found or any(isinstance(value, list | dict) for value in found.values()):
            return found
        return seen.setdefault(tuple(found.items()), found)

    return json.JSONDecoder(object_hook=share).decode


def pack(wordings: Wordings) -> bytes:
    with gzip.GzipFile(fileobj=(packed := io.BytesIO()), mode="wb", compresslevel=5, mtime=0) as file:
        for language, sections in wordings.items():
            for key, data in sections.items():
                for part in batches(data, 1000) if data and isinstance(data, list) else [data]:
                    file.write(f"{json.dumps([language, key, part])}\n".encode())
    return packed.getvalue()


def unpack(packed: bytes | memoryview) -> Wordings:
    wordings, read = Wordings(), sharing_reader()
    with gzip.open(io.BytesIO(packed), "rt", encoding="ascii") as file:
        for language, key, part in map(read, file):
            sections = wordings.setdefault(language, {})
            if key in sections:
                sections[key] += part
            else:
                sections[key] = part
    return wordings
