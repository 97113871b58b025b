"""What an importer says about its plan, before the plan is carried out."""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass, field
from typing import NamedTuple

#: A longer text is cut to this many characters in the table of rows.
PREVIEW_TEXT_LENGTH = 120


class Difference(NamedTuple):
    """One value that an import would change. JSON holds it as a list of these four."""

    #: Of the row that changes. Empty for a setting of the system.
    ref: str
    label: str
    before: object
    after: object


class PreviewRow(NamedTuple):
    """A row of the file, as it was read."""

    sheet: str
    number: int
    cells: Sequence[object]


class Figure(NamedTuple):
    """A total of the file, to check against what its reader knows."""

    #: What the API calls it.
    key: str
    #: In English. It is stored, and translated for whoever reads it.
    label: str
    #: A number, or an ISO date.
    value: float | str

    @property
    def is_date(self) -> bool:
        return isinstance(self.value, str)


@dataclass(frozen=True)
class Preview:
    #: Counts of rows.
    added: int
    updated: int
    unchanged: int
    totals: Sequence[Figure]
    differences: Sequence[Difference]
    headings: Sequence[str]
    rows: Sequence[PreviewRow]
    #: JSON values for the importer's own template, which gets them as `report.details`.
    details: Mapping[str, object]
    #: What the rows that change are about, by the `ref` of their differences.
    row_names: Mapping[str, str] = field(default_factory=dict)
