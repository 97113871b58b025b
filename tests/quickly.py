"""A pytest plugin that takes time out of the run, and nothing out of the tests."""

import gc

import pytest
from _pytest import runner
from django.db import connection, transaction
from django.test import TransactionTestCase

#: The built-in rulebases are as migrating left them, so they can stay.
_KEPT = {
    "fuzzy_rulebase": "NOT is_builtin",
    "fuzzy_rulebaseversion": "rulebase_id NOT IN (SELECT id FROM fuzzy_rulebase WHERE is_builtin)",
}


def _empty_the_tables(case):
    """In place of Django's flush, whose TRUNCATE and signals take longer than most tests."""
    from fmeca.core import background

    for _ in range(2):  # a task that the test left running, and any that this one starts
        background._thread.submit(int).result()
    tables = connection.introspection.django_table_names()
    with transaction.atomic(), connection.cursor() as cursor:
        for table in tables:
            cursor.execute(f"DELETE FROM {table} WHERE {_KEPT.get(table, 'TRUE')}")


def pytest_configure():
    TransactionTestCase._fixture_teardown = _empty_the_tables
    gc.set_threshold(20_000)  # the collector would otherwise go over SciPy and Django thousands of times


def _in_a_roomy_frame(call, *arguments):
    return call(*arguments)


# CPython maps and unmaps 16 kB of stack each time that a call crosses the end of a block, which deep calls do
# thousands of times a test. One very large frame makes it map a block that has room for all the calls below.
_in_a_roomy_frame.__code__ = _in_a_roomy_frame.__code__.replace(co_stacksize=2**16)


@pytest.hookimpl(tryfirst=True)
def pytest_runtest_protocol(item, nextitem):
    return _in_a_roomy_frame(runner.pytest_runtest_protocol, item, nextitem)


@pytest.hookimpl(tryfirst=True)
def pytest_collection_modifyitems(items):
    """So that a run on a second kind of database can leave the other tests out."""
    for item in items:
        if "transactional_db" in item.fixturenames:
            item.add_marker(pytest.mark.database)
