"""Streams one XML part of a workbook."""

from collections.abc import Callable
from xml.parsers import expat
from zipfile import ZipFile

from django.core.exceptions import ValidationError
from django.utils.translation import gettext as _

from fmeca.tabular.cells import Progress

_CHUNK_BYTES = 256 * 1024
_ENCRYPTED_FLAG = 0x1


def password_error() -> ValidationError:
    return ValidationError(_("The file is protected by a password. Remove the password, and save it again."))


def _refuse_entities(*declaration: object) -> None:
    raise ValueError("A workbook has no document type, and entities could expand without bound.")


def stream(
    archive: ZipFile,
    name: str,
    start: Callable[[str, dict[str, str]], None],
    end: Callable[[str], None] | None = None,
    characters: Callable[[str], None] | None = None,
    progress: Progress | None = None,
) -> None:
    """The handlers get tags without their prefixes, and attributes with them."""
    item = archive.getinfo(name)
    if item.flag_bits & _ENCRYPTED_FLAG:
        raise password_error()
    parser = expat.ParserCreate()
    parser.buffer_text = True
    parser.StartDoctypeDeclHandler = _refuse_entities
    parser.StartElementHandler = lambda tag, attributes: start(tag.rpartition(":")[2], attributes)
    if end:
        parser.EndElementHandler = lambda tag: end(tag.rpartition(":")[2])
    parser.CharacterDataHandler = characters
    with archive.open(item) as part:
        while chunk := part.read(_CHUNK_BYTES):
            parser.Parse(chunk)
            if progress:
                progress(part.tell() / item.file_size)
    parser.Parse(b"", True)


def elements(archive: ZipFile, name: str, wanted: str) -> list[dict[str, str]]:
    """The attributes, without their prefixes, of every element with that tag."""
    matches = []

    def start(tag: str, attributes: dict[str, str]) -> None:
        if tag == wanted:
            matches.append({key.rpartition(":")[2]: value for key, value in attributes.items()})

    stream(archive, name, start)
    return matches
