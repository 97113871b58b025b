"""Reading the curves of life and of repair at one time."""

from dataclasses import asdict, dataclass, replace

from reliability.domain.downtime.figures import Figures
from reliability.domain.life.results import LifeAnalysis
from reliability.maths.availability import Availability, maintainability


@dataclass(frozen=True)
class CurveValues:
    """A value is None where the data gives no such curve."""

    reliability: float | None = None
    density: float | None = None
    hazard: float | None = None
    maintainability: float | None = None
    availability: float | None = None

    def to_json(self) -> dict[str, float]:
        return {name: value for name, value in asdict(self).items() if value is not None}


def curve_values(hours: float, life: LifeAnalysis, figures: Figures | None) -> CurveValues:
    values = CurveValues()
    if life.estimate:
        distribution = life.estimate.distribution
        values = CurveValues(
            reliability=float(distribution.reliability(hours)),
            density=float(distribution.density(hours)),
            hazard=float(distribution.hazard(hours)),
        )
    if figures and figures.mttr:
        values = replace(values, maintainability=float(maintainability(hours, figures.mttr)))
        if figures.mtbf:
            values = replace(values, availability=float(Availability(figures.mtbf, figures.mttr).at(hours)))
    return values
