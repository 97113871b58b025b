import pytest

from tests.support import sod


@pytest.fixture
def panel(member, mode):
    """Three experts who rate severity 2, 4 and 9."""
    people = [member("mechanic"), member("operator"), member("electrician")]
    for person, severity in zip(people, (2, 4, 9), strict=True):
        person.put(f"failure-modes/{mode.pk}/my-rating/", sod(severity, 5, 2))
    return people


@pytest.fixture
def path(mode):
    return f"failure-modes/{mode.pk}/"


def test_the_aggregate_applies_and_follows_the_experts(facilitator, panel, path):
    row = facilitator.get(path)
    assert row["agreed"]["severity"] == {"value": 4, "origin": "aggregated", "aggregate": 4, "disputed": True}
    assert row["rpn"] == 40
    assert panel[0].put(f"{path}my-rating/", {"severity": 7})["rpn"] == 70
    rounds = [r for r in facilitator.get(f"{path}ratings/")["results"] if r["expert"] == "mechanic"]
    severities = [(r["round"], r["value"], r["is_current"]) for r in rounds if r["criterion"] == "severity"]
    assert severities == [(2, 7, True), (1, 2, False)]


def test_a_typed_value_stays_until_the_aggregate_is_adopted(facilitator, system, mode, panel, path):
    facilitator.edit(path, severity=3)
    assert panel[0].put(f"{path}my-rating/", sod(8, 5, 2))["severity"] == 3
    worksheet = facilitator.reads(f"/systems/{system.pk}/worksheet/?show=differ")
    assert "3 experts 8" in worksheet
    assert "In 1 row the experts' aggregate differs" in worksheet

    assert facilitator.post(f"systems/{system.pk}/adopt-aggregate/", {"failure_modes": [mode.pk]}) == {"changed": 1}
    assert facilitator.get(path)["rpn"] == 80
    assert panel[0].put(f"{path}my-rating/", {"severity": 6})["severity"] == 6


def test_typing_the_aggregate_fixes_it_and_clearing_frees_it(facilitator, panel, path):
    facilitator.edit(path, severity=4)
    assert panel[0].put(f"{path}my-rating/", {"severity": 7})["severity"] == 4
    assert facilitator.edit(path, severity=None)["severity"] == 7


def test_adopting_for_all_leaves_what_no_expert_rated(facilitator, crusher, expert):
    for ref in ("F1", "F2"):
        expert.put(f"failure-modes/{crusher.failure_modes.get(ref=ref).pk}/my-rating/", {"severity": 1})
    facilitator.browser.post(f"/systems/{crusher.pk}/worksheet/adopt/", {"all": ""})
    rows = facilitator.ranking(crusher)
    assert [rows[ref]["rpn"] for ref in ("F1", "F2", "F3")] == [18, 18, 189]


def test_adopting_refuses_a_row_from_elsewhere(facilitator, system, mode):
    errors = facilitator.post(f"systems/{system.pk}/adopt-aggregate/", {"failure_modes": [mode.pk + 1]}, 400)
    assert list(errors) == ["failure_modes"]


def test_a_method_or_a_weight_rescores(facilitator, system, panel, path):
    facilitator.edit(f"systems/{system.pk}/", aggregation="mean")
    assert facilitator.ranking(system)["F1"]["rpn"] == 5 * 10
    facilitator.patch(f"members/{panel[2].membership.pk}/", {"weight": 3})
    assert facilitator.ranking(system)["F1"]["rpn"] == 66  # (2 + 4 + 3×9) / 5 = 6.6
    assert facilitator.get(f"{path}history/")["results"][0]["changes"] == {"severity": [5, 6.6]}


def test_someone_who_left_counts_until_their_weight_is_zero(facilitator, system, panel, path):
    facilitator.edit(f"systems/{system.pk}/", aggregation="worst")
    facilitator.delete(f"members/{panel[2].membership.pk}/")
    assert facilitator.get(path)["severity"] == 9
    facilitator.patch(f"members/{panel[2].membership.pk}/", {"weight": 0})
    assert facilitator.get(path)["severity"] == 4


def test_dont_know_withdraws_a_rating(expert, path):
    expert.put(f"{path}my-rating/", sod(2, 3, 4))
    row = expert.put(f"{path}my-rating/", {"severity": None})
    assert (row["severity"], row["occurrence"], row["rpn"]) == (None, 3, None)


def test_sending_a_rating_twice_makes_one_round(expert, path):
    for _ in range(2):
        expert.put(f"{path}my-rating/", sod(2, 3, 4) | {"comment": "Rare"})
    assert expert.get(f"{path}ratings/")["count"] == 3


def test_an_experts_bad_rating_changes_nothing(expert, path):
    assert list(expert.put(f"{path}my-rating/", sod(2, 3, 40), 400)) == ["detection"]
    assert expert.get(f"{path}ratings/")["count"] == 0


def test_the_rating_screen_shows_only_ones_own(system, panel, expert, path):
    panel[0].put(f"{path}my-rating/", {"comment": "Seen twice"})
    address = f"/systems/{system.pk}/my-ratings/"
    assert "Seen twice" in panel[0].html(address)
    assert "Seizure" not in panel[0].html(f"{address}?todo=on")
    assert "Seen twice" not in expert.html(address)
    assert "Seizure" in expert.html(f"{address}?todo=on")
