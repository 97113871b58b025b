import io
from pathlib import Path

import pytest
from django.core.management import call_command
from hypothesis import settings

from fmeca.core import background
from fmeca.domain.systems.changes import create_system, find_rulebase
from fmeca.domain.teams import members
from tests.full_study import InProcess, build
from tests.support import EXAMPLES, Person, import_file

settings.register_profile("seeded", derandomize=True, deadline=None, max_examples=60, database=None)
settings.load_profile("seeded")


@pytest.hookimpl(tryfirst=True)
def pytest_collection_modifyitems(items):
    """Marks the tests that use a database, so that a run on a second kind of database can leave the others out."""
    for item in items:
        if "transactional_db" in item.fixturenames or "db" in item.fixturenames:
            item.add_marker(pytest.mark.database)


@pytest.fixture
def transactional_db(transactional_db):
    """pytest-django's own, but the tasks that a test left running end before its tables are flushed.

    Tests commit for real because scoring starts on commit, and tasks read the database from another thread.
    """
    yield
    background.wait_until_idle()


@pytest.fixture
def facilitator(transactional_db):
    return Person("facilitator")


@pytest.fixture
def admin(transactional_db):
    return Person("admin", is_administrator=True)


@pytest.fixture
def outsider(transactional_db):
    return Person("outsider")


@pytest.fixture
def system(facilitator):
    return create_system(actor=facilitator.user, name="Mill", rulebase_version=find_rulebase("tebessa"))


@pytest.fixture
def crusher(facilitator, system):
    import_file(facilitator, system, (EXAMPLES / "crusher.csv").read_bytes())
    system.refresh_from_db()
    return system


@pytest.fixture
def member(facilitator, system):
    def add(name, role="expert", **values):
        person = Person(name)
        person.membership = members.add_member(
            actor=facilitator.user, system=system, username=name, role=role, **values
        )
        return person

    return add


@pytest.fixture
def expert(member):
    return member("expert")


@pytest.fixture
def viewer(member):
    return member("viewer", "viewer")


@pytest.fixture
def mode(facilitator, system):
    """One unrated failure mode."""
    body = {"subset": "Drive", "element": "Bearing", "failure_mode": "Seizure", "cause": "No grease"}
    return system.failure_modes.get(pk=facilitator.post(f"systems/{system.pk}/failure-modes/", body, 201)["id"])


@pytest.fixture
def command(tmp_path):
    """Runs an `fmeca` command. An argument that is bytes is first written to a file."""

    def run(name, *arguments):
        words = []
        for number, argument in enumerate(arguments):
            if isinstance(argument, bytes):
                Path(tmp_path / f"file{number}").write_bytes(argument)
                argument = tmp_path / f"file{number}"
            words.append(str(argument))
        out = io.StringIO()
        call_command(name, *words, stdout=out, stderr=io.StringIO())
        return out.getvalue()

    return run


@pytest.fixture
def full_study(admin, outsider):
    """Builds one, facilitated by the administrator."""
    return lambda **options: build(InProcess(), admin.token, outsider.token, **options)
