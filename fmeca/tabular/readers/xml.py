"""Streams XML, from a part of a workbook or from a file of its own."""

from collections.abc import Callable, Iterable, Iterator
from xml.parsers import expat
from zipfile import ZipFile

from fmeca.tabular.cells import Progress
from fmeca.tabular.readers.refusals import password_error

_CHUNK_SIZE = 256 * 1024
_ENCRYPTED_FLAG = 0x1
#: No real file comes near these. Past them, the parser's own memory would grow without bound.
_DEEPEST = 200
_MOST_ELEMENTS_KEPT = 100_000
_MOST_CHUNKS_IN_A_TAG = 16
_MOST_NAMES = 10_000

Start = Callable[[str, dict[str, str]], None]
End = Callable[[str], None]
Characters = Callable[[str], None]


def _refuse_entities(*declaration: object) -> None:
    raise ValueError("A workbook has no document type, and entities could expand without bound.")


def _parse(chunks: Iterable[bytes | str], start: Start, end: End | None, characters: Characters | None) -> None:
    depth = 0

    def on_start(tag: str, attributes: dict[str, str]) -> None:
        nonlocal depth
        depth += 1
        if depth > _DEEPEST:
            raise ValueError("The elements are nested too deeply.")
        start(tag.rpartition(":")[2], attributes)

    def on_end(tag: str) -> None:
        nonlocal depth
        depth -= 1
        if end:
            end(tag.rpartition(":")[2])

    names: dict[str, str] = {}
    parser = expat.ParserCreate(intern=names)
    parser.buffer_text = True
    parser.StartDoctypeDeclHandler = _refuse_entities
    parser.StartElementHandler = on_start
    parser.EndElementHandler = on_end
    parser.CharacterDataHandler = characters
    stalled_chunks = 0
    for chunk in chunks:
        position = parser.CurrentByteIndex
        parser.Parse(chunk)
        stalled_chunks = stalled_chunks + 1 if parser.CurrentByteIndex == position else 0
        if stalled_chunks > _MOST_CHUNKS_IN_A_TAG or len(names) > _MOST_NAMES:
            raise ValueError("A tag has no end, or there are too many kinds of them.")
    parser.Parse(b"", True)


def stream(
    archive: ZipFile,
    name: str,
    start: Start,
    end: End | None = None,
    characters: Characters | None = None,
    progress: Progress | None = None,
) -> None:
    """The handlers get tags without their prefixes, and attributes with them."""
    item = archive.getinfo(name)
    if item.flag_bits & _ENCRYPTED_FLAG:
        raise password_error()

    def chunks() -> Iterator[bytes]:
        with archive.open(item) as part:
            while chunk := part.read(_CHUNK_SIZE):
                yield chunk
                if progress:
                    progress(part.tell() / item.file_size)

    _parse(chunks(), start, end, characters)


def stream_text(text: str, start: Start, end: End, characters: Characters, progress: Progress) -> None:
    def chunks() -> Iterator[str]:
        for offset in range(0, len(text), _CHUNK_SIZE):
            progress(offset / len(text))
            yield text[offset : offset + _CHUNK_SIZE]

    _parse(chunks(), start, end, characters)


def unprefixed(attributes: dict[str, str]) -> dict[str, str]:
    return {key.rpartition(":")[2]: value for key, value in attributes.items()}


def is_on(attributes: dict[str, str]) -> bool:
    """Whether a switch such as <strike/> or <w:strike w:val="0"/> is on."""
    return unprefixed(attributes).get("val") not in ("0", "false", "off")


def elements(archive: ZipFile, name: str, wanted: str) -> list[dict[str, str]]:
    """The attributes, without their prefixes, of every element with that tag."""
    matches: list[dict[str, str]] = []

    def start(tag: str, attributes: dict[str, str]) -> None:
        if tag == wanted:
            matches.append(unprefixed(attributes))
        if len(matches) > _MOST_ELEMENTS_KEPT:
            raise ValueError(f"There are too many {wanted} elements.")

    stream(archive, name, start)
    return matches
