import json

import pytest
from django.core.management import CommandError
from hypothesis import given
from hypothesis import strategies as st

from reliability.domain.life.analysis import analyse
from reliability.domain.life.json_output import analysis_json
from reliability.domain.life.results import FitOptions
from reliability.maths import goodness_of_fit
from reliability.maths.distributions import FAMILIES
from reliability.maths.estimators import METHODS
from reliability.maths.samples import Sample
from tests.support import DATA, ROOT

CASES = ROOT / "reliability" / "examples"
TRAPS = {case["name"]: case for case in json.loads((DATA / "logs" / "life-traps.json").read_text())}


@pytest.fixture
def trap(lifefit):
    def run(name):
        case = TRAPS[name]
        rows = [f"{time},{kind[0].upper()},{n}" for kind in ("failures", "suspensions") for time, n in case[kind]]
        content = "\n".join(["Time,Status,Count", *rows]).encode()
        return lifefit(content, "--distribution", case["distribution"], "--method", case["method"])

    return run


def test_the_roller_table(lifefit):
    answer = lifefit(CASES / "roller-table-tbf.csv")
    assert answer["parameters"] == pytest.approx({"beta": 0.7524, "eta": 182.76, "gamma": 0}, rel=1e-4)
    assert answer["goodness"]["d"] == pytest.approx(0.1242, abs=1e-4)
    assert (answer["mtbf"], answer["trend"]) == (pytest.approx(224.49, abs=0.005), None)
    for positions in ("mean", "french"):
        regressed = lifefit(CASES / "roller-table-tbf.csv", "--method", "rry", "--positions", positions)
        assert regressed["parameters"] == pytest.approx({"beta": 0.8100, "eta": 179.89, "gamma": 0}, rel=1e-4)


def test_the_turret_cylinders_zero_is_named_and_counts_in_mtbf(lifefit):
    answer = lifefit(CASES / "turret-cylinder-tbf.csv")
    assert answer["parameters"] == pytest.approx({"beta": 0.7550, "eta": 390.93, "gamma": 0}, rel=1e-4)
    assert answer["mtbf"] == pytest.approx(423.995)
    assert answer["warnings"][0].startswith("Row 2: A time of zero")


@pytest.mark.parametrize(
    ("name", "message"),
    [
        ("only failure is the latest time", "No finite estimate"),
        ("all failures at one time", "No finite estimate"),
        ("no failures", "lower bound on MTBF is 1368.03"),
        ("negative time", "Row 2: .* not “-36”"),
    ],
)
def test_what_has_no_estimate_is_refused(name, message, trap):
    with pytest.raises(CommandError, match=message):
        trap(name)


@pytest.mark.parametrize(
    ("name", "warning"),
    [
        ("zero time", "Row 2: A time of zero"),
        ("one failure, later suspensions", "single failure"),
        ("three parameters, shape below 1", "No three-parameter estimate"),
        ("failures tied with suspensions", "fewer than 20"),
    ],
)
def test_awkward_samples(name, warning, trap):
    answer = trap(name)
    assert answer["parameters"] == pytest.approx({"gamma": 0} | TRAPS[name]["expected"], rel=1e-6)
    assert any(warning in text for text in answer["warnings"])


def test_the_bootstrap_rejects_what_the_table_accepts(trap):
    goodness = trap("not a Weibull sample")["goodness"]
    assert goodness["d"] == pytest.approx(0.2825, abs=1e-4)
    assert goodness["d"] < goodness["table_value"]
    assert goodness["p"] < 0.01
    assert goodness_of_fit.critical_distance(15, 0.20) == pytest.approx(0.266, abs=5e-4)


@pytest.mark.parametrize("family", FAMILIES)
@given(
    st.lists(
        st.tuples(st.sampled_from([0, 1e-6, 1, 1.0001, 5, 1e9]), st.booleans(), st.sampled_from([1, 2, 500])),
        max_size=5,
    ),
    st.sampled_from(METHODS),
)
def test_no_figure_is_ever_nan_or_infinite(family, rows, method):
    options = FitOptions(family, method, planned_cost=1, failure_cost=5)
    data = analysis_json(analyse(Sample.of(rows), options, thorough=False))
    assert json.loads(json.dumps(data, allow_nan=False))["verdict"]
