"""Stored scores stay right when tasks are lost, repeated or overtaken."""

from concurrent.futures import ThreadPoolExecutor

import pytest
from django.db import connection

from benchmarks.installation import wait_for
from fmeca.core import background
from fmeca.domain.scoring import store, tasks
from fmeca.domain.worksheet.expert_ratings import rate
from fmeca.models import Score, System
from tests.support import CRUSHER, import_file, sod


@pytest.fixture
def lost_messages(monkeypatch):
    monkeypatch.setattr(background, "start", lambda *args, **options: None)
    return monkeypatch


def during_scoring(monkeypatch, interruption):
    """The next scoring run is interrupted after it has read the ratings, and before it writes."""
    compute = store._compute

    def interrupted(*args):
        monkeypatch.setattr(store, "_compute", compute)
        scores = compute(*args)
        interruption()
        return scores

    monkeypatch.setattr(store, "_compute", interrupted)


def test_a_lost_message_shows_as_stale_until_the_sweep(facilitator, system, mode, lost_messages):
    assert facilitator.edit(f"failure-modes/{mode.pk}/", **sod(2, 3, 4))["stale"] is True
    assert facilitator.get(f"systems/{system.pk}/rankings/")["stale"] is True
    assert "Updating scores" in facilitator.reads(f"/systems/{system.pk}/ranking/")
    lost_messages.undo()
    tasks.sweep()
    wait_for(lambda: not System.objects.get().stale)
    assert facilitator.ranking(system)["F1"]["rpn"] == 24


@pytest.mark.parametrize("newer_run_finishes_first", [True, False])
def test_an_older_result_never_replaces_a_newer(newer_run_finishes_first, facilitator, system, mode, lost_messages):
    facilitator.edit(f"failure-modes/{mode.pk}/", **sod(2, 3, 4))

    def rate_again():
        facilitator.edit(f"failure-modes/{mode.pk}/", severity=10)
        if newer_run_finishes_first:
            tasks.score_system(system.pk)

    during_scoring(lost_messages, rate_again)
    tasks.score_system(system.pk)
    assert System.objects.get().stale is not newer_run_finishes_first
    assert Score.objects.get().rpn != 24
    tasks.score_system(system.pk)
    assert facilitator.ranking(system)["F1"]["rpn"] == 120


def test_a_row_archived_during_scoring_gets_no_score(facilitator, system, mode, lost_messages):
    facilitator.edit(f"failure-modes/{mode.pk}/", **sod(2, 3, 4))
    during_scoring(lost_messages, lambda: facilitator.delete(f"failure-modes/{mode.pk}/"))
    tasks.score_system(system.pk)
    assert not Score.objects.exists()


def test_a_rulebase_changed_during_scoring_wins(facilitator, crusher, lost_messages):
    facilitator.edit(f"systems/{crusher.pk}/", rulebase="severity-first")
    during_scoring(lost_messages, lambda: facilitator.edit(f"systems/{crusher.pk}/", rulebase="monotone"))
    tasks.score_system(crusher.pk)
    tasks.score_system(crusher.pk)
    assert facilitator.ranking(crusher)["F4"]["frpn"] == pytest.approx(float(CRUSHER["F4"]["frpn_monotone"]), abs=0.05)
    assert {str(score.rulebase_version) for score in Score.objects.all()} == {"monotone v1"}


def test_one_rating_rescores_one_row_and_a_text_none(facilitator, crusher):
    path = f"failure-modes/{crusher.failure_modes.get(ref='F8').pk}/"
    facilitator.edit(path, cause="Fatigue")
    assert not Score.objects.filter(revision__gt=crusher.revision).exists()
    assert facilitator.edit(path, **sod(10, 10, 10))["frpn_rank"] == 1
    assert Score.objects.filter(revision__gt=crusher.revision).count() == 1
    assert facilitator.ranking(crusher)["F9"]["frpn_rank"] == 2


def test_a_large_system_is_scored_off_the_request(facilitator, system):
    rows = "".join(f"Wear {n},{n % 10 + 1},2,3\n" for n in range(400))
    import_file(facilitator, system, f"Failure mode,Severity,Occurrence,Detection\n{rows}")
    wait_for(lambda: not System.objects.get().stale)
    assert sum(Score.objects.values_list("rpn", flat=True)) == 40 * 55 * 6


def test_experts_rating_at_the_same_moment_all_count(facilitator, system, mode, member):
    experts = [member(f"expert{n}").user for n in range(8)]
    facilitator.edit(f"systems/{system.pk}/", aggregation="mean")

    def give(number):
        try:
            rate(expert=experts[number], mode=mode, ratings=sod(number + 1, 2, 2))
        finally:
            connection.close()

    with ThreadPoolExecutor(8) as pool:
        list(pool.map(give, range(8)))
    assert facilitator.ranking(system)["F1"]["rpn"] == 4.5 * 2 * 2
