"""Writing a backup's file safely."""

import os
import tempfile
from collections.abc import Iterator
from contextlib import contextmanager
from pathlib import Path

from django.conf import settings
from django.utils import timezone


@contextmanager
def atomic_write(path: Path) -> Iterator[Path]:
    """Gives a draft that only its owner can read. It takes the file's place once it is complete and on the disk."""
    handle, name = tempfile.mkstemp(dir=path.parent, prefix=f".{path.name}.")
    os.close(handle)
    draft = Path(name)
    try:
        yield draft
        with draft.open("r+b") as file:
            os.fsync(file.fileno())
        draft.replace(path)
    finally:
        draft.unlink(missing_ok=True)


def timestamped_path(name: str, extension: str) -> Path:
    """A path in the data folder, which is made if need be."""
    settings.DATA_DIR.mkdir(parents=True, exist_ok=True, mode=0o700)
    return Path(settings.DATA_DIR / f"{name}-{timezone.localtime():%Y-%m-%d-%H%M%S}.{extension}")
