"""Backups through the real command and real servers, and what earlier releases wrote."""

import gzip
import json
import sqlite3
from contextlib import closing
from zipfile import ZipFile

import pytest

from benchmarks.installation import Installation, postgres_database, wait_for
from tests import full_study
from tests.deployment.cluster import Stream
from tests.support import DATA

pytestmark = pytest.mark.worker

RELEASES = sorted(DATA.glob("releases/*"))


def answers(site, token, study):
    """Whatever the API says about the study."""
    found = {}
    for name, address in full_study.addresses(study, api=True).items():
        status, content = site.fetch(address, Authorization=f"Bearer {token}")
        assert (name, status) == (name, 200)
        if content.startswith(b"{"):
            found[name] = json.loads(content.replace(site.url.encode(), b""))
    return found


def tables_of(backup):
    with ZipFile(backup) as file:
        return {
            name: [dict(zip(table["columns"], json.loads(line), strict=True)) for line in file.open(f"{name}.jsonl")]
            for name, table in json.loads(file.read("manifest.json"))["tables"].items()
        }


def folder(parent, name):
    (parent / name).mkdir()
    return parent / name


def test_from_sqlite_to_postgresql_and_back_while_the_servers_run(tmp_path):
    first, second, third = (str(tmp_path / f"{number}.zip") for number in range(3))
    with (
        postgres_database() as database,
        Installation(folder(tmp_path, "old")) as old,
        Installation(folder(tmp_path, "new"), DATABASE_URL=database) as new,
    ):
        assert "nothing to back up" in new.run("fmeca", "backup", first).stderr
        token, expert = old.user("chief", "--admin"), old.user("expert")
        study = full_study.build(old.serve("--examples"), token, expert, text='Écrou « ⌀ 20 » \\N "螺母"')
        said = answers(old, token, study)
        old.fmeca("backup", first)

        new.fmeca("restore", first)
        assert answers(new.serve(), token, study) == said
        assert "fmeca_session" in new.session_cookie("expert")
        new.fmeca("restore", first, "--replace")
        new.fmeca("backup", second)

        old.api(token, "DELETE", f"systems/{study['system'][0]}/")
        refusal = old.run("fmeca", "restore", second)
        assert (refusal.returncode, "holds data" in refusal.stderr, "Traceback" in refusal.stderr) == (2, True, False)
        old.fmeca("restore", second, "--replace")
        old.fmeca("backup", third)
        assert tables_of(first) == tables_of(second) == tables_of(third)
        assert answers(old, token, study) == said

        for site in (old, new):
            with Stream([site], token, study["failure-mode"] * 2) as stream:
                stream.goes_on()
                saved_before = len(stream.acknowledged)
                site.fmeca("backup", third)
            tables, system = tables_of(third), study["system"][0]
            comments = {row["comment"] for row in tables["fmeca.expertrating"] if row["comment"][:1].isdigit()}
            assert {comment for _, comment, *_ in stream.acknowledged[:saved_before]} <= comments
            # It is of one moment: three tables, read one after the other, agree on how far the stream had come.
            history = [row for row in tables["fmeca.historyentry"] if row["system_id"] == system]
            logged = {row["changes"]["comment"][1] for row in history if "comment" in row["changes"]}
            assert {comment for comment in logged if comment[:1].isdigit()} == comments
            assert history[-1]["revision"] == tables["fmeca.system"][-1]["revision"]


def holds(now, then):
    """Fields may have been added since."""
    if isinstance(then, dict):
        return isinstance(now, dict) and all(key in now and holds(now[key], value) for key, value in then.items())
    if isinstance(then, list):
        return len(now) == len(then) and all(map(holds, now, then))
    return now == (pytest.approx(then, rel=1e-6) if isinstance(then, float) else then)


def correct_operational_availability(answers):
    """The first release left out the part of a stop that was neither repair nor waiting."""
    downtime = answers["api:downtime"]
    for figures in (downtime["system"], *downtime["pareto"], answers["api:life"]["figures"]):
        figures["operational_availability"] = figures["mtbf"] / (figures["mtbf"] + figures["mdt"])


def correct_the_advice(answers):
    """The first release called five failures wear-out, on bounds that were too narrow. The fit itself is unchanged."""
    life = answers["api:life"]
    life |= {"advice": "unknown", "pattern": "random", "best_replacement_age": None}
    del life["verdict"], life["warnings"]  # the wording of messages is not public


@pytest.mark.parametrize("kind", ["database", "backup", "system"])
@pytest.mark.parametrize("release", RELEASES, ids=lambda path: path.name)
def test_what_a_release_wrote_opens_whole(release, kind, tmp_path):
    record = json.loads(gzip.decompress((release / "answers.json.gz").read_bytes()))
    with Installation(tmp_path, FMECA_TIME_ZONE="UTC") as site:
        token = record["token"]
        if kind == "database":
            (folder(tmp_path, "data") / "fmeca.sqlite3").write_bytes(
                gzip.decompress((release / "fmeca.sqlite3.gz").read_bytes())
            )
        elif kind == "backup":
            site.fmeca("restore", str(release / "backup.zip"))
        else:
            site.fmeca("importsystem", str(release / "system.zip"))
            token = site.user("somebody", "--admin")
        site.serve()
        if kind == "system":
            wait_for(lambda: not site.api(token, "GET", "systems/1/")["stale"])
            assert holds(
                site.api(token, "GET", "systems/1/rankings/"), {"results": record["answers"]["api:rankings"]["results"]}
            )
            assert holds(
                site.api(token, "GET", "revisions/1/")["content"], record["answers"]["api:revision"]["content"]
            )
            return
        study = record["study"] | {None: []}
        wait_for(lambda: not site.api(token, "GET", f"systems/{study['system'][0]}/downtime/")["stale"])
        correct_operational_availability(record["answers"])
        correct_the_advice(record["answers"])
        now = answers(site, token, study)
        assert [name for name, then in record["answers"].items() if not holds(now[name], then)] == []
        cookie = site.session_cookie("chief")
        assert {site.fetch(page, Cookie=cookie)[0] for page in full_study.addresses(study).values()} == {200}


def test_older_data_is_copied_and_migrated_and_later_data_is_left_alone(tmp_path):
    file, backup = tmp_path / "data" / "fmeca.sqlite3", str(tmp_path / "old.zip")

    def sql(path, statement):
        with closing(sqlite3.connect(path, isolation_level=None)) as connection:
            return connection.execute(statement).fetchall()

    with Installation(tmp_path) as site:
        file.parent.mkdir()
        file.write_bytes(gzip.decompress((DATA / "releases/0.1.0-dev/fmeca.sqlite3.gz").read_bytes()))
        site.fmeca("backup", backup)
        assert list(file.parent.glob("before-*")) == []

        site.serve()
        [copy] = file.parent.glob("before-upgrade-*.sqlite3")
        assert str(copy) in site.log.read_text()
        assert sql(copy, "SELECT MAX(name) FROM django_migrations WHERE app = 'fmeca'") == [("0008_plant",)]
        assert sql(copy, "SELECT name FROM fmeca_system") == [("Made up for a test",)]

        sql(file, "INSERT INTO django_migrations (app, name, applied) VALUES ('fmeca', '9999_later', '2100-01-01')")
        refusal = site.run("fmeca", "serve", "--port", "0")
        assert (refusal.returncode, "later release" in refusal.stderr) == (2, True)
