from itertools import product

import pytest

from fmeca.domain.examples.studies import load_examples
from fmeca.models import System
from tests.reliability.rcm.answers import all_no


def test_every_path_to_a_category(rcm):
    answers = product([True, False], repeat=3)
    found = [rcm(evident=evident, safety=safety, operational=more)["category"] for evident, safety, more in answers]
    assert found == [5, 5, 6, 7, 8, 8, 9, 9]


@pytest.mark.parametrize(("evident", "category"), [(True, 5), (False, 8)])
def test_safety_never_runs_to_failure_and_a_redesign_becomes_an_action(
    evident, category, rcm, facilitator, mode, system
):
    rcm(evident=evident, safety=True)
    assert "cannot run to failure" in rcm(400, fallback="run_to_failure")["fallback"][0]
    task = {"title": "Mend it", "task_type": "discard", "kind": "emergency"}
    assert "kind" in facilitator.post(f"failure-modes/{mode.pk}/tasks/", task, 400)
    assert rcm(answers=all_no(category))["outcome"] == "redesign"
    rcm(performance_standard="No noise")
    assert [action.kind for action in system.actions.all()] == ["improvement"]


def test_the_coffee_makers_published_analyses(admin):
    load_examples()
    modes = System.objects.get(example="coffee-maker").failure_modes
    for ref, category, kind in (("C8", 6, "servicing"), ("C13", 5, "restoration")):
        found = admin.get(f"failure-modes/{modes.get(ref=ref).pk}/rcm/")
        selected = [key for key, answer in found["answers"].items() if answer["applies"]]
        assert (found["category"], found["outcome"], selected) == (category, "tasks", [kind])
