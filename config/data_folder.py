"""The folder that holds the SQLite database and the generated secret."""

import os
import secrets
import tempfile
from contextlib import suppress
from pathlib import Path

from django.core.exceptions import ImproperlyConfigured


def stored_secret(folder: Path) -> str:
    """The installation's secret key. The first call makes the folder and the key."""
    path = folder / "secret-key"
    try:
        folder.mkdir(parents=True, exist_ok=True, mode=0o700)
        if not path.exists():
            _create_secret(path)
        return path.read_text().strip()
    except OSError as error:
        raise ImproperlyConfigured(
            f"The data folder {folder} cannot be used: {error.strerror}. "
            "Set FMECA_DATA_DIR to a folder that you can write to."
        ) from error


def _create_secret(path: Path) -> None:
    # A hard link appears whole and never replaces a file, so processes that start together agree on one key.
    handle, draft = tempfile.mkstemp(dir=path.parent)
    with os.fdopen(handle, "w") as file:
        file.write(secrets.token_urlsafe(50))
        file.flush()
        os.fsync(handle)
    try:
        with suppress(FileExistsError):
            os.link(draft, path)
    except OSError:  # a file system without links
        Path(draft).replace(path)
    Path(draft).unlink(missing_ok=True)
