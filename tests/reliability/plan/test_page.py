"""What the plan's page shows, and in which order."""

import pytest

from tests.reliability.plan.safety import NO_CHECK, choosing


@pytest.fixture
def page(facilitator, system):
    return lambda: facilitator.reads(f"/systems/{system.pk}/maintenance-plan/")


def test_uncovered_safety_comes_before_the_rounds(analyse, add, page):
    analyse(answers=choosing("servicing", "operational_check"))
    add(title="Grease", task_type="servicing", interval=1, unit="months")
    text = page()
    assert text.index("Safety, not covered") < text.index(NO_CHECK) < text.index("Monthly")
    assert "Critical, and not covered by the plan" not in text


def test_there_is_no_workload_until_a_task_has_a_duration(add, page):
    add(interval=30)
    assert "Yearly workload" not in page()
    add(interval=30, duration=1)
    assert "Yearly workload" in page()
    assert "Tasks with no duration, which are not counted: 1." in page()


def test_the_safety_cover_names_the_element(analyse, add, page, mode):
    analyse(answers=choosing("operational_check"))
    add(task_type="operational_check", interval=30)
    assert f"Safety cover {mode} {mode.element} What its analysis chose" in page()
    assert "Safety, not covered" not in page()


def test_each_task_says_where_its_interval_comes_from(add, page, plant, mode):
    add(interval=30)
    add(basis="pf_interval", pf_interval=60, time_to_act=10)
    plant.say(mode.element.name, mode.pk, beta=3, eta=1000)
    plant.task(mode.pk)
    text = page()
    assert "Basis of the interval: Typed in" in text
    assert "Basis of the interval: Half the P-F interval · P-F interval 60 days" in text
    assert "Life data: the target reliability · This failure mode's own life data" in text
