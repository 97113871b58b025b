from collections import Counter

import pytest

from fmeca.domain.examples.studies import load_examples
from fmeca.models import System
from tests.support import ROOT


def test_the_caster(admin, downtime):
    load_examples()
    system = System.objects.get(example="caster")
    for answer in (
        admin.get(f"systems/{system.pk}/downtime/"),
        downtime(ROOT / "reliability/examples/caster-downtime.csv"),
    ):
        assert (answer["downtime_hours"], answer["failures"]) == (314.5, 232)
        assert Counter(item["class"] for item in answer["pareto"]) == {"A": 17, "B": 11, "C": 11}
        assert answer["pareto"][0]["share"] == pytest.approx(0.1065, abs=5e-5)
    assert len(admin.get(f"systems/{system.pk}/evidence/")["unanalysed"]) == 17
    cylinder, table = (
        f"elements/{system.elements.get(name=name).pk}/life/"
        for name in ("Turret cylinder", "Roller table (life study)")
    )
    found = admin.get(cylinder)["figures"]
    assert (found["mtbf"], found["inherent_availability"]) == pytest.approx((423.995, 0.9965), abs=5e-5)

    admin.edit(f"{table}settings/", beta=0.81, eta=216.72, target_reliability=0.8, positions="mean")
    early, late = (admin.get(f"{table}?at={hours}") for hours in (5.5, 245.54))
    assert (early["at"]["reliability"], early["at"]["maintainability"]) == pytest.approx((0.9503, 0.9699), abs=5e-5)
    assert (late["at"]["reliability"], late["goodness"]["largest_gap"]) == pytest.approx((0.3307, 0.1524), abs=5e-5)
    assert late["at"]["hazard"] == pytest.approx(0.00365, abs=5e-6)
    assert (late["mean_life"], late["age_at_target"]) == pytest.approx((243.40, 34.02), abs=5e-3)
    assert late["figures"]["mttr"] == pytest.approx(1.569, abs=5e-4)
    assert late["figures"]["inherent_availability"] == pytest.approx(0.9931, abs=5e-5)
