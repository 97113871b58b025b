"""From the sums of a system, a month, an element or a failure mode to its figures."""

from dataclasses import dataclass

from reliability.domain.downtime.figures import Figures
from reliability.maths.availability import Availability
from reliability.maths.bounds import mtbf_bounds
from reliability.maths.downtime import Outage
from reliability.models import Total

_DECIMALS = 6


@dataclass(frozen=True)
class ObservedTime:
    """The time over which something was observed, and what became of it."""

    units: int
    #: These two are of one unit. The rest are summed over the units.
    elapsed: float
    scheduled: float
    #: None if the downtime is longer than the scheduled time, as totals for another period can be.
    operating: float | None
    #: Failures and planned work together.
    down: float
    planned: float

    @classmethod
    def of(
        cls, *, units: int, elapsed: float, scheduled: float, operating_share: float, down: float, planned: float
    ) -> "ObservedTime":
        """operating time = (units × scheduled time − downtime) × operating share"""
        up = round(units * scheduled - down, _DECIMALS)
        operating = up * operating_share if scheduled and up >= 0 else None
        return cls(units, elapsed, scheduled, operating, down, planned)


@dataclass
class Tally:
    failures: int = 0
    #: How many of the failures are of unknown length.
    unknown_length: int = 0
    downtime: float = 0
    elapsed: float = 0
    cost: float = 0
    repair_hours: float = 0
    waiting_hours: float = 0
    #: From totals that are for another period.
    other_failures: int = 0
    other_hours: float = 0
    other_cost: float = 0
    #: From a list of times.
    listed_hours: float = 0
    listed_failures: int = 0
    has_suspensions: bool = False
    #: From the repairs that the team typed into a life study.
    typed_mttr: float | None = None

    def add_outage(self, outage: Outage) -> None:
        if outage.is_counted:
            self.failures += 1
            if not outage.length_known:
                self.unknown_length += 1
        self.downtime += outage.hours
        self.elapsed += outage.elapsed
        self.cost += outage.cost
        self.repair_hours += outage.repair
        self.waiting_hours += outage.waiting

    def add_total(self, total: Total) -> None:
        if total.other_period:
            self.other_failures += total.failures
            self.other_hours += total.hours
            self.other_cost += total.cost
            return
        self.failures += total.failures
        self.downtime += total.hours
        self.elapsed += total.hours
        self.cost += total.cost
        self.repair_hours += total.hours

    def add_lifetime(self, hours: float, failed: bool, count: int) -> None:
        self.listed_hours += hours * count
        if failed:
            self.listed_failures += count
        elif count:
            self.has_suspensions = True

    def _mean(self, hours: float) -> float | None:
        """Over the failures whose length is known."""
        count = self.failures - self.unknown_length
        return round(hours, _DECIMALS) / count if count else None

    def _availabilities(
        self, time: ObservedTime | None, means: Availability | None
    ) -> tuple[float | None, float | None]:
        """The inherent one and the operational one.

        inherent = MTBF / (MTBF + MTTR), or with no MTBF, operating time / (operating time + repair time)
        operational = operating time / (operating time + downtime), which with shifts is up time / scheduled time

        A list of times has no period, so both then come from the means.
        """
        inherent = means.inherent if means else None
        if self.listed_hours or time is None or time.operating is None:
            return inherent, means.operational if means else None

        if inherent is None and self.repair_hours:
            inherent = time.operating / (time.operating + self.repair_hours)
        has_a_known_length = time.down > 0 or self.failures > self.unknown_length
        if not has_a_known_length or not time.operating + time.down:
            return inherent, None
        return inherent, time.operating / (time.operating + time.down)

    def figures(self, time: ObservedTime | None) -> Figures:
        """A list of times, where there is one, takes the place of the operating hours and failures in the MTBF.

        MTBF = MUT = operating hours / failures
        MTTR = repair hours / failures of known length, unless it was typed in
        logistic delay = waiting hours / failures of known length
        MDT = downtime / failures of known length
        """
        operating_hours = time.operating if time else None
        mtbf_failures = self.failures
        ends_on_failure = False
        if self.listed_hours:
            operating_hours = self.listed_hours
            mtbf_failures = self.listed_failures
            ends_on_failure = not self.has_suspensions

        mtbf = operating_hours / mtbf_failures if operating_hours and mtbf_failures else None
        mttr = self.typed_mttr or self._mean(self.repair_hours) or None
        logistic = self._mean(self.waiting_hours) or 0
        means = Availability(mtbf, mttr, logistic) if mtbf and mttr else None
        inherent, operational = self._availabilities(time, means)
        return Figures(
            failures=self.failures,
            hours=round(self.downtime, _DECIMALS),
            cost=round(self.cost, _DECIMALS),
            operating_hours=operating_hours or None,
            listed_failures=self.listed_failures if self.listed_hours else None,
            mtbf=mtbf,
            mtbf_bounds=mtbf_bounds(operating_hours, mtbf_failures, ends_on_failure) if operating_hours else None,
            mttr=mttr,
            logistic=logistic,
            mdt=self._mean(self.downtime),
            inherent_availability=inherent,
            operational_availability=operational,
            units=time.units if time else 1,
            observed_hours=round(time.elapsed, _DECIMALS) if time else None,
            scheduled_hours=round(time.scheduled, _DECIMALS) if time else None,
            elapsed_hours=round(self.elapsed, _DECIMALS),
            planned_hours=round(time.planned, _DECIMALS) if time else 0,
            unknown_length=self.unknown_length,
            other_period_failures=self.other_failures,
            other_period_hours=round(self.other_hours, _DECIMALS),
            other_period_cost=round(self.other_cost, _DECIMALS),
        )
