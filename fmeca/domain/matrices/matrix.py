"""A risk matrix: its axes, its zones, and the failure modes in each cell."""

from collections import Counter, defaultdict
from collections.abc import Mapping
from dataclasses import dataclass
from decimal import Decimal
from typing import NamedTuple

from django.db.models import Count, QuerySet
from django.utils.translation import gettext as _

from fmeca.domain.actions.risk import ratings_at
from fmeca.domain.matrices.drawing import Drawing, DrawnCell, DrawnRow, ZoneTotal
from fmeca.methods.maths.action_priority import action_priority, is_top_severity
from fmeca.methods.maths.criticality import probability_level
from fmeca.methods.maths.scales import ONE_TO_TEN, round_half_up
from fmeca.methods.presets import shown_rating
from fmeca.models import Criterion, Score, Subset, System

#: Each matrix's key, with the criteria of its vertical axis and of its horizontal one.
AXES = {
    "severity-occurrence": ("severity", "occurrence"),
    "severity-detection": ("severity", "detection"),
    "criticality-number": ("severity_number", "probability_number"),
    "mil-std-1629a": ("severity_class", "probability_level"),
}
#: High, medium and low.
ZONES = ("H", "M", "L")
#: Before any action, now, and at the open actions' targets.
STAGES = ("initial", "current", "target")

_MAX_LEVELS = 10
#: The criticality numbers from which a cell is high, and medium.
_HIGH_NUMBER = 8
_MEDIUM_NUMBER = 4
#: A string for each severity class from IV to I, with a letter for each probability level from E to A.
_MIL_ZONES = ("LLLLM", "LLMMM", "LMMHH", "MMHHH")
#: What stands in for the third rating, which a matrix lacks, in the Action Priority table.
_NO_DETECTION = Decimal(10)
_MIDDLING_OCCURRENCE = Decimal(5)


class Cell(NamedTuple):
    """The levels of the two ratings."""

    row: int
    column: int

    @property
    def address(self) -> str:
        """How pages, the API and the stored zones name it."""
        return f"{self.row},{self.column}"


@dataclass(frozen=True)
class Axis:
    criterion: Criterion

    @property
    def is_mapped(self) -> bool:
        """A scale of more than ten levels is drawn as 1 to 10."""
        level_count = self.criterion.maximum - self.criterion.minimum + 1
        return level_count > _MAX_LEVELS

    @property
    def levels(self) -> range:
        if self.is_mapped:
            return range(1, _MAX_LEVELS + 1)
        return range(self.criterion.minimum, self.criterion.maximum + 1)

    @property
    def title(self) -> str:
        if self.is_mapped:
            return _("%(name)s, mapped onto 1 to 10") % {"name": self.criterion}
        return self.criterion.name

    def label(self, level: int) -> float | str | None:
        return shown_rating(self.criterion.key, level)

    def on_one_to_ten(self, level: int) -> Decimal:
        if self.is_mapped:
            return Decimal(level)
        return self.criterion.scale.onto(ONE_TO_TEN, Decimal(level))

    def level_of(self, ratings: Mapping[str, Decimal | float]) -> int | None:
        """The level nearest to its criterion's rating. None if there is no rating, or it is off the axis."""
        rating = ratings.get(self.criterion.key)
        if rating is None:
            if self.criterion.key == "probability_level" and "mode_ratio" in ratings:
                return probability_level(Decimal(str(ratings["mode_ratio"])))
            return None

        value = Decimal(str(rating))
        if self.is_mapped:
            value = self.criterion.scale.onto(ONE_TO_TEN, value)
        level = int(round_half_up(value))
        return level if level in self.levels else None


def _criticality_number_zone(cell: Cell) -> str:
    """By the criticality number, which is severity × probability."""
    number = cell.row * cell.column
    if number >= _HIGH_NUMBER:
        return "H"
    if number >= _MEDIUM_NUMBER:
        return "M"
    return "L"


