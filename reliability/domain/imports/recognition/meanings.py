"""Gives a table's columns their meanings, and says which kind of log they make."""

from collections.abc import Sequence
from dataclasses import dataclass

from fmeca.tabular.assignment import assign_meanings
from fmeca.tabular.cells import number_of
from fmeca.tabular.questions import Confidence
from reliability.domain.imports.columns import REPEATABLE, Column, column_meaning, is_used_in
from reliability.domain.imports.recognition.choices import take_clocks_as_meant
from reliability.domain.imports.recognition.claims import claims_of
from reliability.domain.imports.recognition.costs import settle_costs
from reliability.domain.imports.recognition.doubts import Doubt
from reliability.domain.imports.recognition.downtime import find_bare_unit, gather_downtime_parts, settle_downtime
from reliability.domain.imports.recognition.lifetimes import recognise_as_lifetimes
from reliability.domain.imports.recognition.moments import MomentFinder
from reliability.domain.imports.recognition.names import settle_element, settle_names
from reliability.domain.imports.recognition.other_tables import doubt_of_kind
from reliability.domain.imports.recognition.positions import recognise_positions_and_renewals

#: A guess at one of these changes no figure, so the table in the preview is enough to show it.
_HARMLESS = ("description", "crew", "subset", "location", "failure_mode", "reason", "work_type", "work_status")


@dataclass(frozen=True)
class Recognition:
    #: "events", "totals" or "lifetimes". None if the columns make no log.
    kind: str | None
    doubts: Sequence[Doubt] = ()
    #: It looks like readings, a register or a list of parts. One of the doubts asks.
    may_be_no_log: bool = False


def _kind_of_log(columns: Sequence[Column]) -> str | None:
    present = {column.meaning for column in columns}
    if "start" in present:
        return "events"
    if {"element", "duration"} <= present:
        return "totals"
    if "lifetime" in present:
        return "lifetimes"
    if {"element", "count"} <= present:
        return "totals"
    return None


def _settle_kind(columns: Sequence[Column], prefer_lifetimes: bool) -> str | None:
    if prefer_lifetimes or _kind_of_log(columns) in (None, "lifetimes"):
        recognise_as_lifetimes(columns)
    if prefer_lifetimes and column_meaning(columns, "lifetime"):
        return "lifetimes"
    return _kind_of_log(columns)


def _take_status_as_that_of_work(columns: Sequence[Column]) -> None:
    status = column_meaning(columns, "status")
    if status and status.topics.has("status") and not column_meaning(columns, "work_status"):
        status.meaning = "work_status"


def _settle_dated_count(columns: Sequence[Column]) -> None:
    """A dated row is one stop, so 0 and 1 under "Failure" say which rows are failures."""
    count = column_meaning(columns, "count")
    if count is None or count.chosen:
        return
    marks_failures = count.topics.has("fault") and {number_of(value) for value in count.filled} == {0, 1}
    if marks_failures and not column_meaning(columns, "breakdown"):
        count.settle("breakdown")
    elif count.confidence != Confidence.SURE:
        count.settle("ignore")


def _leave_out_unused(columns: Sequence[Column], kind: str) -> None:
    for column in columns:
        if not column.chosen and not is_used_in(column.meaning, kind):
            column.settle("ignore")


def _drop_needless_doubts(columns: Sequence[Column]) -> None:
    for column in columns:
        if column.meaning == "ignore":
            column.settle("ignore")
        elif column.meaning in _HARMLESS:
            column.confidence = Confidence.SURE


def _drop_all_doubts(columns: Sequence[Column]) -> None:
    """They can wait until the table is known to be a log."""
    for column in columns:
        column.settle(column.meaning)


def recognise(columns: Sequence[Column], prefer_lifetimes: bool) -> Recognition:
    """What someone has chosen stays. Dates come first, since a column that holds them can be nothing else."""
    take_clocks_as_meant(columns)
    moments = MomentFinder(columns)
    moments.assign()
    gather_downtime_parts(columns)

    claims = [claim for column in columns if column.is_free for claim in claims_of(column)]
    assign_meanings(columns, claims, may_repeat=lambda claim: claim.meaning in REPEATABLE)
    doubts = settle_element(columns)
    find_bare_unit(columns)
    kind = _settle_kind(columns, prefer_lifetimes)
    if kind is None:
        _drop_all_doubts(columns)
        return Recognition(None)

    if kind != "lifetimes":
        _take_status_as_that_of_work(columns)
    _leave_out_unused(columns, kind)
    if kind == "events":
        recognise_positions_and_renewals(columns)
        _settle_dated_count(columns)
    if kind != "lifetimes":
        settle_names(columns)
        settle_costs(columns)
        doubts += settle_downtime(columns)
    if kind == "events":
        doubts += moments.doubts()
    _leave_out_unused(columns, kind)
    _drop_needless_doubts(columns)

    doubts = [doubt for doubt in doubts if doubt.still_holds]
    kind_doubt = doubt_of_kind(columns, kind)
    if kind_doubt is None:
        return Recognition(kind, doubts)
    if kind_doubt.confidence == Confidence.UNKNOWN:
        _drop_all_doubts(columns)
        doubts = []
    return Recognition(kind, [kind_doubt, *doubts], may_be_no_log=True)
