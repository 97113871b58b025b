"""The columns of a log that hold dates or times of day, and what each one dates."""

from collections.abc import Sequence
from dataclasses import dataclass, replace
from enum import Enum, auto

from fmeca.tabular.cells import Value
from fmeca.tabular.dates import date_order
from fmeca.tabular.vocabulary import STRONG
from reliability.domain.imports.columns import Column
from reliability.domain.imports.topics import Topics
from reliability.domain.imports.values import VOCABULARY, Moment, read_moment, says_open, time_of_day


class Source(Enum):
    FAULT = auto()
    #: The heading says only "Start" or "Date".
    PLAIN = auto()
    WORK = auto()
    REPORT = auto()
    CREATION = auto()
    CLOSING = auto()
    SCHEDULE = auto()


#: The first that a heading speaks of is what it dates.
_SOURCE_TOPICS = {
    Source.SCHEDULE: ("schedule",),
    Source.CLOSING: ("closing",),
    Source.FAULT: ("fault", "stop"),
    Source.REPORT: ("report",),
    Source.CREATION: ("created",),
    Source.WORK: ("actual", "repair", "work", "order"),
}
_DATING_TOPICS = ("start", "end", "closing", "date", "time", "fault", "stop", "report", "created")
#: "1:30" under one of these is a length of time.
_LENGTH_TOPICS = ("span", "life", "total", "loss", "waiting", "rate")


@dataclass(frozen=True, eq=False)
class DatedColumn:
    column: Column
    #: "start" or "end". Empty if the heading says neither.
    side: str
    source: Source

    @property
    def is_clear(self) -> bool:
        """Whether the whole heading is understood."""
        fits = VOCABULARY.meanings(self.column.full_heading)
        return self.column.topics.are_complete or any(fits.get(name, 0) >= STRONG for name in ("start", "end", "date"))

    @property
    def is_stand_in(self) -> bool:
        """Whether it can date a row, but not be the start from which a downtime is counted."""
        return self.source == Source.SCHEDULE or (self.side == "end" and not self.column.chosen)

    @property
    def is_always_midnight(self) -> bool:
        """As SAP writes a time that nobody entered."""
        return not any(time_of_day(value) for value in self.column.filled)

    @property
    def has_times(self) -> bool:
        return any(moment.timed for moment in self.moments() if moment)

    def moments(self) -> list[Moment | None]:
        """One for each row of the sample."""
        order = date_order(self.column.filled) or "dmy"
        return [read_moment(value, None, order) for value in self.column.values]

    def differs_from(self, other: "DatedColumn") -> bool:
        pairs = zip(self.moments(), other.moments(), strict=True)
        return any(own.at.date() != theirs.at.date() for own, theirs in pairs if own and theirs)


def _side(topics: Topics) -> str:
    if topics.has("end", "closing"):
        return "end"
    return "start" if topics.has("start") else ""


def _dated(column: Column) -> DatedColumn | None:
    """None if its heading does not date a stop or its work."""
    topics = column.topics
    fits = VOCABULARY.meanings(column.full_heading)
    listed = next((name for name in ("start", "end", "date") if fits.get(name, 0) >= STRONG), None)
    if topics.has("other_date", "register") or not (listed or topics.has(*_DATING_TOPICS)):
        return None

    side = _side(topics)
    if listed in ("start", "end") and not topics.are_complete:
        side = side or listed
    source = next((source for source, names in _SOURCE_TOPICS.items() if topics.has(*names)), Source.PLAIN)
    return DatedColumn(column, side, source)


def _is_clock(dated: DatedColumn) -> bool:
    column = dated.column
    if column.holds_joined_times and not dated.side:
        return False
    if column.topics.has(*_LENGTH_TOPICS) and not (dated.side and column.topics.has("stop")):
        return False
    if VOCABULARY.meanings(column.full_heading).get("repair", 0) >= STRONG:  # "Time to repair" is no end.
        return False
    if dated.side or column.topics.has("halt", "stop"):
        return True
    if column.topics.has("repair", "work"):
        return False
    # "Time" over 1200 and 1530 may be a list of lives.
    return not column.holds_numbers or VOCABULARY.meanings(column.full_heading).get("start", 0) >= STRONG


def _sort_key(value: Value | None, order: str) -> float | None:
    if moment := read_moment(value, None, order):
        return moment.at.toordinal() * 86400 + moment.at.hour * 3600 + moment.at.minute * 60
    since_midnight = time_of_day(value)
    return None if since_midnight is None else since_midnight.total_seconds()


def _paired(first: Column, second: Column) -> list[tuple[float, float]]:
    order = date_order([*first.filled, *second.filled]) or "dmy"
    pairs = zip(first.values, second.values, strict=True)
    keys = [(_sort_key(one, order), _sort_key(other, order)) for one, other in pairs]
    return [(one, other) for one, other in keys if one is not None and other is not None]


def mostly_follows(later: Column, earlier: Column) -> bool:
    pairs = _paired(earlier, later)
    return sum(second >= first for first, second in pairs) > len(pairs) / 2


def _comes_shortly_before(halt: Column, restart: Column) -> bool:
    """So is a time of day told from a length: 08:00 is nearer to 08:30 than to midnight, and 0:30 is not."""
    pairs = _paired(halt, restart)
    return sum(0 <= second - first < first for first, second in pairs) > len(pairs) / 2


def _with_halts_placed(dated: list[DatedColumn], are_clocks: bool) -> list[DatedColumn]:
    """Beside "Start", "Stop" is the end of the stop, or else its start, and "Start" is when the machine ran again.

    Times under such a heading that are neither say how long the stop lasted, and are left out here.
    """
    halt_topics = ("halt", "stop") if are_clocks else ("halt",)
    halts = [each for each in dated if not each.side and each.column.topics.has(*halt_topics)]
    others = [each for each in dated if each not in halts]
    start = next((each for each in others if each.side == "start" and each.source == Source.PLAIN), None)
    end = next((each for each in others if each.side == "end" and each.source != Source.SCHEDULE), None)
    has_start = any(each.side == "start" and each.source in (Source.FAULT, Source.PLAIN) for each in others)

    for halt in halts:
        if start and not end and halt.column.topics.has("halt") and mostly_follows(halt.column, start.column):
            return [*others, replace(halt, side="end", source=Source.PLAIN)]
        if start and not end and _comes_shortly_before(halt.column, start.column):
            others.remove(start)
            return [*others, replace(halt, side="start"), replace(start, side="end")]
        if end and not has_start and _comes_shortly_before(halt.column, end.column):
            return [*others, replace(halt, side="start")]
    return others if are_clocks else dated


def dated_columns(columns: Sequence[Column]) -> tuple[list[DatedColumn], list[DatedColumn]]:
    """Those with dates, and those with only times of day. An end that is blank or open throughout counts as dates."""
    dates, clocks = [], []
    for dated in filter(None, map(_dated, columns)):
        column = dated.column
        ended = replace(column, values=[value for value in column.filled if not says_open(value)])
        if ended.holds_dates:
            dates.append(dated)
        elif ended.holds_times_of_day and _is_clock(dated):
            clocks.append(dated)
        elif not ended.filled and dated.side == "end" and dated.is_clear and not column.topics.has("person"):
            dates.append(dated)
    return _with_halts_placed(dates, are_clocks=False), _with_halts_placed(clocks, are_clocks=True)
