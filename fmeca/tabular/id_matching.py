"""Finds the stored row that each row with an id is, in a worksheet or a log.

An id alone does not show it: many files number their rows from 1, and some are numbered again when a row is inserted.
A row that is kept beside another with its id, "7", is stored as "7 (2)", where the next import of its file finds it.
"""

import re
from collections import Counter, defaultdict, deque
from collections.abc import Hashable, Iterable, Mapping
from dataclasses import dataclass, field
from enum import IntEnum
from itertools import count
from typing import Generic, Protocol, TypeVar

from django.utils.translation import gettext as _

from fmeca.tabular.matches import Choice, Clash, Clashes
from fmeca.tabular.reading import Note

RowT = TypeVar("RowT")
StoredT = TypeVar("StoredT")
RowT_contra = TypeVar("RowT_contra", contravariant=True)
StoredT_contra = TypeVar("StoredT_contra", contravariant=True)

_NUMBERED_ID = re.compile(r"(.+) \(\d+\)")
_ROOM_FOR_NUMBER = len(" (9999)")


class Likeness(IntEnum):
    """Of a row and a stored row that have one id."""

    OTHER = 0
    #: Nothing but the id shows whether they are about one thing.
    UNCLEAR = 1
    ALIKE = 2


class Comparison(Protocol[RowT_contra, StoredT_contra]):
    """How one kind of file is compared with what is stored."""

    #: The most characters that a stored id may have.
    id_length: int

    def stored_key(self, stored: StoredT_contra) -> Hashable:
        """What it would be known by without an id."""

    def row_keys(self, row: RowT_contra) -> Iterable[Hashable]:
        """Each key that it may be stored under."""

    def likeness(self, row: RowT_contra, stored: StoredT_contra) -> Likeness: ...

    def clash(self, row: RowT_contra, stored: StoredT_contra) -> Clash: ...


@dataclass
class IdMatches(Generic[StoredT]):
    """Each is by the id in the file. A row that is in none of them is new, and keeps its id."""

    by_id: dict[str, StoredT] = field(default_factory=dict)
    #: The stored row has another id, and says the same.
    by_content: dict[str, StoredT] = field(default_factory=dict)
    #: The ids for new rows whose own are taken.
    free_ids: dict[str, str] = field(default_factory=dict)
    skipped: set[str] = field(default_factory=set)

    def notes(self) -> list[Note]:
        notes = []
        if self.by_content:
            text = _(
                "Rows that are already stored under another ID, which they keep: %(count)s. "
                "The first is “%(id)s” in the file."
            )
            notes.append(Note(text % {"count": len(self.by_content), "id": next(iter(self.by_content))}))
        if self.free_ids:
            taken_id, free_id = next(iter(self.free_ids.items()))
            text = _("New rows whose ID is taken, and which get another: %(count)s. “%(id)s” becomes “%(free)s”.")
            notes.append(Note(text % {"count": len(self.free_ids), "id": taken_id, "free": free_id}))
        return notes


def match_ids(
    rows: Mapping[str, RowT], stored: Mapping[str, StoredT], comparison: Comparison[RowT, StoredT], clashes: Clashes
) -> IdMatches[StoredT]:
    """`rows` and `stored` are by id. No stored row is matched twice."""
    return _IdMatcher(rows, stored, comparison).match(clashes)


def _least_likeness(likenesses: Counter[Likeness]) -> Likeness | None:
    """What is enough for an update, given how far the file's ids have proved right. None if nothing is."""
    agreeing = likenesses[Likeness.ALIKE]
    doubted = likenesses.total() - agreeing
    if agreeing > doubted:
        return Likeness.UNCLEAR
    if doubted > agreeing and likenesses[Likeness.OTHER] > 1:
        return None
    return Likeness.ALIKE


