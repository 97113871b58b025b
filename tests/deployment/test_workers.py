"""The commands and health checks of docker-compose.yml, run natively on PostgreSQL and a Redis of their own."""

import shlex

import pytest
import yaml

from benchmarks.installation import Installation, free_port, postgres_database, wait_for
from tests.support import CRUSHER, ROOT, sod

pytestmark = pytest.mark.worker
SERVICES = yaml.safe_load((ROOT / "docker-compose.yml").read_text())["services"]


def command_of(service, site):
    words = SERVICES[service]["command"].replace("8000", str(site.port)).replace("0.0.0.0", "127.0.0.1")
    return shlex.split(words)


def is_healthy(service, site):
    kind, *words = (
        w.replace("8000", str(site.port)).replace("$$", "$") for w in SERVICES[service]["healthcheck"]["test"]
    )
    return site.run(*(["sh", "-c", *words] if kind == "CMD-SHELL" else words)).returncode == 0


def test_scores_come_from_a_worker_and_survive_a_lost_broker(tmp_path):
    port = free_port()
    with (
        postgres_database() as database,
        Installation(tmp_path, DATABASE_URL=database, REDIS_URL=f"redis://127.0.0.1:{port}/0") as site,
    ):
        start_redis = [*SERVICES["redis"]["command"], "--bind", "127.0.0.1", "--port", str(port)]
        redis = site.start(*start_redis)
        site.server = site.start(*command_of("web", site), "--examples")
        site.wait_until_up()
        token = site.user("chief", "--admin")

        def ranking():
            return site.api(token, "GET", "systems/1/rankings/")

        def fresh():
            return wait_for(lambda: (answer := ranking()) and not answer["stale"] and answer["results"], 90)

        assert (ranking()["stale"], ranking()["results"][0]["frpn"]) == (True, None)
        assert not is_healthy("worker", site)
        site.start(*command_of("worker", site))
        rows = fresh()
        expected = {ref: float(row["frpn_tebessa"]) for ref, row in CRUSHER.items()}
        assert {row["ref"]: row["frpn"] for row in rows} == pytest.approx(expected, abs=0.05)
        assert is_healthy("worker", site)

        redis.kill()
        redis.wait()
        site.api(token, "PATCH", f"failure-modes/{rows[-1]['id']}/", {"version": 1, **sod(10, 10, 10)})
        wait_for(lambda: "did not go through" in site.log.read_text(), 60)
        site.start(*start_redis)
        assert ranking()["stale"] is True
        assert not is_healthy("beat", site)
        site.start(*command_of("beat", site))
        assert fresh()[0]["rpn"] == 1000
        assert is_healthy("beat", site)
        assert is_healthy("web", site)
