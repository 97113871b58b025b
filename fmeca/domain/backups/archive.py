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
from typing import IO, Any
from zipfile import ZIP_DEFLATED, BadZipFile, ZipFile
from zoneinfo import ZoneInfo

from django.conf import settings
from django.core.exceptions import ValidationError
from django.db.models import BinaryField, DateField, DecimalField, Model
from django.utils import timezone
from django.utils.translation import gettext as _

from fmeca.core.languages import time_zones

FORMAT = 1
INSTALLATION, SYSTEM = "installation", "system"
_MANIFEST, _PRODUCT = "manifest.json", "FMECA Workbench"
_UNREADABLE = (BadZipFile, zlib.error, EOFError, OSError, KeyError, TypeError, ValueError, RuntimeError, OverflowError)

Row = dict[str, Any]


@dataclass(frozen=True)
class Table:
    model: type[Model]
    columns: list[str]
    rows: Iterable[Sequence[Any]]


def damaged() -> ValidationError:
    return ValidationError(_("The file is damaged, or was not written by FMECA Workbench. Nothing was changed."))


def _as_text(value: object) -> str:
    if isinstance(value, bytes | memoryview):
        return base64.b64encode(value).decode()
    if isinstance(value, date | Decimal):
        return str(value)
    raise TypeError(f"{type(value)} cannot be stored.")


def write(file: IO[bytes], kind: str, migrations: Iterable[tuple[str, str]], tables: Iterable[Table]) -> dict[str, int]:
    """Gives the number of rows in each table."""
    encode, listed = json.JSONEncoder(separators=(",", ":"), default=_as_text).encode, dict[str, Any]()
    with ZipFile(file, "w", ZIP_DEFLATED) as archive:
        for table in tables:
            label, digest, count = table.model._meta.label_lower, hashlib.sha256(), 0
            with archive.open(f"{label}.jsonl", "w", force_zip64=True) as entry, BufferedWriter(entry, 2**16) as part:
                for row in table.rows:
                    line = f"{encode(row)}\n".encode()
                    part.write(line)
                    digest.update(line)
                    count += 1
            listed[label] = {"columns": table.columns, "rows": count, "sha256": digest.hexdigest()}
        manifest = {"product": _PRODUCT, "format": FORMAT, "kind": kind, "written_at": timezone.now().isoformat()}
        manifest["time_zone"] = settings.TIME_ZONE
        archive.writestr(_MANIFEST, json.dumps(manifest | {"migrations": sorted(migrations), "tables": listed}))
    return {label: table["rows"] for label, table in listed.items()}


@contextmanager
def _reading() -> Iterator[None]:
    try:
        yield
    except _UNREADABLE as error:
        raise damaged() from error


class Archive:
    def __init__(self, file: IO[bytes], most_bytes: int | None = None) -> None:
        with _reading():
            self._zip = ZipFile(file)
            unpacked = sum(part.file_size for part in self._zip.infolist())
            if most_bytes and unpacked > most_bytes:
                text = _("The file unpacks to %(size)s MB. Import it on the server, with “fmeca importsystem”.")
                raise ValidationError(text % {"size": unpacked // 2**20})
            manifest = json.loads(self._zip.read(_MANIFEST))
            if manifest["product"] != _PRODUCT:
                raise damaged()
            if manifest["format"] > FORMAT:
                raise from_a_later_release()
            self.kind, self.written_at = str(manifest["kind"]), str(manifest["written_at"])
            self.time_zone = str(manifest["time_zone"])
            self.migrations = {(app, name) for app, name in manifest["migrations"]}
            self._tables: dict[str, Any] = manifest["tables"]
            self.counts = {label: int(table["rows"]) for label, table in self._tables.items()}

    @property
    def warnings(self) -> list[str]:
        there, here, now = self.time_zone, settings.TIME_ZONE, timezone.now()
        seasons = (now.replace(month=month, day=1, tzinfo=None) for month in (1, 7))
        if there in time_zones() and all(
            ZoneInfo(there).utcoffset(day) == ZoneInfo(here).utcoffset(day) for day in seasons
        ):
            return []
        text = _(
            "It comes from the time zone %(there)s, and this installation is in %(here)s. "
            "A breakdown log will show other clock times, and its monthly figures may move."
        )
        return [text % {"there": there, "here": here}]

    def verify(self) -> None:
        with _reading():
            for label, table in self._tables.items():
                with self._zip.open(f"{label}.jsonl") as part:
                    if hashlib.file_digest(part, "sha256").hexdigest() != table["sha256"]:  # type: ignore[call-overload]
                        raise damaged()

    def rows(self, model: type[Model]) -> Iterator[Row]:
        """By column. A column that the model has and the file lacks is left out."""
        label = model._meta.label_lower
        with _reading(), self._zip.open(f"{label}.jsonl") as part:
            columns, fields = self._tables[label]["columns"], {field.attname: field for field in model._meta.fields}
            parsed = [
                (name, fields[name].to_python)
                for name in columns
                if isinstance(fields[name], BinaryField | DateField | DecimalField)
            ]
            for line in part:
                row = dict(zip(columns, json.loads(line), strict=True))
                for name, parse in parsed:
                    row[name] = parse(row[name])
                yield row


def from_a_later_release() -> ValidationError:
    return ValidationError(_("This data was written by a later release of FMECA Workbench. Upgrade this one first."))