class _IdMatcher(Generic[RowT, StoredT]):
    def __init__(
        self, rows: Mapping[str, RowT], stored: Mapping[str, StoredT], comparison: Comparison[RowT, StoredT]
    ) -> None:
        self._rows = rows
        self._stored = stored
        self._comparison = comparison
        self._matches: IdMatches[StoredT] = IdMatches()
        self._unmatched_rows = dict(rows)
        self._unmatched_stored = dict(stored)
        self._taken_ids = {*rows, *stored}
        self._numbered_ids: dict[str, list[str]] = defaultdict(list)
        for stored_id in stored:
            if stored_id not in rows and (numbered := _NUMBERED_ID.fullmatch(stored_id)):
                self._numbered_ids[numbered[1]].append(stored_id)

    def match(self, clashes: Clashes) -> IdMatches[StoredT]:
        self._match_same()
        if any(row_id in self._unmatched_stored for row_id in self._rows):
            self._match_renumbered()
        self._match_alike(clashes)
        for row_id in self._unmatched_rows:
            if row_id in self._stored and row_id not in self._matches.skipped:
                self._matches.free_ids[row_id] = self._free_id(row_id)
        return self._matches

    def _stem(self, row_id: str) -> str:
        return row_id[: self._comparison.id_length - _ROOM_FOR_NUMBER]

    def _free_id(self, row_id: str) -> str:
        numbered_ids = (f"{self._stem(row_id)} ({number})" for number in count(2))
        free_id = next(numbered for numbered in numbered_ids if numbered not in self._taken_ids)
        self._taken_ids.add(free_id)
        return free_id

    def _candidates(self, row_id: str) -> list[str]:
        """The ids that the row may be stored under, its own first."""
        ids = [row_id, *self._numbered_ids.get(self._stem(row_id), ())]
        return [stored_id for stored_id in ids if stored_id in self._unmatched_stored]

    def _pair(self, pairs: dict[str, StoredT], row_id: str, stored_id: str) -> None:
        del self._unmatched_rows[row_id]
        pairs[row_id] = self._unmatched_stored.pop(stored_id)

    def _likeness(self, row_id: str, stored_id: str) -> Likeness:
        return self._comparison.likeness(self._rows[row_id], self._stored[stored_id])

    def _match_same(self) -> None:
        for row_id, row in self._rows.items():
            candidates = self._candidates(row_id)
            keys = set(self._comparison.row_keys(row)) if candidates else set()
            for stored_id in candidates:
                if self._comparison.stored_key(self._stored[stored_id]) in keys:
                    self._pair(self._matches.by_id, row_id, stored_id)
                    break

    def _match_renumbered(self) -> None:
        ids_by_key: dict[Hashable, deque[str]] = defaultdict(deque)
        for stored_id, stored in self._unmatched_stored.items():
            ids_by_key[self._comparison.stored_key(stored)].append(stored_id)

        # Rows with a new id come last, when it is known which stored rows have lost theirs.
        for row_id in sorted(self._unmatched_rows, key=lambda row_id: row_id not in self._stored):
            for key in self._comparison.row_keys(self._rows[row_id]):
                twins = ids_by_key.get(key)
                if twins and self._was_renumbered(twins[0], row_id):
                    self._pair(self._matches.by_content, row_id, twins.popleft())
                    break

    def _was_renumbered(self, stored_id: str, row_id: str) -> bool:
        """For a row that says the same as a stored row with another id."""
        if row_id in self._stored:
            return stored_id in self._rows or not self._fits_own_id(row_id)
        return stored_id in self._rows and not self._fits_own_id(stored_id)

    def _fits_own_id(self, row_id: str) -> bool:
        if row_id not in self._unmatched_rows:
            return False
        return any(self._likeness(row_id, stored_id) == Likeness.ALIKE for stored_id in self._candidates(row_id))

    def _match_alike(self, clashes: Clashes) -> None:
        likenesses = {
            row_id: {stored_id: self._likeness(row_id, stored_id) for stored_id in candidates}
            for row_id in self._unmatched_rows
            if (candidates := self._candidates(row_id))
        }
        counts = Counter(max(by_stored_id.values()) for by_stored_id in likenesses.values())
        counts[Likeness.ALIKE] += len(self._matches.by_id)
        enough = _least_likeness(counts)

        for row_id, by_stored_id in likenesses.items():
            open_ones = {name: likeness for name, likeness in by_stored_id.items() if name in self._unmatched_stored}
            best = max(open_ones.values(), default=Likeness.OTHER)
            best_ids = [stored_id for stored_id, likeness in open_ones.items() if likeness == best]
            if enough is not None and best >= enough and len(best_ids) == 1:
                self._pair(self._matches.by_id, row_id, best_ids[0])
            elif best > Likeness.OTHER or row_id in open_ones:
                self._settle(clashes, row_id, best_ids[0])

    def _settle(self, clashes: Clashes, row_id: str, stored_id: str) -> None:
        choice = clashes.settle(self._comparison.clash(self._rows[row_id], self._stored[stored_id]))
        if choice == Choice.UPDATE:
            self._pair(self._matches.by_id, row_id, stored_id)
        elif choice == Choice.SKIP:
            self._matches.skipped.add(row_id)
