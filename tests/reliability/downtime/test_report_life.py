"""The report's table of life data."""

import random
from itertools import accumulate


def test_an_element_that_is_advised_by_mode_has_a_row_for_each(plant, facilitator, system):
    plant.observe()
    chance = random.Random(1)
    worn = [
        (hours, "Worn") for hours in accumulate(chance.weibullvariate(900, 3) for __ in range(50)) if hours < 26_300
    ]
    cracked = [(hours, "Cracked") for hours in (900, 1300, 9000, 11_000, 19_000, 25_000)]
    plant.log("Pump", [*worn, *cracked, (13_100, "Bent")])
    rows = facilitator.get(f"systems/{system.pk}/report/")["reliability"]["life"]
    assert rows[0]["doubt"] == "mixed_modes"
    assert [(row["failure_mode"], row["advice"]) for row in rows[1:]] == [
        ("Worn", "replace"),
        ("Cracked", "unknown"),
        ("Bent", "unknown"),
    ]
    assert "Pump › Bent" in facilitator.reads(f"/systems/{system.pk}/report/")
