import pytest

from tests.support import import_file, sod

HEADER = "Ref,Failure mode,Severity,Occurrence,Detection\n"


@pytest.mark.parametrize("by", ["rpn", "frpn"])
@pytest.mark.parametrize(
    ("method", "weight", "chance"),
    # Two draws from two experts: both low, one of each, or both high, with chances of ¼, ½ and ¼.
    [("median", 1, 0.75), ("worst", 1, 0.75), ("mean", 1, 0.25), ("mean", 9, 0.75), ("geometric", 1, 0.25)],
)
def test_rank_stability(by, method, weight, chance, facilitator, system, member):
    facilitator.edit(f"systems/{system.pk}/", aggregation=method, rulebase="monotone")
    import_file(facilitator, system, HEADER + "A,Wear,7,7,7\nB,Leak,,,\nC,Burst,,,\n")
    ids = {ref: row["id"] for ref, row in facilitator.ranking(system).items()}
    for person, level in ((member("calm"), 3), (member("worried", weight=weight), 9)):
        person.put(f"failure-modes/{ids['B']}/my-rating/", sod(level, level, level))
        person.put(f"failure-modes/{ids['C']}/my-rating/", sod(1, 1, 1))
    path = f"systems/{system.pk}/rank-stability/?by={by}&top=1"
    found = {
        row["ref"]: (row["best_rank"], row["worst_rank"], row["chance_in_top"])
        for row in facilitator.get(path)["results"]
    }
    assert found == {"B": (1, 2, pytest.approx(chance, abs=0.04)), "C": (3, 3, 0)}
    assert "1–2" in facilitator.reads(f"/systems/{system.pk}/ranking/?by={by}")


def test_one_expert_gives_no_stability(facilitator, system, mode, expert):
    expert.put(f"failure-modes/{mode.pk}/my-rating/", sod(5, 5, 5))
    assert facilitator.get(f"systems/{system.pk}/rank-stability/")["results"] == []