class Matrix:
    def __init__(self, system: System, key: str, vertical: Criterion, horizontal: Criterion) -> None:
        self.system = system
        self.key = key
        self.vertical = Axis(vertical)
        self.horizontal = Axis(horizontal)
        #: In reading order, from the top left.
        self.cells = [Cell(row, column) for row in reversed(self.vertical.levels) for column in self.horizontal.levels]
        #: Its key in `System.zones`. It names the scales, since zones drawn for one pair mean nothing on another.
        self.zone_key = f"{key} {vertical.minimum}-{vertical.maximum} {horizontal.minimum}-{horizontal.maximum}"

    @property
    def title(self) -> str:
        return f"{self.vertical.criterion} × {self.horizontal.criterion}"

    def cell_at(self, address: str | None) -> Cell | None:
        return next((cell for cell in self.cells if cell.address == address), None)

    def zone(self, cell: Cell) -> str:
        """The one that the team has chosen, or else the usual one."""
        custom_zones: dict[str, str] = self.system.zones.get(self.zone_key, {})
        return custom_zones.get(cell.address) or self.usual_zone(cell)

    def usual_zone(self, cell: Cell) -> str:
        if self.key == "criticality-number":
            return _criticality_number_zone(cell)
        if self.key == "mil-std-1629a":
            return _MIL_ZONES[cell.row - 1][cell.column - 1]
        return self._action_priority_zone(cell)

    def _action_priority_zone(self, cell: Cell) -> str:
        """The cell's Action Priority, except that top severity is never low."""
        severity = self.vertical.on_one_to_ten(cell.row)
        other_rating = self.horizontal.on_one_to_ten(cell.column)
        if self.key == "severity-occurrence":
            zone = action_priority(severity, other_rating, _NO_DETECTION)
        else:
            zone = action_priority(severity, _MIDDLING_OCCURRENCE, other_rating)

        if zone == "L" and is_top_severity(severity):
            return "M"
        return zone

    def cell_of(self, ratings: Mapping[str, Decimal | float]) -> Cell | None:
        row = self.vertical.level_of(ratings)
        column = self.horizontal.level_of(ratings)
        return Cell(row, column) if row and column else None

    def _scores(self, subset: Subset | None) -> QuerySet[Score]:
        if subset:
            return self.system.scores.filter(failure_mode__element__subset=subset)
        return self.system.scores.all()

    def counts(self, stage: str = "current", subset: Subset | None = None) -> Counter[Cell | None]:
        """How many failure modes each cell holds. None counts those that lack one of the two ratings."""
        if stage != "current":
            return Counter({cell: len(ids) for cell, ids in self.mode_ids(stage, subset).items()})

        # Today's ratings are stored, so the database can group them.
        counts: Counter[Cell | None] = Counter()
        for ratings, count in self._scores(subset).values_list("ratings").annotate(count=Count("*")):
            counts[self.cell_of(ratings)] += count
        return counts

    def mode_ids(self, stage: str = "current", subset: Subset | None = None) -> dict[Cell | None, list[int]]:
        """The ids of the failure modes in each cell, in rising order. An empty cell is left out."""
        ratings_at_stage = ratings_at(self.system, stage)
        rows = self._scores(subset).values_list("failure_mode", "ratings")
        by_cell = defaultdict(list)
        for mode_id, current_ratings in rows.iterator(chunk_size=5000):
            ratings = ratings_at_stage.get(mode_id, current_ratings)
            by_cell[self.cell_of(ratings)].append(mode_id)
        return {cell: sorted(ids) for cell, ids in by_cell.items()}

    def drawing(self, counts: Counter[Cell | None]) -> Drawing:
        rows = []
        zone_totals: Counter[str] = Counter()
        for row in reversed(self.vertical.levels):
            drawn_cells = []
            for column in self.horizontal.levels:
                cell = Cell(row, column)
                zone = self.zone(cell)
                drawn_cells.append(DrawnCell(cell.address, zone, counts[cell]))
                zone_totals[zone] += counts[cell]
            rows.append(DrawnRow(self.vertical.label(row), drawn_cells))

        return Drawing(
            key=self.key,
            title=self.title,
            up=self.vertical.title,
            along=self.horizontal.title,
            columns=[self.horizontal.label(column) for column in self.horizontal.levels],
            rows=rows,
            zones=[ZoneTotal(zone, zone_totals[zone]) for zone in ZONES],
            unplaced=counts[None],
        )


def matrices_of(system: System) -> dict[str, Matrix]:
    """The matrices whose two criteria are in use, by key. The ranking method's own comes first."""
    criteria = {criterion.key: criterion for criterion in system.criteria_in_use()}
    matrices = {}
    for key in sorted(AXES, key=lambda key: key != system.ranking_method):
        vertical, horizontal = AXES[key]
        if vertical in criteria and horizontal in criteria:
            matrices[key] = Matrix(system, key, criteria[vertical], criteria[horizontal])
    return matrices
