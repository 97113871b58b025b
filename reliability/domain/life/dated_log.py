"""One element's dated stops, and what is assumed of them."""

from collections import Counter
from collections.abc import Sequence
from dataclasses import dataclass, replace
from functools import cached_property

from reliability.maths.lives import History, ModeKey, Observation, Rules, history_of, mode_of, planned_work_on
from reliability.maths.stoppages import Stop, stoppages_of
from reliability.maths.trend import Trend, trend_of


@dataclass(frozen=True)
class DatedLog:
    """One element's stops, with what the team has said of it. None is "not said"."""

    stops: Sequence[Stop]
    observation: Observation
    quantity_is_said: bool = False
    #: Whether someone has said that no unit is missing from that quantity, which the log may have given.
    quantity_is_confirmed: bool = False
    planned_work_renews: bool | None = None
    repair_renews_element: bool | None = None
    renewals_cover_all_units: bool | None = None
    #: The rows whose failure mode is hidden, or whose description says that a test found it.
    found_rows: frozenset[int] = frozenset()

    @cached_property
    def failures_by_mode(self) -> Counter[ModeKey | None]:
        """None counts the failures that name no mode."""
        first, __ = self.observation.span
        counts: Counter[ModeKey | None] = Counter()
        for stoppage in stoppages_of(self.stops, self.observation.quantity):
            if stoppage.start >= first:
                modes = dict.fromkeys(mode_of(stop) for stop in stoppage.stops)
                counts.update(mode for mode in modes if mode or len(modes) == 1)
        return counts

    @property
    def modes(self) -> list[ModeKey]:
        """Those that have failed, the most frequent first."""
        return [mode for mode, __ in self.failures_by_mode.most_common() if mode]

    def fails_otherwise(self, mode: ModeKey) -> bool:
        return any(other != mode for other in self.failures_by_mode)

    def is_mostly_found(self, mode: ModeKey | None) -> bool:
        """Whether over half of the failures are said to have been found by a test."""
        failures = [stop for stop in self.stops if not stop.planned and mode in (None, mode_of(stop))]
        return 2 * sum(stop.row in self.found_rows for stop in failures) > len(failures)

    def unsaid_work(self, mode: ModeKey | None) -> list[Stop]:
        """The planned work that does not itself say whether it renews."""
        return [stop for stop in planned_work_on(self.stops, mode) if stop.renews is None]

    def servicing(self, mode: ModeKey | None) -> list[Stop]:
        """The planned work that is known to renew nothing, such as inspections and tests."""
        may_renew = Rules(planned_work_renews=self.planned_work_renews is not False)
        return [stop for stop in planned_work_on(self.stops, mode) if not may_renew.is_renewal(stop)]

    def unplaced_renewals(self, rules: Rules) -> list[Stop]:
        """The planned renewals that do not say which of several units they renewed."""
        if self.observation.quantity == 1:
            return []
        return [stop for stop in planned_work_on(self.stops, rules.mode) if not stop.unit and rules.is_renewal(stop)]

    def rules(self, mode: ModeKey | None) -> Rules:
        return Rules(mode, bool(self.planned_work_renews), bool(self.repair_renews_element))

    def history(self, rules: Rules) -> History:
        return history_of(self.stops, self.observation, rules)

    def trend(self, mode: ModeKey | None) -> Trend | None:
        """Planned work that nobody has explained gets the benefit of the doubt: it may be why the failures changed."""
        may_renew = self.planned_work_renews is not False
        return trend_of(self.history(replace(self.rules(mode), planned_work_renews=may_renew)))
