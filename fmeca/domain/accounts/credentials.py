"""Secrets that are shown once and stored only as a digest."""

import hashlib
import secrets


def digest(secret: str) -> str:
    # The secrets are long and random, so a slow hash would add nothing.
    return hashlib.sha256(secret.encode(errors="replace")).hexdigest()


def new_secret(prefix: str = "") -> str:
    return prefix + secrets.token_hex(24)
