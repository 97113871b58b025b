"""Tells the words that say what a study is about from those that change with each edition of it."""

import re
import tomllib
from functools import lru_cache
from importlib.resources import files

from fmeca.tabular import sheet_names
from fmeca.tabular.spelling import singular, without_accents
from fmeca.tabular.vocabulary import simplify

WORDS = {
    kind: set(map(simplify, words))
    for kind, words in tomllib.loads((files(__package__) / "subjects.toml").read_text("utf-8")).items()
}
DATE = re.compile(r"(?<!\d)(\d{4}([-./_ ]\d\d?){1,2}|\d\d?[-./_ ]\d\d?[-./_ ]\d{4}|\d\d[./]\d\d[./]\d\d|20\d{6})(?!\d)")


def _any_of(kind: str) -> str:
    return f"(?:{'|'.join(sorted(WORDS[kind]))})"


_YEAR = r"(?:19|20)\d\d"
_DAY = r"\d\d?(?:st|nd|rd|th|er)?"
#: The 3 of "Line 3 March 2024" is no day.
_NOT_AFTER_A_PLACE = "".join(f"(?<!{place} )" for place in sorted(WORDS["places"]))
_MONTH = re.compile(
    rf"\b(?:(?=\d){_NOT_AFTER_A_PLACE}{_DAY}[ ./-]*(?:de |of )?)?{_any_of('months')}"
    rf"(?:[ ./-]*{_DAY})?(?:[ ,./-]*(?:de )?{_YEAR})?\b"
)
#: The 2001 of "P-2001" is no year.
_OTHER_DATE = re.compile(
    rf"(?<![\w-])(?:\d\d?[-./]\d\d?[-./](?:\d\d){{1,2}}|{_YEAR}(?:[-./]\d\d?){{1,2}}|20\d{{6}}|(?:\d\d?[-./])?{_YEAR}"
    r"|\d\d?:\d\d(?::\d\d)?|q[1-4]|(?:week|wk|semaine|kw|fy) ?\d+)\b"
)
_REVISION = re.compile(
    rf"\b{_any_of('revisions')}(?:[ .:#-]*(?:no?[.°] ?)?\d+(?:\.\d+)*[a-z]?|[ .:-]+[a-z]\d?)\b"
    rf"|\b(?:\d+(?:st|nd|rd|th|e|eme)|first|second|third) {_any_of('revisions')}\b"
)
#: "V-101" and "V101" are vessels.
_SHORT_VERSION = re.compile(r"\bv\.?\d\d?(?:\.\d+)*\b")
_AUTHORS = re.compile(rf"(?<![\w-])(?<!stand ){_any_of('authors')}[ :].*")


def _lower(text: str) -> str:
    return without_accents(" ".join(text.casefold().replace("_", " ").split()))


def says(text: str, kind: str) -> bool:
    """Whether it holds a word from that list."""
    return not WORDS[kind].isdisjoint(simplify(text).split())


def _without_dates(text: str) -> str:
    return _OTHER_DATE.sub(" ", _MONTH.sub(" ", _lower(text)))


def is_date(text: str) -> bool:
    """Such as "March", "Q2 2025" or "3/4/25"."""
    return not simplify(_without_dates(text))


@lru_cache(1024)
def place_key(name: str) -> str:
    """The same for "Line A" and "line-a (rev 2)". Empty for a blank that was left to fill in."""
    words = simplify(_REVISION.sub(" ", _lower(name)))
    return "" if words in WORDS["blanks"] else words.replace(" ", "")


def _is_about_the_edition(word: str) -> bool:
    if len(word) == 1 or not word.isalpha():
        return False
    is_listed = any(word in WORDS[kind] for kind in ("editions", "statuses", "fillers"))
    return is_listed or any(sheet_names.says(word, kind) for kind in ("old", "new", "copies", "general"))


@lru_cache(1024)
def subject_words(title: str) -> frozenset[str]:
    """Those that are no date, revision, version, status or author."""
    text = _SHORT_VERSION.sub(" ", _REVISION.sub(" ", _without_dates(title)))
    words = simplify(_AUTHORS.sub("", text)).split()
    return frozenset(singular(word) for word in words if not _is_about_the_edition(word))
