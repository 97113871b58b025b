"""The charts of an element's dated stops: each unit's lives, and the count of its failures."""

from collections.abc import Sequence
from dataclasses import dataclass
from typing import Any

import numpy as np
from django.utils.translation import gettext as _

from fmeca.core.formatting import format_significant
from fmeca.web.charts import ACCENT, INK, MUTED, axis, figure_json, label
from reliability.domain.life import wording
from reliability.domain.life.results import LifeAnalysis
from reliability.domain.plant_time import from_epoch_hours
from reliability.maths.distributions import Floats
from reliability.maths.lives import Ending, History, Life
from reliability.web.curves import TitledChart, line_trace

#: Only the latest lives of the first units are drawn.
_MAX_LANES = 24
_MAX_LIVES = 1500
_MAX_POINTS = 1000
_BAR_WIDTH = 9
_SYMBOLS = {Ending.FAILURE: "x", Ending.RENEWAL: "diamond-open", Ending.OTHER_REPAIR: "circle-open"}
#: Failures and renewals are marked above and below the bar, so that they hide neither it nor each other.
_MARK_OFFSET = 0.22


@dataclass(frozen=True)
class Timeline:
    figure: str
    #: The chart's CSS class, by the number of its lanes.
    size: str
    is_cut: bool


def _moment(hours: float) -> str:
    return f"{from_epoch_hours(hours):%Y-%m-%d %H:%M}"


def _bars(lives: Sequence[Life], lanes: dict[str, int], name: str, line: dict[str, object]) -> dict[str, Any]:
    """One line for them all, which a None breaks between two lives."""
    x: list[str | None] = []
    y: list[int | None] = []
    for life in lives:
        x += [_moment(life.start), _moment(life.end), None]
        y += [lanes[life.unit], lanes[life.unit], None]
    return {"x": x, "y": y, "mode": "lines", "name": name, "line": line, "hoverinfo": "skip"}


def _marks(lives: Sequence[Life], lanes: dict[str, int], ending: Ending) -> dict[str, Any]:
    ended = [life for life in lives if life.ending == ending]
    offset = -_MARK_OFFSET if ending == Ending.FAILURE else _MARK_OFFSET
    return {
        "x": [_moment(life.end) for life in ended],
        "y": [lanes[life.unit] + offset for life in ended],
        "text": [wording.age_label(life) for life in ended],
        "mode": "markers",
        "name": wording.ending_label(ending),
        "marker": {"symbol": _SYMBOLS[ending], "color": INK, "size": 7},
        "hoverinfo": "x+text",
    }


def _other_work(history: History, lanes: dict[str, int], since: float) -> dict[str, Any]:
    """Work that names no position is marked on the first unit."""
    stops = [stop for stop in history.other_work[-_MAX_LIVES:] if stop.start >= since]
    stops = [stop for stop in stops if stop.unit in lanes or not stop.unit or history.quantity == 1]
    return {
        "x": [_moment(stop.start) for stop in stops],
        "y": [lanes.get(stop.unit, 0) + _MARK_OFFSET for stop in stops],
        "mode": "markers",
        "name": _("Planned work, not counted as a renewal"),
        "marker": {"symbol": "line-ns-open", "color": INK, "size": 7},
        "hoverinfo": "x",
    }


def _size(lanes: int) -> str:
    if lanes <= 2:
        return "short"
    return "middling" if lanes <= 6 else "tall"


def timeline(life: LifeAnalysis) -> Timeline | None:
    """None where the log does not say which unit failed, since no unit then has a history."""
    history = life.history
    if history is None or history.is_mixed or not history.lives:
        return None
    names = {each.unit: wording.unit_label(each, history.quantity) for each in history.lives}
    lanes = {unit: lane for lane, unit in enumerate(list(names)[:_MAX_LANES])}
    in_lanes = [each for each in history.lives if each.unit in lanes]
    lives = sorted(in_lanes, key=lambda each: each.end)[-_MAX_LIVES:]

    failed = [each for each in lives if each.from_new and each.failed]
    suspended = [each for each in lives if each.from_new and not each.failed]
    unknown = [each for each in lives if not each.from_new]
    traces = [
        _bars(failed, lanes, _("Life to failure"), {"color": ACCENT, "width": _BAR_WIDTH}),
        _bars(suspended, lanes, _("Suspension"), {"color": MUTED, "width": _BAR_WIDTH}),
        _bars(unknown, lanes, _("Age not known"), {"color": MUTED, "width": 2, "dash": "dot"}),
        *(_marks(lives, lanes, ending) for ending in _SYMBOLS),
        _other_work(history, lanes, since=min(each.start for each in lives)),
    ]
    units_axis = axis(
        _("Position") if history.quantity > 1 else "",
        tickvals=list(lanes.values()),
        ticktext=[label(names[unit], 20) for unit in lanes],
        range=[len(lanes) - 0.4, -0.6],
        showgrid=False,
    )
    figure = figure_json([trace for trace in traces if trace["x"]], xaxis=axis("", type="date"), yaxis=units_axis)
    return Timeline(figure, _size(len(lanes)), is_cut=len(lives) < len(history.lives))


def _counted_failures(history: History) -> tuple[Floats, Floats]:
    """A long record is thinned evenly."""
    step = history.failures // _MAX_POINTS + 1
    return history.failure_hours[::step], np.arange(1, history.failures + 1, dtype=float)[::step]


def cumulative_plot(life: LifeAnalysis) -> str | None:
    """Failures at a steady rate follow the straight line. Those that come faster sag below it and then climb."""
    history = life.history
    if history is None or history.failures < 2 or not history.operating_hours:
        return None
    hours, counts = _counted_failures(history)
    ends = np.array([0, history.operating_hours])
    steady = line_trace(ends, np.array([0.0, history.failures]), _("A steady rate"), hoverinfo="skip")
    traces = [steady | {"line": {"color": MUTED, "dash": "dash"}}]
    if life.trend and life.outlook:
        along = np.linspace(0, history.operating_hours, 100)
        name = _("Trend, of shape %(shape)s") % {"shape": format_significant(life.trend.shape)}
        traces.append(line_trace(along, life.trend.expected_by(along), name, hoverinfo="skip"))
    traces.append(line_trace(hours, counts, _("Failures"), INK, mode="markers", hoverinfo="x+y"))
    x_axis = axis(_("Operating hours since the start of the period"), exponentformat="none")
    return figure_json(traces, xaxis=x_axis, yaxis=axis(_("Failures so far"), rangemode="tozero"))


def failure_curves(life: LifeAnalysis) -> list[TitledChart]:
    """Where the advice does not turn on a trend, the cumulative plot is one chart among the others."""
    figure = None if life.turns_on_trend else cumulative_plot(life)
    return [TitledChart(_("Failures so far"), figure)] if figure else []
