"""The lives behind an analysis, as a table shows them."""

from dataclasses import dataclass
from datetime import datetime

from reliability.domain.downtime.figures import ObservedDays
from reliability.domain.life import wording
from reliability.domain.life.results import LifeAnalysis
from reliability.domain.plant_time import from_epoch_hours

#: Only the latest are listed.
_MAX_ROWS = 1000
_SECOND = 1 / 3600


@dataclass(frozen=True)
class LifeRow:
    unit: str
    #: As the plant's clocks showed them.
    start: datetime
    end: datetime
    hours: float
    ending: str
    use: str


@dataclass(frozen=True)
class LifeRows:
    #: The latest first.
    rows: list[LifeRow]
    left_out: int


def _plant_clock(hours: float) -> datetime:
    """With no zone, so that a page does not move it to the reader's."""
    return from_epoch_hours(hours).replace(tzinfo=None)


def life_rows(life: LifeAnalysis) -> LifeRows | None:
    history = life.history
    if history is None or history.is_mixed:
        return None
    latest = sorted(history.lives, key=lambda each: -each.end)[:_MAX_ROWS]
    rows = [
        LifeRow(
            unit=wording.unit_label(each, history.quantity),
            start=_plant_clock(each.start),
            end=_plant_clock(each.end),
            hours=each.hours,
            ending=wording.ending_label(each.ending),
            use=wording.use_label(each),
        )
        for each in latest
    ]
    return LifeRows(rows, left_out=len(history.lives) - len(rows))


def period_days(life: LifeAnalysis) -> ObservedDays | None:
    if life.history is None:
        return None
    first, last = life.history.span
    return ObservedDays(_plant_clock(first).date(), _plant_clock(last - _SECOND).date())
