"""What the words at the top of a column mean."""

import re
import tomllib
import unicodedata
from functools import cache
from importlib.resources import files


def simplify(heading: str) -> str:
    """Without case, accents or punctuation."""
    letters = "".join(c for c in unicodedata.normalize("NFKD", heading.casefold()) if not unicodedata.combining(c))
    return " ".join(re.findall(r"[^\W_]+|%", letters))


@cache
def _meanings() -> dict[str, str]:
    words = tomllib.loads((files("fmeca.spreadsheets") / "vocabulary.toml").read_text("utf-8"))
    return {simplify(heading): meaning for meaning, headings in words.items() for heading in headings}


def meaning_of(heading: str) -> str | None:
    return _meanings().get(simplify(heading))
