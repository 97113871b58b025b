"""A log of 100,000 events against one of 10,000: reading it, writing it to SQLite, and analysing it."""

import random
from datetime import UTC, datetime, timedelta
from functools import partial

from benchmarks.installation import in_this_process, wait_for
from benchmarks.measuring import best_time

TARGETS = {"time_ratio": (None, 12)}


def _log(events: int) -> bytes:
    chance, first = random.Random(1), datetime(2015, 1, 1, tzinfo=UTC)
    starts = (first + timedelta(minutes=50 * n) for n in range(events))
    rows = (f"Element {chance.randrange(200)},{start:%d/%m/%Y %H:%M},{chance.randint(5, 45)},Jam" for start in starts)
    return "\n".join(["Equipment,Start,Downtime (min),Description", *rows]).encode()


def _import(content: bytes, events: int) -> None:
    from fmeca.domain.changes import changing_as
    from fmeca.domain.systems.changes import create_system
    from reliability.domain.imports.importer import LogImporter
    from reliability.domain.imports.planning import plan_import
    from reliability.domain.imports.reading import read_log
    from reliability.models import Log

    system = create_system(actor=None, name="Plant")
    with changing_as(None, system.pk) as change:
        LogImporter().write(change, plan_import(system, read_log(content)))
    wait_for(Log.objects.filter(system=system, analysis__system__failures=events).exists, 120)


def run() -> dict[str, float]:
    with in_this_process():
        small, large = (best_time(partial(_import, _log(events), events), 2) for events in (10_000, 100_000))
    return {"time_ratio": round(large / small, 1), "seconds_for_100000": round(large, 1)}
