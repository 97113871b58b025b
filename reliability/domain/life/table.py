"""The curves of life and of repair at each failure time, and how far the fit lies from each failure."""

import math
from collections.abc import Iterable, Sequence
from dataclasses import dataclass

import numpy as np
from django.utils.translation import gettext as _

from reliability.domain.downtime.figures import Figures
from reliability.domain.life.results import LifeAnalysis
from reliability.maths.availability import Availability, maintainability
from reliability.maths.distributions import Distribution, Floats

#: With no failure to list, the rows are at round times near the ages that these shares survive to.
_ROUND_RELIABILITIES = (0.99, 0.95, 0.9, 0.8, 0.7, 0.6, 0.5, 0.4, 0.3, 0.2, 0.1, 0.05, 0.01)
_ROUND_DIGITS = range(2, 7)
#: Ranks come from a long product, which leaves 3 as 2.9999999999999996.
_RANK_DECIMALS = 4


@dataclass(frozen=True)
class TableRow:
    #: Johnson's adjusted rank. None at a round time.
    rank: float | None
    hours: float
    #: The plotting position. None at a round time, and for a last failure that is not plotted.
    observed: float | None
    reliability: float
    unreliability: float
    density: float
    hazard: float
    maintainability: float | None
    availability: float | None
    #: |F(t) − observed|
    gap: float | None
    is_largest_gap: bool


@dataclass(frozen=True)
class LifeTable:
    """A row is made only when it is asked for, by its index, since there may be a million."""

    distribution: Distribution
    times: Floats
    #: These three are empty for round times. The last two may stop one short of the times.
    ranks: Floats
    observed: Floats
    gaps: Floats
    mttr: float | None
    mtbf: float | None
    #: The failures at time zero, which are not in the fit.
    zeros: int

    @property
    def size(self) -> int:
        return len(self.times)

    @property
    def has_failures(self) -> bool:
        return len(self.ranks) > 0

    @property
    def has_maintainability(self) -> bool:
        return bool(self.mttr)

    @property
    def has_availability(self) -> bool:
        return bool(self.mttr and self.mtbf)

    @property
    def _largest_index(self) -> int | None:
        return int(self.gaps.argmax()) if len(self.gaps) else None

    def rows(self, indices: Iterable[int]) -> list[TableRow]:
        chosen = list(indices)
        times = self.times[chosen]
        reliability = self.distribution.reliability(times)
        density = self.distribution.density(times)
        hazard = self.distribution.hazard(times)
        repaired = maintainability(times, self.mttr) if self.mttr else ()
        running = Availability(self.mtbf, self.mttr).at(times) if self.mttr and self.mtbf else ()
        largest_index = self._largest_index
        return [
            TableRow(
                rank=_value_at(self.ranks, index),
                hours=float(times[place]),
                observed=_value_at(self.observed, index),
                reliability=float(reliability[place]),
                unreliability=float(1 - reliability[place]),
                density=float(density[place]),
                hazard=float(hazard[place]),
                maintainability=_value_at(repaired, place),
                availability=_value_at(running, place),
                gap=_value_at(self.gaps, index),
                is_largest_gap=index == largest_index,
            )
            for place, index in enumerate(chosen)
        ]

    def spread_rows(self, most: int) -> list[TableRow]:
        """All the rows, or else so many, evenly spread by rank. The first, the last and the largest gap are kept."""
        if self.size <= most:
            return self.rows(range(self.size))
        indices = np.linspace(0, self.size - 1, most).round().astype(int)
        largest_index = self._largest_index
        if largest_index is not None and largest_index not in indices:
            between_the_ends = indices[1:-1]
            between_the_ends[np.abs(between_the_ends - largest_index).argmin()] = largest_index
        return self.rows(indices.tolist())

    def note_on_cut(self, most: int) -> str:
        """Empty if `spread_rows` leaves nothing out."""
        if self.size <= most:
            return ""
        text = _("Only %(shown)s of the %(count)s rows are shown, evenly spread. The largest gap is among them.")
        return text % {"shown": most, "count": self.size}

    @property
    def notes_on_rows(self) -> list[str]:
        notes = []
        if not self.has_failures:
            notes.append(_("There is no failure time to list, so the times are round ones and nothing is tested."))
        if self.zeros:
            notes.append(_("Failures at time zero, which have no row: %(count)s.") % {"count": self.zeros})
        if not np.array_equal(self.ranks, np.arange(1, len(self.ranks) + 1)):
            notes.append(_("Suspensions have no row, but they raise the ranks of later failures (Johnson's method)."))
        if len(self.observed) < len(self.ranks):
            notes.append(_("The last failure has no gap, because French practice does not plot an observed F of 1."))
        return notes

    @property
    def notes_on_columns(self) -> list[str]:
        notes = [
            _(
                "At an age of t operating hours, R is the share that survives, F the share that has failed, "
                "f the density of failures and λ the failure rate."
            )
        ]
        if self.has_maintainability:
            notes.append(_("For M, t is the length of a repair: M is the share of repairs that are done within t."))
        if self.has_availability:
            notes.append(
                _(
                    "For A, t is the time since it was known to run: A is the chance that it runs then, "
                    "from the MTBF and MTTR and not from the fit."
                )
            )
        return notes


def _value_at(values: Floats | Sequence[float], index: int) -> float | None:
    return float(values[index]) if index < len(values) else None


def _round_times(distribution: Distribution) -> Floats:
    """With the fewest digits that keep them apart."""
    ages = [float(age) for age in distribution.age(_ROUND_RELIABILITIES) if 0 < age < math.inf]
    for digits in _ROUND_DIGITS:
        times = {float(f"{age:.{digits}g}") for age in ages}
        if len(times) == len(ages):
            break
    return np.array(sorted(times))


def life_table(life: LifeAnalysis, figures: Figures | None) -> LifeTable | None:
    """None where there is no estimate, as with a trend or a fit that was set aside."""
    if life.estimate is None:
        return None
    distribution = life.estimate.distribution
    sample = life.sample

    # A mean position is rank / (n + 1).
    failure_times, mean_positions = sample.plotting_positions("mean")
    plotted_times, observed = sample.plotting_positions(life.options.positions)
    return LifeTable(
        distribution=distribution,
        times=failure_times if sample.failures else _round_times(distribution),
        ranks=np.round(mean_positions * (sample.size + 1), _RANK_DECIMALS),
        observed=observed,
        gaps=np.abs(1 - distribution.reliability(plotted_times) - observed),
        mttr=figures.mttr if figures else None,
        mtbf=figures.mtbf if figures else None,
        zeros=life.failures - sample.failures,
    )
