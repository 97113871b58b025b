"""A made-up study of any size with eight experts, put into a running server the way that people would."""

import json
import random
import sqlite3
import time
from collections.abc import Iterator
from contextlib import closing, contextmanager
from typing import Any
from urllib.parse import urlencode

import psycopg

from benchmarks.installation import Installation

EXPERTS = 8
# Each expert is within two levels of the file's rating. Typing 2.4 million ratings would take a day.
_RATE = """
    INSERT INTO fmeca_expertrating
        (failure_mode_id, criterion_id, expert_id, round, value, comment, is_current, rated_at)
    SELECT mode, criterion, expert, 1,
        CASE WHEN near < 1 THEN 1 WHEN near > 10 THEN 10 ELSE near END, '', TRUE, created_at
    FROM (
        SELECT a.failure_mode_id AS mode, a.criterion_id AS criterion, u.id AS expert, u.created_at,
            a.value + (a.id * u.id * 7919 + a.id / 3) % 101 % 5 - 2 AS near
        FROM fmeca_agreedrating a CROSS JOIN fmeca_user u
    ) AS opinions ORDER BY mode
"""
_ADD_EXPERTS = f"""
from fmeca.access.accounts import create_account
for number in range(1, {EXPERTS}):
    create_account(username=f"expert{{number}}", password=None)
"""
_COUNT_QUERIES = """
import json, sys
from django.db import connection
from django.test import Client
from django.test.utils import CaptureQueriesContext
from fmeca.models import User
client = Client()
client.force_login(User.objects.get(username="chief"), "django.contrib.auth.backends.ModelBackend")
def count(path):
    with CaptureQueriesContext(connection) as queries:
        assert client.get(path).status_code == 200
    return len(queries)
print(json.dumps([count(path) for path in %r]))
"""


def worksheet(rows: int) -> bytes:
    chance, lines = random.Random(1), ["Subset,Element,Function,Failure mode,Cause,Effect,S,O,D"]
    for n in range(rows):
        texts = f"Subset {n // 200},Element {n // 10},Carry the load,Wear {n},Too little grease {n},The line stops {n}"
        lines.append(f"{texts},{chance.randint(1, 10)},{chance.randint(1, 10)},{chance.randint(1, 10)}")
    return "\n".join(lines).encode()


class LargeStudy:
    """Its system, its first element and its first failure mode all have the id 1."""

    def __init__(self, site: Installation, rows: int) -> None:
        self.site, self.rows, self.seconds = site, rows, dict[str, float]()
        self.token = site.user("chief", "--admin")
        site.fmeca("shell", "-v", "0", "-c", _ADD_EXPERTS)
        self.cookie = site.serve().session_cookie("chief")
        self.call("POST", "systems/", {"name": "Plant", "aggregation": "worst"})
        for number in range(1, EXPERTS):
            self.call("POST", "systems/1/members/", {"username": f"expert{number}"})
        with self.timing("import"):
            job = site.upload(self.token, "systems/1/import/", worksheet(rows))["id"]
            while self.call("GET", f"imports/{job}/")["state"] == "running":
                time.sleep(0.5)
            if self.fresh_ranking()["count"] != rows:
                raise RuntimeError(self.call("GET", f"imports/{job}/"))
        self._sql(_RATE)
        # Four experts say 2 and three say 9, so the eighth moves the median.
        self._sql("UPDATE fmeca_expertrating SET value = 2 + 7 * (expert_id % 2) WHERE failure_mode_id = 1")
        with self.timing("combine the experts' ratings"):
            self.edit_system(aggregation="median")
            self.post("/systems/1/worksheet/adopt/", all="1")
            self.fresh_ranking()

    def _sql(self, statement: str) -> None:
        if address := self.site.env.get("DATABASE_URL"):
            with psycopg.connect(address, autocommit=True) as connection:
                connection.execute(statement)
                connection.execute("ANALYZE")  # as autovacuum soon would
        else:
            with closing(sqlite3.connect(self.site.folder / "data" / "fmeca.sqlite3", 60)) as file, file:
                file.execute(statement)

    @contextmanager
    def timing(self, name: str) -> Iterator[None]:
        began = time.perf_counter()
        yield
        self.seconds[name] = time.perf_counter() - began

    def call(self, method: str, path: str, body: object = None) -> Any:
        return self.site.api(self.token, method, path, body)

    def get(self, path: str) -> bytes:
        status, content = self.site.fetch(path, Cookie=self.cookie)
        if status != 200:
            raise RuntimeError(f"{path}: {status}\n{self.site.log.read_text()[-3000:]}")
        return content

    def post(self, path: str, **form: str) -> None:
        form["csrfmiddlewaretoken"] = self.cookie.partition("fmeca_csrf=")[2].partition(";")[0]
        if (status := self.site.fetch(path, urlencode(form).encode(), Cookie=self.cookie)[0]) != 200:
            raise RuntimeError(f"{path}: {status}")

    def edit_system(self, **values: object) -> None:
        self.call("PATCH", "systems/1/", {"version": self.call("GET", "systems/1/")["version"], **values})

    def fresh_ranking(self, system: int = 1) -> Any:
        while self.call("GET", f"systems/{system}/")["stale"]:
            time.sleep(self.rows / 100_000)
        return self.call("GET", f"systems/{system}/rankings/")

    def queries(self, paths: list[str]) -> list[int]:
        counts: list[int] = json.loads(self.site.fmeca("shell", "-v", "0", "-c", _COUNT_QUERIES % paths))
        return counts
