"""What the name of a sheet says about it. The words are in sheet_names.toml."""

import re
import tomllib
from functools import lru_cache
from importlib.resources import files

from fmeca.tabular.vocabulary import simplify

_REVISION = re.compile(r"\b(?:rev|revision|v|ver|version|issue|ind|indice) (\d+(?: \d+)*|[a-z])\b")
_YEAR = re.compile(r"\b((?:19|20)\d\d)\b")
#: What a spreadsheet adds to the name of a sheet that it copies.
_COPY_NUMBER = re.compile(r"\(\d+\)$")


@lru_cache(1024)
def _plain(name: str) -> str:
    """With numbers apart from letters, as in "rev 2"."""
    return " ".join(re.findall(r"\d+|[^\d ]+", simplify(name)))


def _load_patterns() -> dict[str, re.Pattern[str]]:
    lists = tomllib.loads((files(__package__) / "sheet_names.toml").read_text("utf-8"))
    patterns = {}
    for kind, phrases in lists.items():
        longest_first = sorted(map(_plain, phrases), key=len, reverse=True)
        patterns[kind] = re.compile(rf"\b(?:{'|'.join(longest_first)})\b")
    return patterns


_PATTERNS = _load_patterns()


def _without(text: str, *kinds: str) -> str:
    for kind in kinds:
        text = _PATTERNS[kind].sub("", text)
    return " ".join(text.split())


def says(name: str, kind: str) -> bool:
    """Whether it holds a word from that list."""
    return bool(_PATTERNS[kind].search(_plain(name)))


def says_only(name: str, kind: str) -> bool:
    """Whether it holds a word from that list, and names no machine beside it."""
    rest = _without(_plain(name), kind, "general", "unnamed")
    return says(name, kind) and not re.search(r"[^\d ]", rest)


@lru_cache(1024)
def subject_of(name: str) -> str:
    """What the sheet is about, whichever version it is: "pump 2" for "FMEA Pump 2 rev B". Empty for "Sheet1"."""
    if says_only(name, "unnamed"):
        return ""
    text = _plain(_COPY_NUMBER.sub("", name))
    text = _YEAR.sub("", _REVISION.sub("", text))
    return _without(text, "old", "new", "copies", "general")


def names_a_period(name: str) -> bool:
    """Such as "March", "Week 12", "2024" or "Breakdowns 03-2025"."""
    rest = _without(_plain(name), "periods", "general", "failures")
    return not re.search(r"[^\d ]", rest) and (says(name, "periods") or bool(_YEAR.search(_plain(name))))


def names_a_machine(name: str) -> bool:
    """For one of several sheets with the same layout: whether they are not just split by time."""
    has_words = re.search(r"[^\d ]", _without(subject_of(name), "failures"))
    return bool(has_words) and not says(name, "periods")


def are_numbered_alike(name: str, other: str) -> bool:
    """Such as "Pump A" and "Pump B", or "Line 1" and "Line 2"."""
    *stem, mark = subject_of(name).split() or [""]
    *other_stem, other_mark = subject_of(other).split() or [""]
    are_marks = all(text.isdigit() or len(text) == 1 for text in (mark, other_mark))
    return bool(stem) and stem == other_stem and are_marks and mark != other_mark


def is_marked_as_copy(name: str) -> bool:
    return bool(_COPY_NUMBER.search(name)) or says(name, "copies") or says(name, "old")


def _revision(name: str) -> list[int]:
    """Empty if it has none. Letters count on from the numbers."""
    match = _REVISION.search(_plain(name))
    if match is None:
        return []
    return [int(part) if part.isdigit() else ord(part) for part in match[1].split()]


def is_older(name: str, other: str) -> bool:
    """Of two versions of a sheet. False if their names do not show it."""
    if says(name, "old") != says(other, "old"):
        return says(name, "old")
    if says(name, "new") != says(other, "new"):
        return says(other, "new")
    if _revision(name) != _revision(other):
        return _revision(name) < _revision(other)
    year, other_year = _YEAR.search(_plain(name)), _YEAR.search(_plain(other))
    return bool(year and other_year and year[1] < other_year[1])
