"""A workbook of 10,000 rows against one of 1,000: reading it, writing it to SQLite, and scoring it."""

import io
import random
import tracemalloc
from functools import partial

import xlsxwriter

from benchmarks.installation import in_this_process, wait_for
from benchmarks.measuring import best_time

TARGETS = {"time_ratio": (None, 12), "memory_ratio": (None, 12)}


def _workbook(rows: int) -> bytes:
    content, chance = io.BytesIO(), random.Random(1)
    with xlsxwriter.Workbook(content, {"in_memory": True}) as book:
        sheet = book.add_worksheet()
        sheet.write_row(0, 0, ["Subset", "Element", "Failure mode", "Cause", "Effect", "S", "O", "D"])
        for n in range(rows):
            texts = [f"Subset {n // 200}", f"Element {n // 10}", f"Mode {n}", f"Cause {n}", f"Effect {n}"]
            sheet.write_row(n + 1, 0, [*texts, *(chance.randint(1, 10) for _ in range(3))])
    return content.getvalue()


def _import(content: bytes, rows: int) -> None:
    from fmeca.domain.changes import changing_as
    from fmeca.domain.imports.importer import import_worksheet
    from fmeca.domain.systems.changes import create_system

    system = create_system(actor=None, name="Plant")
    with changing_as(None, system.pk) as change:
        import_worksheet(change, content)
    wait_for(lambda: system.scores.exclude(frpn=None).count() == rows)


def run() -> dict[str, float]:
    with in_this_process():
        seconds, peaks = [], []
        for rows in (1000, 10_000):
            work = partial(_import, _workbook(rows), rows)
            seconds.append(best_time(work, 3))
            tracemalloc.start()
            work()
            peaks.append(tracemalloc.get_traced_memory()[1] / 2**20)
            tracemalloc.stop()
    return {
        "time_ratio": round(seconds[1] / seconds[0], 1),
        "memory_ratio": round(peaks[1] / peaks[0], 1),
        "seconds_for_10000": round(seconds[1], 1),
        "megabytes_for_10000": round(peaks[1]),
    }
