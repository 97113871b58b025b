"""Under which subset and element a row of a worksheet belongs."""

import re
from collections.abc import Mapping, Sequence
from functools import lru_cache
from typing import NamedTuple

from fmeca.domain.imports.recognition.results import FileRow, Worksheet
from fmeca.domain.imports.sources import sheet_subject
from fmeca.domain.worksheet.structure import name_key
from fmeca.models import FailureMode
from fmeca.tabular.cells import clean_text

#: A bare "V2" is not among them, because it may be a valve.
_REVISION = re.compile(r"[\s,(\[–-]+(r[eé]v|r[eé]vision|version|issue|indice)(\.?\s*\d[\d.]*|[.\s]+[a-z])[)\]]?$")


@lru_cache(4096)
def _key(name: str) -> str:
    return name_key(clean_text(name))


class Place(NamedTuple):
    """Where a failure mode belongs, by name."""

    subset: str
    element: str

    def __str__(self) -> str:
        return f"{self.subset} › {self.element}"

    @classmethod
    def of(cls, mode: FailureMode) -> "Place":
        return cls(mode.element.subset.name, mode.element.name)

    @property
    def key(self) -> tuple[str, ...]:
        return tuple(map(_key, self))


class Places:
    """A subset is the stored one even if its title has another revision, or its sheet now has others beside it."""

    def __init__(
        self,
        worksheet: Worksheet,
        modes: Sequence[FailureMode],
        sheets: Mapping[int, str],
        own_subsets: Mapping[str, str],
        general_name: str,
    ) -> None:
        """`sheets` is from `stored_sheets`, and `own_subsets` from `TitleSources`."""
        self.general_name = general_name
        self._title = worksheet.system_name
        in_use = [mode for mode in modes if not mode.archived_at]
        self._subsets = {_key(name): name for name in {mode.element.subset.name for mode in in_use}}
        self._sheets_and_subsets = {
            (sheet_subject(sheets[mode.pk]), _key(mode.element.subset.name)) for mode in in_use if mode.pk in sheets
        }
        self._revisions: dict[str, list[str]] = {}
        for key, name in self._subsets.items():
            self._revisions.setdefault(_REVISION.sub("", key), []).append(name)
        self._own_subsets = dict(own_subsets)

        by_ref = {mode.ref: mode for mode in modes}
        #: The elements that the file names beside a reference that is stored under another.
        self._disputed_elements = {
            row.element
            for row in worksheet.rows
            if row.names_element
            and row.ref in by_ref
            and self.stated(row, by_ref[row.ref]).key != Place.of(by_ref[row.ref]).key
        }

    def set_apart(self, sheet: str, subset: str) -> None:
        """From now on, its new rows go under that subset, unless the file names theirs."""
        self._own_subsets[sheet] = subset

    def new(self, row: FileRow) -> Place:
        subset = self._subset(row) or self._stored_name(self._title) or self.general_name
        return Place(subset, row.element or self.general_name)

    def stated(self, row: FileRow, mode: FailureMode) -> Place:
        """What the row does not name stays as it is stored, unless the row that it continues is elsewhere too."""
        stored = Place.of(mode)
        if not row.names_element and row.element not in self._disputed_elements:
            return stored
        if row.subset:
            return Place(self._subset(row), row.element)
        titled_subset = self._stored_name(self._title) if stored.subset != self.general_name else ""
        return Place(titled_subset or stored.subset, row.element)

    def _subset(self, row: FileRow) -> str:
        """One sheet of several is filed under its name, and a lone one is not. Each goes where it went before."""
        lone_subset = self._stored_name(self._title) or self.general_name
        is_filed_by_name = self._was_filed(row.sheet, row.sheet)
        if row.subset == row.sheet and not is_filed_by_name and self._was_filed(row.sheet, lone_subset):
            return lone_subset
        if row.subset or self._title:
            return self._stored_name(row.subset)
        return self._own_subsets.get(row.sheet, row.sheet if is_filed_by_name else "")

    def _was_filed(self, sheet: str, subset: str) -> bool:
        return (sheet_subject(sheet), _key(subset)) in self._sheets_and_subsets

    def _stored_name(self, subset: str) -> str:
        key = _key(subset)
        revisions = self._revisions.get(_REVISION.sub("", key), [])
        return revisions[0] if len(revisions) == 1 and key not in self._subsets else subset
