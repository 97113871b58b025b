"""The figures of one element, and of each of its failure modes."""

from collections import defaultdict
from collections.abc import Mapping
from dataclasses import dataclass, field, replace

from fmeca.domain.worksheet.structure import name_key
from reliability.domain.downtime.figures import ElementFigures, Figures
from reliability.domain.downtime.record import Record
from reliability.domain.downtime.tally import ObservedTime, Tally
from reliability.maths.downtime import ModeKey, Outage, outages_by_mode
from reliability.maths.stoppages import Stop, Stoppage
from reliability.models import Total


@dataclass
class ElementTally:
    """Whatever names a failure mode counts both for that mode and for the element as a whole."""

    record: Record
    whole: Tally
    modes: dict[ModeKey, Tally] = field(default_factory=lambda: defaultdict(Tally))
    #: Its failures that name no failure mode of the worksheet, and those that name none at all.
    unnamed: int = 0
    unexplained: int = 0
    #: The downtime of its totals.
    undated_hours: float = 0
    #: The first spelling of each failure mode that only the log has.
    _spellings: dict[str, str] = field(default_factory=dict)

    @classmethod
    def of(cls, record: Record, measured: Mapping[int, Outage]) -> "ElementTally":
        tally = cls(record, record.tally())
        span = record.period.span
        for stoppage, outage in zip(record.stoppages, record.outages, strict=True):
            stops_by_mode = tally._stops_by_mode(stoppage)
            if stops_by_mode:
                for mode, share in outages_by_mode(stops_by_mode, measured, span).items():
                    tally.modes[mode].add_outage(share)
            elif outage.is_counted:
                tally.unexplained += 1
            if outage.is_counted and not any(stop.mode_id for stop in stoppage.stops):
                tally.unnamed += 1
        return tally

    def _stops_by_mode(self, stoppage: Stoppage) -> dict[ModeKey, list[Stop]]:
        stops: dict[ModeKey, list[Stop]] = defaultdict(list)
        for stop in stoppage.stops:
            if stop.mode_id:
                stops[stop.mode_id].append(stop)
            elif stop.logged_mode:
                stops[self._spellings.setdefault(name_key(stop.logged_mode), stop.logged_mode)].append(stop)
        return stops

    def add_total(self, total: Total) -> None:
        self.whole.add_total(total)
        if total.failure_mode_id:
            self.modes[total.failure_mode_id].add_total(total)
        else:
            self.unexplained += total.failures
        if not total.other_period:
            self.undated_hours += total.hours
            if not total.failure_mode_id:
                self.unnamed += total.failures

    def add_lifetime(self, mode_id: int | None, hours: float, failed: bool, count: int) -> None:
        self.whole.add_lifetime(hours, failed, count)
        if mode_id:
            self.modes[mode_id].add_lifetime(hours, failed, count)

    def set_typed_mttr(self, mode_id: int | None, mttr: float) -> None:
        tally = self.modes[mode_id] if mode_id else self.whole
        tally.typed_mttr = mttr

    def _mode_figures(self, mode: Tally, time: ObservedTime | None) -> Figures:
        """It has the operating hours of its element. The listed lives that another mode ended are its suspensions."""
        if 0 < mode.listed_hours < self.whole.listed_hours:
            mode = replace(mode, listed_hours=self.whole.listed_hours, has_suspensions=True)
        return mode.figures(replace(time, down=mode.downtime, planned=0) if time else None)

    def _calendar_hours(self, time: ObservedTime | None, running_share: float) -> float | None:
        """For a list of times: calendar time = listed hours / units / the share of the calendar that it runs."""
        if self.whole.listed_hours:
            return self.whole.listed_hours / self.record.units / running_share
        return time.elapsed if time and time.operating else None

    def figures(self, running_share: float, most_logged_modes: int, totals_fit: bool) -> ElementFigures:
        """Of the failure modes that only the log has, those with the least downtime beyond that many go unnamed."""
        time = self.record.time(self.undated_hours, totals_fit)
        mode_ids = [mode for mode in self.modes if isinstance(mode, int)]
        names = [mode for mode in self.modes if isinstance(mode, str)]
        names.sort(key=lambda name: (self.modes[name].downtime, self.modes[name].failures), reverse=True)
        return ElementFigures(
            **vars(self.whole.figures(time)),
            unnamed=self.unnamed,
            unexplained=self.unexplained + sum(self.modes[name].failures for name in names[most_logged_modes:]),
            calendar_hours=self._calendar_hours(time, running_share),
            modes={mode_id: self._mode_figures(self.modes[mode_id], time) for mode_id in mode_ids},
            logged_modes={name: self._mode_figures(self.modes[name], time) for name in names[:most_logged_modes]},
        )
