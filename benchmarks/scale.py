"""1,000, 10,000 and 100,000 failure modes with eight experts, against real servers on SQLite and on PostgreSQL."""

import re
import statistics
import sys
import tempfile
from collections.abc import Callable, Iterator
from concurrent.futures import ThreadPoolExecutor
from contextlib import ExitStack, contextmanager
from pathlib import Path
from typing import Any

from benchmarks.installation import Installation, postgres_database
from benchmarks.large_study import LargeStudy

_DATABASES = ("sqlite", "postgresql")
_PAGES = {
    "worksheet": "/systems/1/worksheet/",
    "ranking": "/systems/1/ranking/",
    "rankings_api": "/api/v1/systems/1/rankings/",
}
_MOST = dict.fromkeys(_PAGES, 2) | {"rating_to_ranking": 3, "rescore": 12, "export_xlsx": 12, "export_csv": 12}
_MOST |= {"further_queries": 0, "megabytes_at_100000": 1000}
TARGETS = {f"{database}_{name}": (None, most) for database in _DATABASES for name, most in _MOST.items()}
#: Every route that shows a whole system, or one of its parts, or all the systems.
_LIST_ROUTES = r"""
import re
from django.urls import get_resolver
def walk(entries, start):
    for entry in entries:
        route = start + str(entry.pattern)
        yield from walk(entry.url_patterns, route) if hasattr(entry, "url_patterns") else [route]
subjects = "systems|subsets|elements|failure-modes|meetings|revisions"
for route in walk(get_resolver().url_patterns, "/"):
    if re.fullmatch(rf"(/api/v1)?/(({subjects})/<int:id>/[\w/-]*)?", route):
        print(route.replace("<int:id>", "1"))
"""
#: Runs a command, then prints the most memory that it held, in kB.
_WATCH = """
import resource, subprocess, sys
subprocess.run(sys.argv[1:], check=True)
print(resource.getrusage(resource.RUSAGE_CHILDREN).ru_maxrss)
"""


@contextmanager
def _installation(database: str) -> Iterator[Installation]:
    with ExitStack() as stack:
        folder = Path(stack.enter_context(tempfile.TemporaryDirectory()))
        address = stack.enter_context(postgres_database()) if database == "postgresql" else ""
        yield stack.enter_context(Installation(folder, DATABASE_URL=address))


def _rate(study: LargeStudy) -> None:
    before = study.call("GET", "failure-modes/1/")["severity"]
    if study.call("PUT", "failure-modes/1/my-rating/", {"severity": 1 if before > 2 else 10})["severity"] == before:
        raise RuntimeError("The rating did not move the median, so nothing was scored.")
    study.fresh_ranking()


def _rescore(study: LargeStudy) -> None:
    study.edit_system(rulebase="tebessa" if study.call("GET", "systems/1/")["rulebase"] == "monotone" else "monotone")
    study.fresh_ranking()


def _reading(path: str) -> Callable[[LargeStudy], object]:
    return lambda study: study.get(path)


_WORK: dict[str, tuple[Callable[[LargeStudy], object], int]] = {
    **{name: (_reading(path), 21) for name, path in _PAGES.items()},
    "rating_to_ranking": (_rate, 21),
    "rescore": (_rescore, 5),
    **{f"export_{kind}": (_reading(f"/api/v1/systems/1/export/?format={kind}"), 3) for kind in ("xlsx", "csv")},
}


def _seconds(study: LargeStudy, name: str) -> float:
    if name in _PAGES:
        _rate(study)  # so that no page is answered from what an earlier one worked out
    with study.timing(name):
        _WORK[name][0](study)
    return study.seconds[name]


def _ratios(database: str) -> dict[str, Any]:
    """The two sizes take turns, so that both meet the same machine."""
    with _installation(database) as first, _installation(database) as second:
        studies, figures, seconds = (LargeStudy(first, 1000), LargeStudy(second, 10_000)), {}, {}
        for name, (__, repeats) in _WORK.items():
            turns = [[_seconds(study, name) for study in studies] for __ in range(repeats)]
            small, large = map(statistics.median, zip(*turns, strict=True))
            figures[name], seconds[name] = round(large / small, 2), [round(small, 3), round(large, 3)]
        counts = [study.queries(list(_PAGES.values())) for study in studies]
    further = sum(abs(small - large) for small, large in zip(*counts, strict=True))
    return figures | {"further_queries": further, "queries": counts[1], "seconds_at_1000_and_10000": seconds}


def _use_everything(study: LargeStudy) -> None:
    for name in _WORK:
        _seconds(study, name)
    with study.timing("freeze a revision"):
        study.call("POST", "systems/1/revisions/", {"name": "A"})
    with study.timing("hold a meeting"):
        study.call("POST", "systems/1/meetings/", {"title": "Review", "agenda": [2, 3]})
        item = {"failure_mode": 2, "round": 1}
        study.call("PUT", "meetings/1/vote/", item | {"severity": 10, "occurrence": 10, "detection": 10})
        for step, body in (("reveal", item), ("decide", item), ("end", None)):
            study.call("POST", f"meetings/1/{step}/", body)
    for path in study.site.fmeca("shell", "-v", "0", "-c", _LIST_ROUTES).split():
        with study.timing(path):
            status, content = study.site.fetch(path, Cookie=study.cookie)
        # Rank stability has a limit of its own, and says so.
        if status not in (200, 405) and not (status == 400 and b"stability" in content):
            raise RuntimeError(f"{path}: {status}\n{study.site.log.read_text()[-3000:]}")


def _largest(database: str) -> dict[str, Any]:
    with _installation(database) as site, _installation(database) as empty:
        study = LargeStudy(site, 100_000)
        _use_everything(study)
        peaks, backup = {}, str(site.folder / "backup.zip")
        for place, command in ((site, "backup"), (empty, "restore")):
            with study.timing(command):
                done = place.run(sys.executable, "-c", _WATCH, "fmeca", command, backup)
            done.check_returncode()
            peaks[command] = int(done.stdout.split()[-1]) // 1024
        status = Path(f"/proc/{site.server.pid}/status").read_text()
        peaks["server"] = int(re.findall(r"VmHWM:\s*(\d+)", status)[0]) // 1024
    seconds = {name: round(value, 2) for name, value in study.seconds.items() if value > 3 or name in _WORK}
    return {"megabytes_at_100000": max(peaks.values()), "peaks_at_100000": peaks, "seconds_at_100000": seconds}


def run() -> dict[str, Any]:
    ratios = [_ratios(database) for database in _DATABASES]
    with ThreadPoolExecutor() as threads:  # no ratio comes from these, so they may share the machine
        largest = list(threads.map(_largest, _DATABASES))
    return {
        f"{database}_{name}": value
        for database, small, large in zip(_DATABASES, ratios, largest, strict=True)
        for name, value in (small | large).items()
    }
