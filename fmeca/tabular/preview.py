"""What an importer says about its plan, before the plan is carried out."""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass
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


@dataclass(frozen=True)
class Preview:
    #: Counts of rows.
    added: int
    updated: int
    unchanged: int
    differences: Sequence[Difference]
    headings: Sequence[str]
    rows: Sequence[PreviewRow]
    #: JSON values for the importer's own template, which gets them as `report.details`.
    details: Mapping[str, object]
