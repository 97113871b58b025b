"""The Pareto's order and classes. Each expected value is worked out in its test."""

import pytest

from reliability.maths.pareto import ParetoItem, pareto

#: In all, 100 hours, 10 failures and a cost of 1,000.
LOG = """Subset,Element,Start,Downtime (h),Cost
Drive,Motor,2024-03-01 00:00,50,100
Drive,Belt,2024-03-05 00:00,1,10
Drive,Belt,2024-03-06 00:00,1,10
Drive,Belt,2024-03-07 00:00,1,10
Drive,Belt,2024-03-08 00:00,1,10
Pump,Seal,2024-03-10 00:00,12,20
Pump,Seal,2024-03-11 00:00,12,20
Pump,Seal,2024-03-12 00:00,12,20
Frame,Bolt,2024-03-15 00:00,5,400
Frame,Bolt,2024-03-16 00:00,5,400
"""


def item(name, hours, failures=1):
    return ParetoItem(name=name, hours=hours, failures=failures, cost=0)


def test_ties_go_by_failures_and_then_by_name_whatever_its_case():
    items = [item("Valve", 5, 2), item("belt", 5, 2), item("Wheel", 5, 3), item("Axle", 5, 1), item("Yoke", 6, 1)]
    assert [ranked.name for ranked in pareto(items)] == ["Yoke", "Wheel", "belt", "Valve", "Axle"]


def test_hours_that_differ_only_by_rounding_are_tied():
    items = [item("Belt", 0.1 + 0.2), item("Axle", 0.3)]
    assert [ranked.name for ranked in pareto(items)] == ["Axle", "Belt"]


@pytest.mark.parametrize(
    ("hours", "running_totals", "classes"),
    [
        pytest.param([70, 15, 8, 4, 3], [70, 85, 93, 97, 100], "AABBC", id="crossing 80% is A, and crossing 95% is B"),
        pytest.param([80, 15, 5], [80, 95, 100], "ABC", id="a class ends on its limit"),
        pytest.param([70, 10, 10, 5, 5], [70, 80, 90, 95, 100], "AABBC", id="0.7 + 0.1 falls just short in floats"),
        pytest.param([96, 4], [96, 100], "AC", id="one item crosses both limits"),
    ],
)
def test_the_classes(hours, running_totals, classes):
    ranked = pareto(item(f"Part {number}", amount) for number, amount in enumerate(hours))
    assert [100 * part.share for part in ranked] == pytest.approx(hours)
    assert [100 * part.cumulative for part in ranked] == pytest.approx(running_totals)
    assert "".join(part.abc_class for part in ranked) == classes


def test_what_never_stopped_is_left_out_and_with_no_costs_all_is_class_c():
    ranked = pareto([item("Axle", 0, 0), item("Belt", 9, 1), item("Seal", 1, 2)], by="cost")
    assert [(part.name, part.share, part.abc_class) for part in ranked] == [("Seal", 0, "C"), ("Belt", 0, "C")]


@pytest.mark.parametrize(
    ("query", "names", "shares", "classes"),
    [
        # Running totals of 50, 86, 96 and 100%.
        ("by=hours", ["Motor", "Seal", "Bolt", "Belt"], [0.5, 0.36, 0.1, 0.04], "AABC"),
        # 40, 70, 90 and 100%.
        ("by=failures", ["Belt", "Seal", "Bolt", "Motor"], [0.4, 0.3, 0.2, 0.1], "AAAB"),
        # 80, 90, 96 and 100%.
        ("by=cost", ["Bolt", "Motor", "Seal", "Belt"], [0.8, 0.1, 0.06, 0.04], "ABBC"),
        # The drive has 50 + 4 hours: 54, 90 and 100%.
        ("by=hours&level=subset", ["Drive", "Pump", "Frame"], [0.54, 0.36, 0.1], "AAB"),
        # The drive costs 100 + 40: 80, 94 and 100%.
        ("by=cost&level=subset", ["Frame", "Drive", "Pump"], [0.8, 0.14, 0.06], "ABB"),
    ],
)
def test_a_log_by_each_measure_and_level(query, names, shares, classes, upload, figures):
    upload(LOG)
    answer = figures(query)
    assert (answer["downtime_hours"], answer["failures"]) == (100, 10)
    assert [part["name"] for part in answer["pareto"]] == names
    assert [part["share"] for part in answer["pareto"]] == pytest.approx(shares)
    assert "".join(part["class"] for part in answer["pareto"]) == classes


def test_within_a_subset_the_shares_are_of_its_own_total(upload, figures, system):
    upload(LOG)
    motor, belt = figures(f"subset={system.subsets.get(name='Drive').pk}")["pareto"]
    assert (motor["name"], motor["share"], motor["class"]) == ("Motor", pytest.approx(50 / 54), "A")
    assert (belt["name"], belt["share"], belt["class"]) == ("Belt", pytest.approx(4 / 54), "B")
