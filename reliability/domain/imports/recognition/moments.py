"""Which of a log's dates and times of day are the start and the end of its stops."""

from collections.abc import Sequence

from django.utils.translation import gettext as _

from fmeca.tabular.column_questions import column_label
from reliability.domain.imports.columns import Column, column_meaning, meanings
from reliability.domain.imports.recognition.dated_columns import DatedColumn, Source, dated_columns, mostly_follows
from reliability.domain.imports.recognition.doubts import Choice, Doubt

#: How well a date stands for the start of a stop, by what it dates and by its side.
_START_RANKS = {
    (Source.FAULT, "start"): 100,
    (Source.PLAIN, "start"): 90,
    (Source.FAULT, ""): 85,
    (Source.WORK, "start"): 80,
    (Source.REPORT, "start"): 75,
    (Source.PLAIN, ""): 70,
    (Source.REPORT, ""): 65,
    (Source.WORK, ""): 60,
    (Source.CREATION, ""): 55,
    (Source.SCHEDULE, "start"): 30,
    (Source.SCHEDULE, ""): 28,
}
#: Any other date, such as an end, dates a row only where nothing else does.
_LAST_RESORT = 26
_END_RANKS = {Source.FAULT: 100, Source.PLAIN: 90, Source.WORK: 80}
_SAME_SOURCE = 25
#: A word that is not known may make it the date of anything: "Campaign start".
_UNKNOWN_WORDS = 22


def _start_rank(date: DatedColumn) -> int:
    rank = _START_RANKS.get((date.source, date.side), _LAST_RESORT)
    return rank if date.is_clear else rank - _UNKNOWN_WORDS


def _end_rank(date: DatedColumn, start: DatedColumn) -> int:
    rank = _END_RANKS[date.source]
    if date.source == start.source:
        rank += _SAME_SOURCE
    return rank if date.is_clear else rank - _UNKNOWN_WORDS


def _best(ranks: dict[DatedColumn, int]) -> DatedColumn | None:
    """Of equals, one with times of day comes first. An equal that has other days is its rival."""
    best = max(ranks, key=lambda date: (ranks[date], date.has_times), default=None)
    if best and best.side and best.source != Source.SCHEDULE and not best.column.chosen:
        equals = [date for date in ranks if ranks[date] == ranks[best] and date is not best]
        best.column.rivals = [date.column for date in equals if not date.column.chosen and date.differs_from(best)]
    return best


