"""The chance that each unit lasts some hours more, at the age that it has reached."""

from dataclasses import dataclass

from reliability.domain.life import wording
from reliability.domain.life.results import Estimate, LifeAnalysis
from reliability.maths.bounds import Bounds
from reliability.maths.lives import Ending

#: A month, for a plant that never stops.
DEFAULT_HOURS = 720
#: The oldest come first, and the rest are left out.
_MAX_UNITS = 100


@dataclass(frozen=True)
class UnitSurvival:
    #: Empty for an element's only unit, and for an age that was asked for.
    unit: str
    #: In operating hours. None, with no chance, for a unit that has not been renewed since the log began.
    age: float | None
    chance: float | None = None
    bounds: Bounds | None = None

    def to_json(self) -> dict[str, object]:
        bounds = self.bounds.to_json() if self.bounds else None
        return {"unit": self.unit, "age": self.age, "chance": self.chance, "bounds": bounds}


@dataclass(frozen=True)
class Survival:
    hours: float
    units: list[UnitSurvival]
    #: Whether the ages are the log's, at the end of its period.
    is_from_log: bool
    units_left_out: int = 0

    @property
    def names_units(self) -> bool:
        return any(unit.unit for unit in self.units)

    def to_json(self) -> dict[str, object]:
        return {
            "hours": self.hours,
            "units": [unit.to_json() for unit in self.units],
            "units_left_out": self.units_left_out,
        }


def survival_of(life: LifeAnalysis, hours: float, age: float | None = None) -> Survival | None:
    """At the given age, or else at each unit's own. A list of times has no units, so it is of a new one."""
    estimate = life.estimate
    if estimate is None or not life.gives_ages:
        return None
    history = life.history
    if age is not None or history is None or history.is_mixed:
        return Survival(hours, [_at_age(estimate, "", age or 0, hours)], is_from_log=False)

    running = sorted((each for each in history.lives if each.ending == Ending.RUNNING), key=lambda each: -each.hours)
    units = []
    for each in running[:_MAX_UNITS]:
        label = wording.unit_label(each, history.quantity)
        units.append(_at_age(estimate, label, each.hours, hours) if each.from_new else UnitSurvival(label, age=None))
    return Survival(hours, units, is_from_log=True, units_left_out=len(running) - len(units))


def _at_age(estimate: Estimate, unit: str, age: float, hours: float) -> UnitSurvival:
    bounds = estimate.conditional.survival_bounds(age, hours) if estimate.conditional else None
    return UnitSurvival(unit, age, estimate.distribution.survival(age, hours), bounds)
