import pytest

from fmeca.domain.examples.studies import load_examples
from fmeca.models import Element


@pytest.mark.parametrize(
    ("inputs", "days"),
    [
        ({"basis": "pf_interval", "pf_interval": 60, "time_to_act": 7}, 30),
        ({"basis": "unavailability", "unavailability": 0.01, "device_mtbf": 10, "unit": "years"}, 73),
        (
            {
                "basis": "demands",
                "device_mtbf": 10,
                "between_demands": 5,
                "between_multiple_failures": 500,
                "unit": "years",
            },
            73,
        ),
    ],
)
def test_worked_intervals(inputs, days, add):
    task = add(**inputs)
    assert (task["interval_hours"], task["interval"]) == (pytest.approx(24 * days), task["proposed"])
    assert task.items() >= inputs.items()


@pytest.mark.parametrize(
    ("inputs", "field", "why"),
    [
        ({"interval": 0}, "interval", "above zero"),
        ({}, "interval", "above zero"),
        ({"basis": "pf_interval", "pf_interval": 14, "time_to_act": 7}, "interval", "no time to act"),
        ({"basis": "pf_interval", "pf_interval": 60, "time_to_act": 7, "interval": 55}, "interval", "no time to act"),
        ({"basis": "pf_interval", "pf_interval": 60}, "time_to_act", "needs a figure"),
        ({"basis": "unavailability", "unavailability": 0.05, "device_mtbf": 10}, "unavailability", "only below 5%"),
        (
            {"basis": "demands", "device_mtbf": 9, "between_demands": 1, "between_multiple_failures": 10},
            "between_multiple_failures",
            "only below 5%",
        ),
        ({"basis": "unavailability", "unavailability": 0.01, "device_mtbf": 10, "interval": 5}, "interval", "25.0%"),
        ({"basis": "lowest_cost"}, "basis", "life-data fit"),
        ({"basis": "band"}, "basis", "no criticality factor"),
    ],
)
def test_an_interval_that_cannot_work_says_why(inputs, field, why, add):
    assert why in add(400, **inputs)[field][0]


def test_an_interval_from_life_data_is_flagged_when_the_data_moves(add, facilitator, system, mode):
    life = f"elements/{mode.element_id}/life/settings/"
    facilitator.edit(life, beta=2.5, eta=1000, planned_cost=1, failure_cost=5)
    facilitator.edit(f"systems/{system.pk}/observation/", hours_per_week=84)
    task = add(task_type="discard", basis="lowest_cost", unit="running_hours")
    assert (task["interval"], task["interval_hours"], task["warnings"]) == (493, 986, [])
    assert add(basis="target_reliability", unit="hours")["interval"] == 813  # 2 × 1000 × (−ln 0.9)^0.4
    facilitator.edit(life, eta=500)
    path = f"tasks/{task['id']}/"
    moved = facilitator.get(path)
    assert (moved["interval"], moved["warnings"]) == (
        493,
        ["New data moves its proposal from 493 to 247 running hours."],
    )
    assert facilitator.edit(path, interval=None).items() >= {"interval": 247, "warnings": []}.items()


def test_an_interval_from_the_band(add, facilitator, system, mode):
    facilitator.edit(f"systems/{system.pk}/", ranking_method="criticality-factor")
    factors = {"frequency": 10, "downtime": 4, "scrap": 1, "safety": 5, "protection": 2}
    facilitator.edit(f"failure-modes/{mode.pk}/", other_ratings={f"{key}_factor": n for key, n in factors.items()})
    assert add(basis="band")["interval"] == 7


def test_the_roller_table_is_not_to_be_replaced_on_a_schedule(admin):
    load_examples()
    table = Element.objects.get(name="Roller table (life study)")
    assert "replacing on a schedule would add failures" in admin.reads(f"/elements/{table.pk}/life/")
    row = {"subset": table.subset.name, "element": table.name, "failure_mode": "Stops"}
    path = f"failure-modes/{admin.post(f'systems/{table.system_id}/failure-modes/', row, 201)['id']}/tasks/"
    [warning] = admin.post(path, {"title": "Replace", "task_type": "discard", "interval": 30}, 201)["warnings"]
    assert warning.startswith("Scheduled replacement is not advised.")
    assert "β is 0.752" in warning


def test_a_new_unit_alone_keeps_the_real_interval(add, facilitator):
    task = add(basis="pf_interval", pf_interval=28, time_to_act=7)
    changed = facilitator.edit(f"tasks/{task['id']}/", unit="weeks")
    assert (changed["interval"], changed["pf_interval"], changed["interval_hours"]) == (2, 4, 14 * 24)
