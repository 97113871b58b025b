"""A frozen study as it is stored: gzipped JSON, a line for each section or for each thousand of its rows.

Each line is [language, section key, data]. As one JSON value, the study of a large system would pass PostgreSQL's
limit, and be held in memory several times over.
"""

import gzip
import io
import json
from collections.abc import Callable, Iterable
from typing import Any

from fmeca.core.batches import batches

#: The language under which every section is stored. Each real language holds only the sections that differ in it.
BASE_LANGUAGE = ""
#: Language → section key → JSON.
ContentByLanguage = dict[str, dict[str, Any]]

_ROWS_PER_LINE = 1000
#: An object with more keys than this is unlikely to recur.
_MAX_KEYS_SHARED = 12


def deduplicating_decoder() -> Callable[[str], Any]:
    """Gives a `json.loads` that reads equal small objects, such as two rows' ratings, as one shared dictionary.

    That saves much memory on a large worksheet. The shared dictionaries must not be changed.
    """
    shared: dict[tuple[tuple[str, object], ...], dict[str, object]] = {}

    def deduplicate(decoded: dict[str, object]) -> dict[str, object]:
        if len(decoded) > _MAX_KEYS_SHARED or "id" in decoded:
            return decoded
        if any(isinstance(value, list | dict) for value in decoded.values()):
            return decoded
        return shared.setdefault(tuple(decoded.items()), decoded)

    return json.JSONDecoder(object_hook=deduplicate).decode


def _split_into_lines(data: object) -> Iterable[object]:
    if data and isinstance(data, list):
        return batches(data, _ROWS_PER_LINE)
    return [data]


def pack(by_language: ContentByLanguage) -> bytes:
    packed = io.BytesIO()
    with gzip.GzipFile(fileobj=packed, mode="wb", compresslevel=5, mtime=0) as file:
        for language, sections in by_language.items():
            for key, data in sections.items():
                for part in _split_into_lines(data):
                    line = json.dumps([language, key, part])
                    file.write(f"{line}\n".encode())
    return packed.getvalue()


def unpack(packed: bytes | memoryview) -> ContentByLanguage:
    by_language: ContentByLanguage = {}
    decode = deduplicating_decoder()
    with gzip.open(io.BytesIO(packed), "rt", encoding="ascii") as file:
        for line in file:
            language, key, part = decode(line)
            sections = by_language.setdefault(language, {})
            if key in sections:
                sections[key] += part
            else:
                sections[key] = part
    return by_language
