"""Finds the stored failure modes that came from the same rows, when their file was read otherwise.

A profile, an answer or an earlier release may have taken other columns, or have kept marks such as Markdown's.
"""

import re
from collections import defaultdict
from collections.abc import Iterator, Sequence
from itertools import islice
from typing import NamedTuple

from fmeca.domain.imports.recognition.results import FileRow
from fmeca.domain.worksheet.structure import name_key
from fmeca.models import FailureMode

#: Only this many stored rows are compared with a row, so that a large file stays quick.
_MOST_COMPARED = 200
_MARKUP = str.maketrans("", "", "`*_\\")
_LINK = re.compile(r"\[([^\[\]]*)\]\([^()\s]*\)")


class Wording(NamedTuple):
    """Without case, spacing or markup. What is not stated is empty."""

    subset: str
    element: str
    failure_mode: str
    cause: str
    effect: str

    @classmethod
    def of(cls, *texts: str) -> "Wording":
        return cls(*(name_key(_LINK.sub(r"\1", text).translate(_MARKUP)) for text in texts))

    @property
    def keys(self) -> list[tuple[str, ...]]:
        """It shares one of these with any wording that it may be a reading of."""
        if self.cause and self.effect:
            return [(self.element, self.failure_mode), (self.failure_mode,), (self.element, self.cause, self.effect)]
        return [(self.element, self.failure_mode), (self.failure_mode,)]

    def may_be(self, stored: "Wording") -> bool:
        """Whether it only fills in what was blank, leaves out the subset, or has lost struck-through words."""
        if self.subset and stored.subset not in ("", self.subset):
            return False
        if stored.element not in ("", self.element):
            return False
        if self.failure_mode != stored.failure_mode:
            return f" {self.failure_mode} " in f" {stored.failure_mode} "
        return stored.cause in ("", self.cause) and stored.effect in ("", self.effect)


class Twin(NamedTuple):
    row: FileRow
    mode: FailureMode
    #: Whether they are worded the same. Otherwise only the user can tell whether they are one.
    is_same: bool


def find_twins(rows: Sequence[tuple[FileRow, Wording]], modes: Sequence[tuple[FailureMode, Wording]]) -> Iterator[Twin]:
    """For rows that have no stored failure mode, among the failure modes that no row has. Each is given once."""
    waiting: dict[tuple[str, ...], dict[FailureMode, Wording]] = defaultdict(dict)
    for mode, wording in modes:
        for key in (wording, *wording.keys):
            waiting[key][mode] = wording

    def take(mode: FailureMode, wording: Wording) -> FailureMode:
        for key in (wording, *wording.keys):
            del waiting[key][mode]
        return mode

    unlike_any = []
    for row, wording in rows:
        if same := waiting.get(wording):
            yield Twin(row, take(next(iter(same)), wording), is_same=True)
        else:
            unlike_any.append((row, wording))

    for row, wording in unlike_any:
        candidates = (each for key in wording.keys for each in islice(waiting.get(key, {}).items(), _MOST_COMPARED))
        if found := next(((mode, stored) for mode, stored in candidates if wording.may_be(stored)), None):
            yield Twin(row, take(*found), is_same=False)
