"""A risk matrix with its counts, ready to be shown.

The API and frozen revisions hold these classes under their fields' names, so the names must stay.
"""

from dataclasses import dataclass
from typing import NamedTuple


@dataclass(frozen=True)
class DrawnCell:
    #: Its address, as "row,column".
    at: str
    zone: str
    #: How many failure modes it holds.
    count: int


@dataclass(frozen=True)
class DrawnRow:
    #: A number, or a label such as "II".
    label: float | str | None
    cells: list[DrawnCell]


class ZoneTotal(NamedTuple):
    zone: str
    failure_modes: int


@dataclass(frozen=True)
class Drawing:
    key: str
    title: str
    #: The titles of the vertical axis and of the horizontal one.
    up: str
    along: str
    #: Their labels, from left to right.
    columns: list[float | str | None]
    #: From top to bottom.
    rows: list[DrawnRow]
    zones: list[ZoneTotal]
    #: How many failure modes lack one of the two ratings.
    unplaced: int