class MomentFinder:
    def __init__(self, columns: Sequence[Column]) -> None:
        self._columns = columns
        self._dates, self._clocks = dated_columns(columns)
        self._start: DatedColumn | None = None
        self._end: DatedColumn | None = None

    def assign(self) -> None:
        """Gives the meanings of dates and times that nobody has chosen."""
        start = self._chosen("start") or self._find_start()
        if start is None:
            return
        start.column.meaning = "start"
        end = self._chosen("end") or self._find_end(start)
        if end:
            end.column.meaning = "end"

        self._assign_clock("start_time", self._clocks_beside(start, "start"), start)
        if end:
            self._assign_clock("end_time", self._clocks_beside(end, "end"), end)
        elif not start.is_stand_in:
            self._assign_clock("end_time", self._end_clocks_with_no_date(), start)
        self._assign_other_dates(start)
        self._start, self._end = start, end

    def _chosen(self, meaning: str) -> DatedColumn | None:
        column = column_meaning(self._columns, meaning)
        if column is None:
            return None
        return next((date for date in self._dates if date.column is column), DatedColumn(column, meaning, Source.PLAIN))

    def _free_dates(self) -> list[DatedColumn]:
        return [date for date in self._dates if date.column.is_free and date.column.filled]

    def _find_start(self) -> DatedColumn | None:
        ranks = {date: _start_rank(date) for date in self._free_dates()}
        chosen_date = self._chosen("date") or self._chosen("scheduled")
        if chosen_date and max(ranks.values(), default=0) <= _START_RANKS[Source.PLAIN, ""]:
            return chosen_date
        return _best(ranks)

    def _find_end(self, start: DatedColumn) -> DatedColumn | None:
        """Someone who leaves out the best end wants none, and not the next best."""
        if start.is_stand_in:
            return None
        ends = [date for date in self._dates if date.side == "end" and date.source in _END_RANKS]
        ends = [date for date in ends if date.column.meaning == "ignore"]
        filled = [date for date in ends if date.column.filled]
        end = _best({date: _end_rank(date, start) for date in filled or ends})
        if end is None or end.column.chosen or self._only_dates_an_order(start, end):
            return None
        return end

    def _only_dates_an_order(self, start: DatedColumn, end: DatedColumn) -> bool:
        """The days on which an order was raised, begun and finished do not say for how long anything stood still."""
        if end.source == Source.FAULT or end.has_times or self._clocks_beside(end, "end"):
            return False
        if start.source in (Source.CREATION, Source.REPORT):
            return any(column.topics.has("order") for column in self._columns)
        return end.column.topics.has("actual") and self._has_sap_orders()

    def _clocks_beside(self, date: DatedColumn, side: str) -> list[DatedColumn]:
        """The times of day that may go with this date, and are not those of another."""
        other_sources = {other.source for other in self._dates if other.side == date.side} - {date.source}
        clocks = []
        for clock in self._clocks:
            is_next = clock.column.index == date.column.index + 1
            may_lack_side = is_next or (side == "start" and not date.has_times)
            fits_side = clock.side == side if clock.side else may_lack_side
            is_general = Source.PLAIN in (clock.source, date.source) or not date.side
            suits_side = clock.source in _END_RANKS or (side == "start" and clock.source == Source.REPORT)
            may_be_shared = is_general and suits_side and clock.source not in other_sources
            if fits_side and (clock.source == date.source or may_be_shared):
                clocks.append(clock)
        return clocks

    def _end_clocks_with_no_date(self) -> list[DatedColumn]:
        dated_sources = {date.source for date in self._dates if date.side == "end"}
        clocks = [clock for clock in self._clocks if clock.side == "end" and not clock.is_always_midnight]
        return [clock for clock in clocks if clock.source in _END_RANKS and clock.source not in dated_sources]

    def _assign_clock(self, meaning: str, clocks: Sequence[DatedColumn], date: DatedColumn) -> None:
        def suitability(clock: DatedColumn) -> tuple[bool, bool, bool, int, float]:
            dates_the_same = clock.source == date.source != Source.PLAIN
            distance = abs(clock.column.index - date.column.index - 0.5)
            return dates_the_same, bool(clock.side), clock.is_clear, _END_RANKS.get(clock.source, 0), -distance

        free = [clock for clock in clocks if clock.column.is_free]
        if free and not column_meaning(self._columns, meaning):
            max(free, key=suitability).column.meaning = meaning

    def _assign_other_dates(self, start: DatedColumn) -> None:
        """They date the rows that have no start."""
        others = sorted((date for date in self._free_dates() if date.side != "end"), key=_start_rank, reverse=True)
        others = [date for date in others if date.column not in start.column.rivals]
        reported = [date for date in others if not date.side and date.is_clear and date.source != Source.SCHEDULE]
        reported = [date for date in reported if not date.column.topics.has("id")]  # SAP's "Reference date" moves
        scheduled = [date for date in others if date.source == Source.SCHEDULE]
        has_gaps = start.column.has_gaps
        if reported and not column_meaning(self._columns, "date") and (has_gaps or reported[0].source != Source.WORK):
            reported[0].column.meaning = "date"
        if scheduled and has_gaps and not column_meaning(self._columns, "scheduled"):
            scheduled[0].column.meaning = "scheduled"

    def doubts(self) -> list[Doubt]:
        """To be asked for once the other columns have their meanings."""
        start, end = self._start, self._end
        assert start
        doubts = []
        if not start.column.chosen and not start.column.rivals and (start.is_stand_in or not start.is_clear):
            doubts.append(_doubtful_start(start, has_end=end is not None))

        has_length = any(column.meaning in ("duration", "repair") for column in self._columns)
        if end and not end.column.chosen and not end.column.rivals and not has_length:
            if self._spans_paperwork(start, end):
                doubts.append(_doubtful_span(start.column, end.column))
        elif not end and not has_length and not column_meaning(self._columns, "end_time"):
            doubts += [_unused_end(date.column) for date in self._possible_ends(start)[:1]]
        return doubts

    def _has_sap_orders(self) -> bool:
        return any(column.is_called("sap_numbers") and column.topics.has("order") for column in self._columns)

    def _spans_paperwork(self, start: DatedColumn, end: DatedColumn) -> bool:
        if end.source == Source.WORK and self._has_sap_orders():
            return True
        return start.source in (Source.REPORT, Source.CREATION) or not end.is_clear

    def _possible_ends(self, start: DatedColumn) -> list[DatedColumn]:
        """The likeliest comes first. One such as "Date out" is known only by its coming after the start."""
        dates = self._free_dates()
        named = sorted((date for date in dates if date.side == "end"), key=lambda date: date.source == Source.SCHEDULE)
        unclear = [date for date in dates if not date.side and not date.is_clear]
        return named + [date for date in unclear if mostly_follows(date.column, start.column)]


def _doubtful_start(start: DatedColumn, has_end: bool) -> Doubt:
    if start.source == Source.SCHEDULE and not has_end:
        text = _("%(column)s is a schedule, not a stop. It dates the rows, but gives no downtime.")
    else:
        text = _("%(column)s dates the rows, though its heading does not say that a stop began then.")
    choices = [Choice(meanings()[meaning], start.column, meaning) for meaning in ("start", "ignore")]
    return Doubt(text % {"column": column_label(start.column)}, choices)


def _doubtful_span(start: Column, end: Column) -> Doubt:
    text = _("Each stop was taken to last from %(start)s to %(end)s.")
    choices = [Choice(_("Use it as the end"), end, "end"), Choice(_("Leave out"), end, "ignore")]
    return Doubt(text % {"start": column_label(start), "end": column_label(end)}, choices)


def _unused_end(end: Column) -> Doubt:
    text = _("%(column)s may not be when the stops ended, so it gives no downtime.")
    choices = [Choice(_("Leave out"), end, "ignore"), Choice(_("Use it as the end"), end, "end")]
    return Doubt(text % {"column": column_label(end)}, choices)
