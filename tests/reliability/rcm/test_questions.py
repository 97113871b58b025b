from itertools import product

import pytest

from reliability.maths import rcm as decisions
from tests.reliability.rcm.answers import ASKED, all_no
from tests.support import text_of


@pytest.mark.parametrize("category", ASKED)
def test_every_path_through_the_task_questions(category):
    for replies in product([True, False], repeat=len(ASKED[category])):
        answers = {}
        while kind := decisions.next_question(category, answers):
            assert decisions.outcome(category, answers, "run_to_failure") == "open"
            answers[kind] = replies[len(answers)]
        stops = category not in (5, 8) and True in replies[1:]
        assert list(answers) == ASKED[category][: replies.index(True, 1) + 1 if stops else None]
        no_task = "redesign" if category in (5, 8) else "run_to_failure"
        assert decisions.outcome(category, answers, "run_to_failure") == ("tasks" if any(replies) else no_task)


def test_an_earlier_answer_reopens_what_depended_on_it(rcm):
    assert rcm(evident=True, safety=False, operational=False, answers=all_no(7))["next_question"] == "fallback"
    assert rcm(fallback="run_to_failure")["outcome"] == "run_to_failure"
    assert rcm(evident=True)["outcome"] == "run_to_failure"
    again = rcm(safety=True)
    assert (again["category"], again["answers"], again["fallback"], again["outcome"]) == (5, {}, "", "open")
    assert rcm(evident=False).items() >= {"safety": None, "category": None, "next_question": "safety"}.items()


def test_answers_need_their_category_and_a_reason(rcm):
    assert "consequence questions first" in rcm(400, answers=all_no(7))["answers"][0]
    rcm(evident=True, safety=False, operational=True)
    assert "not asked" in rcm(400, answers=all_no(9))["answers"][0]
    assert "answers" in rcm(400, answers={"servicing": {"applies": True, "reason": " "}})
    rcm(409, version=1, evident=False)


def test_a_redesign_covers_a_mode_only_while_the_answers_call_for_it(rcm, facilitator, system, mode):
    facilitator.edit(f"failure-modes/{mode.pk}/", severity=9, occurrence=2, detection=2)
    rcm(evident=True, safety=True, answers=all_no(5))
    assert facilitator.get(f"systems/{system.pk}/maintenance-plan/")["uncovered"] == []
    rcm(safety=False)
    assert facilitator.get(f"systems/{system.pk}/maintenance-plan/")["uncovered"] == [mode.pk]


def test_the_function_page_does_not_overwrite_a_newer_performance_standard(rcm, facilitator, mode):
    address = f"/failure-modes/{mode.pk}/rcm/function/"
    opened = facilitator.html(address)
    rcm(performance_standard="800 litres a minute")

    refused = facilitator.submit(address, 409, page=opened, performance_standard="600 litres a minute")
    assert "Performance standard 800 litres a minute 600 litres a minute" in text_of(refused.text)
    assert facilitator.get(f"failure-modes/{mode.pk}/rcm/")["performance_standard"] == "800 litres a minute"

    facilitator.submit(address, page=refused.text)
    assert facilitator.get(f"failure-modes/{mode.pk}/rcm/")["performance_standard"] == "600 litres a minute"


@pytest.mark.parametrize("evident", [True, False])
def test_the_safety_questions_name_the_environment(rcm, facilitator, mode, evident):
    rcm(evident=evident)
    assert "harm safety or the environment?" in facilitator.reads(f"/failure-modes/{mode.pk}/rcm/")
    rcm(safety=False)
    sheet = facilitator.reads(f"/failure-modes/{mode.pk}/rcm/sheet/")
    assert "harm safety or the environment? No" in sheet
    assert sheet.count("harms safety or the environment?") == 2  # both branches of the diagram
