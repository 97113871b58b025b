"""What the dated stops say of an element, or of several elements that count as one system."""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass, replace
from datetime import timedelta

import numpy as np

from reliability.domain.downtime.figures import MonthFigures
from reliability.domain.downtime.tally import ObservedTime, Tally
from reliability.domain.period import Period
from reliability.domain.plant_time import from_epoch_hours, to_epoch_hours
from reliability.maths.downtime import Downtime, Outage, outages_of
from reliability.maths.schedule import Span
from reliability.maths.stoppages import Stop, Stoppage, stoppages_of
from reliability.maths.trend import Direction, find_trend

#: Only the latest are kept.
_MAX_MONTHS = 120


@dataclass(frozen=True)
class Record:
    period: Period
    #: From when it was observed: the period's start, or an element's date in service.
    start: float
    units: int
    stoppages: list[Stoppage]
    #: One for each stoppage.
    outages: list[Outage]
    #: The downtime that is put down to its failures.
    lost: Downtime
    #: The time that it was down for a failure, and that it was down for any reason.
    failed: Downtime
    down: Downtime

    @classmethod
    def of(
        cls,
        stops: Sequence[Stop],
        measured: Mapping[int, Outage],
        period: Period,
        *,
        units: int = 1,
        start: float | None = None,
        is_system: bool = False,
    ) -> "Record":
        """A system loses the time that any of its stops lasts. An element loses the sum of its stoppages."""
        span = period.span
        failures = [stop for stop in stops if not stop.planned]
        failed = Downtime.of(failures, units, period.schedule, span)
        down = failed if len(failures) == len(stops) else Downtime.of(stops, units, period.schedule, span)
        stoppages = stoppages_of(failures, units)
        outages = outages_of(stoppages, measured, span)
        lost = failed if is_system else Downtime.summing(outages)
        return cls(period, span[0] if start is None else start, units, stoppages, outages, lost, failed, down)

    def tally(self) -> Tally:
        tally = Tally()
        for outage in self.outages:
            tally.add_outage(outage)
        tally.downtime = self.lost.hours
        tally.elapsed = self.lost.elapsed
        return tally

    def _time_within(self, span: Span, undated_hours: float = 0) -> ObservedTime:
        first, last = self.period.schedule.clock(span).tolist()
        down = self.down.hours_between(first, last)
        return ObservedTime.of(
            units=self.units,
            elapsed=span[1] - span[0],
            scheduled=last - first,
            operating_share=self.period.operating_share,
            down=down + undated_hours,
            planned=down - self.failed.hours_between(first, last),
        )

    def time(self, undated_hours: float, totals_fit: bool) -> ObservedTime | None:
        """`undated_hours` is the downtime of totals. None if the period has no length.

        Totals that do not fit in the period are for a longer one, so they leave the operating time unknown.
        """
        if not self.period.hours:
            return None
        time = self._time_within((self.start, self.period.span[1]), undated_hours)
        return replace(time, operating=None) if undated_hours and not totals_fit else time

    def trend_shape(self) -> float | None:
        """The Crow-AMSAA shape of a system's failures over its running hours. None unless they have a trend."""
        began = np.sort([outage.start for outage in self.outages if outage.is_counted])
        trend = find_trend(*self.down.running_hours_at(began, self.period.schedule.hours))
        if trend is None or trend.direction == Direction.NONE:
            return None
        return trend.shape

    def _month_spans(self) -> dict[str, Span]:
        """The part of each month that was observed, oldest first."""
        spans: dict[str, Span] = {}
        end = self.period.span[1]
        while end > self.start and len(spans) < _MAX_MONTHS:
            first_moment = (from_epoch_hours(end) - timedelta(seconds=1)).replace(day=1, hour=0, minute=0, second=0)
            start = to_epoch_hours(first_moment)
            spans[f"{first_moment.year}-{first_moment.month:02}"] = (max(start, self.start), end)
            end = start
        return dict(reversed(spans.items()))

    def months(self) -> list[MonthFigures]:
        """A failure counts in the month where it starts. Its hours, and its share of repair, count where they fall."""
        outages = Downtime.summing(self.outages)
        began = np.array([outage.began for outage in self.outages])
        is_unknown = np.array([not outage.length_known for outage in self.outages], bool)
        repair_shares = np.array([outage.repair / outage.hours if outage.hours else 0 for outage in self.outages])

        months = []
        for name, (start, end) in self._month_spans().items():
            # A stop of no length may be the very end of the period.
            is_within = (began >= start) & ((began < end) | (end == self.period.span[1]))
            first, last = self.period.schedule.clock([start, end]).tolist()
            tally = Tally(
                failures=int(is_within.sum()),
                unknown_length=int((is_within & is_unknown).sum()),
                downtime=self.lost.hours_between(first, last),
                repair_hours=float((outages.each_between(first, last) * repair_shares).sum()),
            )
            months.append(MonthFigures.of(name, tally.figures(self._time_within((start, end)))))
        return months
