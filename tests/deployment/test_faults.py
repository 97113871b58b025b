"""Things break while ratings stream in. What was killed is started again, as a supervisor would, and no more."""

import json
import signal
import sqlite3
import threading
import time
from contextlib import closing, contextmanager, suppress
from http.client import HTTPException
from urllib.error import HTTPError

import pytest
from django.conf import settings

from benchmarks.installation import PASSWORD, Installation, wait_for
from tests.deployment.cluster import Cluster, Stream

pytestmark = pytest.mark.worker

RATINGS = """SELECT r.failure_mode_id, r.comment, c.key, r.value, r.is_current
    FROM fmeca_expertrating r JOIN fmeca_criterion c ON c.id = r.criterion_id"""


def worksheet(rows, padding=0):
    lines = (
        f"Element {n // 10},Mode {n},Cause {'x' * padding},{n % 10 + 1},{n % 7 + 1},{n % 9 + 1}" for n in range(rows)
    )
    return "\n".join(["Element,Failure mode,Cause,S,O,D", *lines]).encode()


class Plant:
    def __init__(self, sites, sql):
        self.sites, self.site, self.sql = sites, sites[0], sql
        self.token = self.site.user("chief", "--admin")
        self.system = self.new_system()
        body = {"subset": "Drive", "element": "Bearing"}
        self.modes = [
            self.call("POST", f"systems/{self.system}/failure-modes/", body | {"failure_mode": f"Mode {n}"})["id"]
            for n in range(20)
        ]

    def call(self, *request):
        return self.site.api(self.token, *request)

    def new_system(self):
        return self.call("POST", "systems/", {"name": "Mill"})["id"]

    def count(self, table, system):
        return self.sql(f"SELECT COUNT(*) FROM fmeca_{table} WHERE system_id = {system}")[0][0]

    def catches_up(self):
        """Asking the database, since a page or an export might itself set scoring going."""
        revision = f"SELECT %s_revision FROM fmeca_system WHERE id = {self.system}"
        [(rated,)] = self.sql(revision % "rated")
        wait_for(lambda: self.sql(revision % "scored")[0][0] >= rated, 120)

    def import_ends_whole(self, system, rows):
        wait_for(lambda: self.count("score", system) == rows, 120)
        assert (self.count("failuremode", system), self.count("element", system)) == (rows, rows // 10)
        assert self.sql(f"SELECT state FROM fmeca_import WHERE system_id = {system}") == [("done",)]

    @contextmanager
    def streaming(self, afterwards=lambda: None):
        with Stream(self.sites, self.token, self.modes) as stream:
            stream.goes_on()
            yield stream
            stream.goes_on()
        afterwards()
        self.catches_up()
        stored = self.sql(RATINGS)
        assert set(stream.acknowledged) - {row[:4] for row in stored} == set()

        now = {(mode, key): value for mode, _, key, value, is_current in stored if is_current}
        lines = [
            [mode, "Mode", *(now.get((mode, key), "") for key in ("severity", "occurrence", "detection"))]
            for mode in self.modes
        ]
        file = self.site.folder / "now.csv"
        file.write_text("\n".join(["Ref,Failure mode,S,O,D", *(",".join(map(str, line)) for line in lines)]))
        fresh = json.loads(self.site.fmeca("rank", str(file), "--format", "json", "--keep-unrated"))["results"]
        ranking, scores = self.call("GET", f"systems/{self.system}/rankings/"), ("rpn", "rpn_rank", "frpn", "frpn_rank")
        assert ranking["stale"] is False
        for row in ranking["results"]:
            [expected] = [other for other in fresh if other["ref"] == str(row["id"])]
            assert [row[name] for name in scores] == pytest.approx([expected[name] for name in scores])


@pytest.fixture(scope="module")
def cluster(tmp_path_factory):
    with Cluster(tmp_path_factory.mktemp("cluster")) as cluster:
        yield cluster


@pytest.fixture(scope="module")
def plant(cluster):
    return Plant(list(cluster.webs.values()), cluster.sql)


def probe(site, path):
    status, content = site.fetch(path)
    return status, json.loads(content)["status"]


def test_a_worker_is_killed_in_the_middle_of_a_task(cluster, plant):
    with plant.streaming():
        with cluster.holding_up("fmeca_score", f"NEW.system_id = {plant.system}") as who_is_held:
            cluster.kill(worker := who_is_held())
        plant.catches_up()
        cluster.start(worker)


def test_redis_is_stopped_frozen_and_flushed(cluster, plant):
    with plant.streaming() as stream:
        cluster.kill("redis")
        stream.goes_on(40)
        assert (probe(plant.site, "/healthz")[0], probe(plant.site, "/readyz")) == (200, (503, "broker unavailable"))
        cluster.start("redis")
        plant.catches_up()

        cluster.signal("redis", signal.SIGSTOP)
        stream.goes_on(40)  # in 30 seconds, which 40 waits for the broker would far exceed
        assert probe(plant.site, "/readyz") == (503, "broker unavailable")
        cluster.signal("redis", signal.SIGCONT)
        plant.catches_up()

        for _ in range(10):
            cluster.redis.flushall()
            stream.goes_on(1)
    assert probe(plant.site, "/readyz") == (200, "ok")


@contextmanager
def one_busy_worker(cluster, plant):
    """Its task ends with the block. No other worker is left to hide that it has not recovered."""
    cluster.kill("worker2")
    with cluster.holding_up("fmeca_score", f"NEW.system_id = {plant.system}") as who_is_held:
        assert who_is_held() == "worker1"
        yield


def test_a_task_ends_during_a_long_freeze_of_redis(cluster, plant):
    with plant.streaming():
        with one_busy_worker(cluster, plant):
            cluster.signal("redis", signal.SIGSTOP)
        # Long enough for the worker's calls to Redis, and beat's, to time out.
        time.sleep(4 * settings.CELERY_BROKER_TRANSPORT_OPTIONS["socket_timeout"])
        cluster.signal("redis", signal.SIGCONT)
    cluster.start("worker2")


def test_redis_restarts_under_a_busy_worker(cluster, plant):
    with plant.streaming(), one_busy_worker(cluster, plant):
        cluster.kill("redis")
        time.sleep(settings.CELERY_BROKER_TRANSPORT_OPTIONS["socket_timeout"])
        cluster.start("redis")
    assert cluster.running["worker1"].poll() is None
    cluster.start("worker2")


def test_the_last_messages_are_lost(cluster, plant):
    def lose_them():
        cluster.redis.flushall()
        assert json.loads(plant.site.fetch("/readyz")[1])["oldest_stale_score_seconds"] > 0
        cluster.start("worker1", "worker2")

    with plant.streaming(afterwards=lose_them):
        cluster.kill("worker1")
        cluster.kill("worker2")


def test_postgresql_crashes_and_restarts(cluster, plant):
    with plant.streaming():
        cluster.kill("postgres")
        assert probe(plant.site, "/healthz") == (503, "database unavailable")
        status, content = plant.site.fetch("/api/v1/systems/", Authorization=f"Bearer {plant.token}")
        assert (status, "database" in json.loads(content)["detail"]) == (503, True)
        status, page = plant.site.fetch("/", Cookie="fmeca_session=" + "a" * 32)
        assert (status, b"The database is busy or cannot be reached" in page) == (503, True)
        cluster.start("postgres")


def upload_unanswered(plant, system, content):
    def upload():
        with suppress(OSError, HTTPException):
            plant.site.upload(plant.token, f"systems/{system}/import/", content)

    threading.Thread(target=upload).start()


@pytest.mark.parametrize(("padding", "victim"), [(0, "web"), (1000, "worker")])
def test_a_process_is_killed_in_the_middle_of_an_import(padding, victim, cluster, plant):
    system = plant.new_system()
    criterion = plant.call("GET", f"systems/{system}/criteria/")["results"][0]["id"]
    with plant.streaming() as stream:
        with cluster.holding_up("fmeca_agreedrating", f"NEW.criterion_id = {criterion}") as who_is_held:
            upload_unanswered(plant, system, worksheet(300, padding))
            name = who_is_held()
            assert name.startswith(victim)
            cluster.kill(name)
            stream.goes_on()
            assert plant.count("failuremode", system) == plant.count("element", system) == 0
        cluster.start(name)
        plant.import_ends_whole(system, 300)


def test_tasks_are_delivered_twice_and_out_of_order(cluster, plant):
    system = plant.new_system()
    with plant.streaming() as stream:
        cluster.kill("worker1")
        cluster.kill("worker2")
        plant.site.upload(plant.token, f"systems/{system}/import/", worksheet(300, 1000))
        stream.goes_on(20)
        messages = cluster.redis.lrange("celery", 0, -1)
        assert {"fmeca.score_system", "fmeca.work_on_import"} <= {json.loads(m)["headers"]["task"] for m in messages}
        cluster.redis.rpush("celery", *(message for message in messages[::-1] for _ in range(2)))
        cluster.start("worker1", "worker2")
        plant.import_ends_whole(system, 300)
        cluster.redis.lpush("celery", *messages)
    wait_for(lambda: not cluster.redis.llen("celery"))
    plant.import_ends_whole(system, 300)


def test_limits_hold_across_web_processes_and_the_log_holds_no_secret(cluster, plant):
    first, second = plant.sites
    first.fmeca("adduser", "colleague")
    for site in (first, second, first, second):
        assert "fmeca_session" not in site.session_cookie("chief", "wrong-password")
    for site, password in ((first, "wrong-password"), (second, PASSWORD)):
        with pytest.raises(HTTPError, match="429"):
            site.session_cookie("chief", password)
    assert "fmeca_session" in second.session_cookie("colleague")

    for number in range(21):
        with pytest.raises(RuntimeError, match=": 400" if number < 20 else ": 429"):
            plant.sites[number % 2].api(None, "POST", "meetings/join/", {"code": f"{number:06b}", "name": "Guesser"})

    link = plant.call("POST", f"systems/{plant.system}/invitations/", {})["link"].removeprefix(first.url)
    assert second.fetch(link, **{"X-Request-ID": "from-the-proxy"})[0] == 200
    log = first.log.read_text()
    assert "[from-the-proxy] fmeca.requests: GET /welcome/***/ 200" in log
    assert [secret for secret in (link, plant.token, PASSWORD, "wrong-password") if secret in log] == []


def test_the_embedded_server_is_killed(tmp_path):
    def sql(statement):
        with closing(sqlite3.connect(tmp_path / "data" / "fmeca.sqlite3", 20, isolation_level=None)) as connection:
            return connection.execute(statement).fetchall()

    with Installation(tmp_path) as site:
        plant = Plant([site.serve()], sql)
        system = plant.new_system()
        criterion = plant.call("GET", f"systems/{system}/criteria/")["results"][0]["id"]
        with plant.streaming() as stream:
            site.server.kill()
            site.server.wait()
            site.serve()
            stream.goes_on()
            # The import stalls on this once it has written its failure modes, and the ratings stall behind it.
            endless = f"SELECT COUNT(*) FROM {', '.join(f'fmeca_failuremode m{n}' for n in range(6))}"
            sql(
                f"CREATE TRIGGER hold BEFORE INSERT ON fmeca_agreedrating "
                f"WHEN NEW.criterion_id = {criterion} BEGIN {endless}; END"
            )
            upload_unanswered(plant, system, worksheet(300, 1000))
            wait_for(lambda: stream.stands_still(3), 60)
            site.server.kill()
            site.server.wait()
            sql("DROP TRIGGER hold")
            assert (sql("PRAGMA integrity_check"), plant.count("failuremode", system)) == ([("ok",)], 0)
            site.serve()
            plant.import_ends_whole(system, 300)
