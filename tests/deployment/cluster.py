"""PostgreSQL, Redis, two web processes, two workers and beat, all started for the tests and all on loopback."""

import copy
import os
import random
import shutil
import signal
import subprocess
import tempfile
import threading
from contextlib import ExitStack, contextmanager, suppress
from http.client import HTTPException
from pathlib import Path

import psycopg
import redis

from benchmarks.installation import Installation, free_port, wait_for
from tests.support import sod


def postgres_program(name):
    debian = sorted(Path("/usr/lib/postgresql").glob(f"*/bin/{name}"))
    found = shutil.which(name) or (debian and str(debian[-1]))
    assert found, f"Install PostgreSQL's server, or put {name} on PATH."
    return found


class Cluster(ExitStack):
    def __init__(self, folder):
        super().__init__()
        self.database_port, self.redis_port, self.running = free_port(), free_port(), {}
        self.database = f"postgres://postgres@127.0.0.1:{self.database_port}/postgres"
        self.redis = redis.Redis("127.0.0.1", self.redis_port)
        first = Installation(
            folder,
            DATABASE_URL=self.database,
            REDIS_URL=f"redis://127.0.0.1:{self.redis_port}/0",
            FMECA_LOG_LEVEL="info",
        )
        second = copy.copy(first)
        second.port = free_port()
        second.url = f"http://127.0.0.1:{second.port}"
        self.webs = {"web1": first, "web2": second}
        self.site = first

    def __enter__(self):
        # PostgreSQL refuses to run as root, and its user cannot enter pytest's folders.
        self.data = self.enter_context(tempfile.TemporaryDirectory(prefix="fmeca-postgres-"))
        self.as_owner = {"cwd": self.data} | ({"user": "nobody"} if os.geteuid() == 0 else {})
        self.callback(lambda: [self.kill(name) for name in list(self.running)])
        with ExitStack() as on_failure:
            on_failure.callback(self.close)
            if "user" in self.as_owner:
                shutil.chown(self.data, "nobody")
            initdb = [
                postgres_program("initdb"),
                "-D",
                self.data,
                "-U",
                "postgres",
                "-A",
                "trust",
                "-E",
                "UTF8",
                "--no-locale",
                "-N",
            ]
            subprocess.run(initdb, check=True, capture_output=True, **self.as_owner)
            self.start("postgres", "redis")
            self.start("web1", "web2")  # together, on an empty database
            self.start("worker1", "worker2", "beat")
            on_failure.pop_all()
        return self

    def _command(self, name):
        if name in self.webs:
            return ["fmeca", "serve", "--port", str(self.webs[name].port)]
        return {
            "postgres": [
                postgres_program("postgres"),
                "-D",
                self.data,
                "-p",
                str(self.database_port),
                "-h",
                "127.0.0.1",
                "-k",
                self.data,
            ],
            "redis": ["redis-server", "--save", "", "--bind", "127.0.0.1", "--port", str(self.redis_port)],
            "beat": ["celery", "-A", "config", "beat"],
        }.get(name, ["celery", "-A", "config", "worker", "--concurrency", "1", "--hostname", name])

    def start(self, *names):
        for name in names:
            options = self.as_owner if name == "postgres" else {"env": self.site.env | {"PGAPPNAME": name}}
            self.running[name] = self.site.start(*self._command(name), start_new_session=True, **options)
        for name in names:
            if name in self.webs:
                self.webs[name].server = self.running[name]
                self.webs[name].wait_until_up()
            elif name in ("postgres", "redis"):
                wait_for(lambda name=name: self._answers(name), 60)

    def _answers(self, name):
        with suppress(psycopg.OperationalError, redis.RedisError):
            return self.sql("SELECT 1") if name == "postgres" else self.redis.ping()

    def signal(self, name, number):
        """To the process that was started under that name, and to its children."""
        with suppress(ProcessLookupError):
            os.killpg(self.running[name].pid, number)

    def kill(self, name):
        # SIGQUIT is PostgreSQL's crash: it writes nothing more, and must recover from its log.
        self.signal(name, signal.SIGQUIT if name == "postgres" else signal.SIGKILL)
        self.running.pop(name).wait(30)

    def sql(self, statement):
        with psycopg.connect(self.database, autocommit=True) as connection:
            cursor = connection.execute(statement)
            return cursor.fetchall() if cursor.description else None

    @contextmanager
    def holding_up(self, table, condition):
        """Whoever inserts such a row stops there, in the middle of their transaction. Gives a way to learn who."""
        waiting = "SELECT application_name FROM pg_stat_activity WHERE wait_event = 'advisory'"
        with psycopg.connect(self.database, autocommit=True) as gate:
            gate.execute("SELECT pg_advisory_lock(7)")
            gate.execute(
                "CREATE OR REPLACE FUNCTION hold() RETURNS trigger LANGUAGE plpgsql AS "
                "'BEGIN PERFORM pg_advisory_xact_lock_shared(7); RETURN NEW; END'"
            )
            gate.execute(
                f"CREATE OR REPLACE TRIGGER hold BEFORE INSERT ON {table} FOR EACH ROW "
                f"WHEN ({condition}) EXECUTE FUNCTION hold()"
            )
            yield lambda: wait_for(lambda: self.sql(waiting), 60)[0][0]
        self.sql(f"DROP TRIGGER hold ON {table}")


class Stream:
    """Two people who keep rating, each through a web process of their own where there are two."""

    def __init__(self, sites, token, modes):
        self.acknowledged, self._done = [], threading.Event()
        self._threads = [
            threading.Thread(target=self._rate, args=(sites[n % len(sites)], token, modes[n::2], n)) for n in range(2)
        ]

    def _rate(self, site, token, modes, seed):
        chance = random.Random(seed)
        for number in range(5000):
            if self._done.wait(0.1):
                return
            mode, ratings, comment = (
                chance.choice(modes),
                sod(*(chance.randint(1, 10) for _ in range(3))),
                f"{id(self)} {seed} {number}",
            )
            with suppress(OSError, HTTPException, RuntimeError):
                site.api(token, "PUT", f"failure-modes/{mode}/my-rating/", ratings | {"comment": comment})
                self.acknowledged += [(mode, comment, key, value) for key, value in ratings.items()]

    def goes_on(self, ratings=10):
        wanted = len(self.acknowledged) + 3 * ratings
        wait_for(lambda: len(self.acknowledged) >= wanted)

    def stands_still(self, seconds):
        before = len(self.acknowledged)
        self._done.wait(seconds)
        return len(self.acknowledged) == before

    def __enter__(self):
        for thread in self._threads:
            thread.start()
        return self

    def __exit__(self, *error):
        self._done.set()
        for thread in self._threads:
            thread.join(60)
