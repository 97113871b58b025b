"""The file: a zip with one JSON line for each row of each table, and a manifest. docs/backups.md describes it."""

import base64
import hashlib
import json
import zlib
from collections.abc import Iterable, Iterator, Sequence
from contextlib import contextmanager
from dataclasses import dataclass
from datetime import date
from decimal import Decimal
from io import BufferedWriter
from typing import IO, Any, TypedDict
from zipfile import ZIP_DEFLATED, BadZipFile, ZipFile
from zoneinfo import ZoneInfo

from django.conf import settings
from django.core.exceptions import ValidationError
from django.db.models import BinaryField, DateField, DecimalField, Model
from django.utils import timezone
from django.utils.translation import gettext as _

from fmeca.core.languages import time_zones

FORMAT = 1
#: The two kinds of file.
INSTALLATION = "installation"
SYSTEM = "system"

_MANIFEST = "manifest.json"
_PRODUCT = "FMECA Workbench"
_MEGABYTE = 2**20
_WRITE_BUFFER_BYTES = 2**16
#: All that reading a broken or foreign file may raise.
_UNREADABLE = (BadZipFile, zlib.error, EOFError, OSError, KeyError, TypeError, ValueError, RuntimeError, OverflowError)

#: A row of any table, by column.
Row = dict[str, Any]


@dataclass(frozen=True)
class Table:
    model: type[Model]
    columns: list[str]
    rows: Iterable[Sequence[object]]


class _ManifestTable(TypedDict):
    columns: list[str]
    #: How many.
    rows: int
    sha256: str


class _Manifest(TypedDict):
    product: str
    format: int
    kind: str
    written_at: str
    time_zone: str
    #: Each is an app's label and a migration's name.
    migrations: list[tuple[str, str]]
    #: By the model's label, such as "fmeca.system".
    tables: dict[str, _ManifestTable]


def damaged_file_error() -> ValidationError:
    return ValidationError(_("The file is damaged, or was not written by FMECA Workbench. Nothing was changed."))


def later_release_error() -> ValidationError:
    return ValidationError(_("This data was written by a later release of FMECA Workbench. Upgrade this one first."))


def _as_text(value: object) -> str:
    """For the values that JSON has no type for."""
    if isinstance(value, bytes | memoryview):
        return base64.b64encode(value).decode()
    if isinstance(value, date | Decimal):
        return str(value)
    raise TypeError(f"{type(value)} cannot be stored.")


def _write_table(zip_file: ZipFile, table: Table) -> _ManifestTable:
    encode = json.JSONEncoder(separators=(",", ":"), default=_as_text).encode
    digest = hashlib.sha256()
    row_count = 0
    with (
        zip_file.open(f"{table.model._meta.label_lower}.jsonl", "w", force_zip64=True) as member,
        BufferedWriter(member, _WRITE_BUFFER_BYTES) as buffered,
    ):
        for row in table.rows:
            line = f"{encode(row)}\n".encode()
            buffered.write(line)
            digest.update(line)
            row_count += 1
    return {"columns": table.columns, "rows": row_count, "sha256": digest.hexdigest()}


def write(file: IO[bytes], kind: str, migrations: Iterable[tuple[str, str]], tables: Iterable[Table]) -> dict[str, int]:
    """Gives the number of rows in each table, by the model's label."""
    with ZipFile(file, "w", ZIP_DEFLATED) as zip_file:
        written = {}
        for table in tables:
            written[table.model._meta.label_lower] = _write_table(zip_file, table)
        manifest = _Manifest(
            product=_PRODUCT,
            format=FORMAT,
            kind=kind,
            written_at=timezone.now().isoformat(),
            time_zone=settings.TIME_ZONE,
            migrations=sorted(migrations),
            tables=written,
        )
        zip_file.writestr(_MANIFEST, json.dumps(manifest))
    return {label: table["rows"] for label, table in written.items()}


@contextmanager
def _refusing_damage() -> Iterator[None]:
    try:
        yield
    except _UNREADABLE as error:
        raise damaged_file_error() from error


def _check_unpacked_size(zip_file: ZipFile, max_bytes: int) -> None:
    size = sum(member.file_size for member in zip_file.infolist())
    if size > max_bytes:
        text = _("The file unpacks to %(size)s MB. Import it on the server, with “fmeca importsystem”.")
        raise ValidationError(text % {"size": size // _MEGABYTE})


def _clocks_agree(zone: str, other_zone: str) -> bool:
    """Whether they show the same time, in winter and in summer."""
    now = timezone.now().replace(tzinfo=None)
    days = (now.replace(month=1, day=1), now.replace(month=7, day=1))
    return all(ZoneInfo(zone).utcoffset(day) == ZoneInfo(other_zone).utcoffset(day) for day in days)


class Archive:
    """A file that is being read. Whatever is wrong with it is raised as a `ValidationError`."""

    def __init__(self, file: IO[bytes], max_bytes: int | None = None) -> None:
        with _refusing_damage():
            self._zip = ZipFile(file)
            if max_bytes:
                _check_unpacked_size(self._zip, max_bytes)
            manifest: _Manifest = json.loads(self._zip.read(_MANIFEST))
            if manifest["product"] != _PRODUCT:
                raise damaged_file_error()
            if manifest["format"] > FORMAT:
                raise later_release_error()

            self.kind = str(manifest["kind"])
            self.written_at = str(manifest["written_at"])
            self.time_zone = str(manifest["time_zone"])
            self.migrations = {(app, name) for app, name in manifest["migrations"]}
            self._tables = manifest["tables"]
            #: The number of rows in each table, by the model's label.
            self.counts = {label: int(table["rows"]) for label, table in self._tables.items()}

    @property
    def warnings(self) -> list[str]:
        if self.time_zone in time_zones() and _clocks_agree(self.time_zone, settings.TIME_ZONE):
            return []
        text = _(
            "It comes from the time zone %(there)s, and this installation is in %(here)s. "
            "A breakdown log will show other clock times, and its monthly figures may move."
        )
        return [text % {"there": self.time_zone, "here": settings.TIME_ZONE}]

    def verify(self) -> None:
        """Checks each table against its checksum."""
        with _refusing_damage():
            for label, table in self._tables.items():
                with self._zip.open(f"{label}.jsonl") as member:
                    digest = hashlib.file_digest(member, "sha256")  # type: ignore[call-overload]
                if digest.hexdigest() != table["sha256"]:
                    raise damaged_file_error()

    def rows(self, model: type[Model]) -> Iterator[Row]:
        """A column that the model has and the file lacks is left out."""
        label = model._meta.label_lower
        fields = {field.attname: field for field in model._meta.fields}
        with _refusing_damage(), self._zip.open(f"{label}.jsonl") as member:
            columns = self._tables[label]["columns"]
            stored_as_text = [
                name for name in columns if isinstance(fields[name], BinaryField | DateField | DecimalField)
            ]
            for line in member:
                row = dict(zip(columns, json.loads(line), strict=True))
                for name in stored_as_text:
                    row[name] = fields[name].to_python(row[name])
                yield row
