"""What the pages, the reports and an import's preview say of a stop that was left open."""

from collections.abc import Sequence
from dataclasses import dataclass
from datetime import datetime
from typing import NamedTuple, Self

from django.utils.formats import date_format
from django.utils.translation import gettext as _
from django.utils.translation import ngettext

from fmeca.core.formatting import labelled
from reliability.domain.plant_time import from_epoch_hours
from reliability.maths.stale_stops import StaleStop, stale_stops
from reliability.maths.stoppages import Stop

#: No more stops than this get a notice each.
MAX_NOTICES = 3


class NamedStaleStop(NamedTuple):
    """As `Log.analysis` stores it."""

    event_id: int
    element_id: int
    #: In the plant's time, such as "2024-03-01 08:00".
    start: str
    later_failures: int
    hides_them: bool

    @classmethod
    def of(cls, element_id: int, stale: StaleStop) -> Self:
        start = f"{from_epoch_hours(stale.stop.start):%Y-%m-%d %H:%M}"
        return cls(stale.stop.row, element_id, start, stale.later_failures, stale.hides_them)


@dataclass(frozen=True)
class StaleNotice:
    text: str
    #: None for the notice that counts the stops which have none of their own.
    event_id: int | None = None


def stale_stop_text(stale: StaleStop | NamedStaleStop) -> str:
    if stale.hides_them:
        finding = ngettext(
            "This open stop hides %(count)s later failure, which shows that the element ran again.",
            "This open stop hides %(count)s later failures, which show that the element ran again.",
            stale.later_failures,
        )
    else:
        finding = ngettext(
            "This open stop is followed by %(count)s failure, which shows that the element ran again.",
            "This open stop is followed by %(count)s failures, which show that the element ran again.",
            stale.later_failures,
        )
    consequence = _("The figures are probably wrong until it is closed, with the time when it really ended.")
    return f"{finding % {'count': stale.later_failures}} {consequence}"


def worst_first(stops: Sequence[NamedStaleStop]) -> list[NamedStaleStop]:
    return sorted(stops, key=lambda stop: stop.later_failures, reverse=True)


def stale_notices(stops: Sequence[NamedStaleStop], count: int, element_names: dict[int, str]) -> list[StaleNotice]:
    """`stops` are the first of `count` in all."""
    notices = []
    for stop in stops[:MAX_NOTICES]:
        name = f"{element_names[stop.element_id]} ({date_format(datetime.fromisoformat(stop.start).date())})"
        notices.append(StaleNotice(labelled(name, stale_stop_text(stop)), stop.event_id))
    if others := count - len(notices):
        text = ngettext(
            "%(count)s other open stop is followed by failures too.",
            "%(count)s other open stops are followed by failures too.",
            others,
        )
        notices.append(StaleNotice(text % {"count": others}))
    return notices


def element_stale_notices(element_id: int, name: str, stops: Sequence[Stop], quantity: int) -> list[StaleNotice]:
    named = [NamedStaleStop.of(element_id, stale) for stale in stale_stops(stops, quantity)]
    return stale_notices(worst_first(named), len(named), {element_id: name})
