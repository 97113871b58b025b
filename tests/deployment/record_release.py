"""`python -m tests.deployment.record_release NAME` stores what this release writes, for later ones to open.

The study is made up, apart from the crusher's rows, whose credit is in docs/methods.md.
"""

import gzip
import json
import os
import sqlite3
import sys
import tempfile
from contextlib import closing
from pathlib import Path

import django

from benchmarks.installation import Installation

#: These go by today's date, or by when a token was last used.
MOVING = {"api:tokens", "api:invitations", "api:costs", "api:plan", "api:report", "api:compare-revisions"}


def record(name):
    from tests import full_study
    from tests.deployment.test_backups import answers
    from tests.support import DATA

    (release := DATA / "releases" / name).mkdir(parents=True)
    with tempfile.TemporaryDirectory() as folder, Installation(Path(folder), FMECA_TIME_ZONE="UTC") as site:
        token = site.user("chief", "--admin")
        study = full_study.build(site.serve(), token, site.user("expert"))
        said = {route: answer for route, answer in answers(site, token, study).items() if route not in MOVING}
        (release / "system.zip").write_bytes(site.fetch("/api/v1/systems/1/whole/", Authorization=f"Bearer {token}")[1])
        site.fmeca("backup", str(release / "backup.zip"))
        with closing(sqlite3.connect(Path(folder) / "data" / "fmeca.sqlite3")) as database:
            database.execute("VACUUM INTO ?", [copy := f"{folder}/copy"])
        (release / "fmeca.sqlite3.gz").write_bytes(gzip.compress(Path(copy).read_bytes()))
    del study[None]
    content = json.dumps({"token": token, "study": study, "answers": said})
    (release / "answers.json.gz").write_bytes(gzip.compress(content.encode()))


if __name__ == "__main__":
    os.environ["DJANGO_SETTINGS_MODULE"] = "tests.settings"
    django.setup()
    record(sys.argv[1])
