import json
import math

import numpy as np
import pytest
from django.core.management import CommandError
from hypothesis import given
from hypothesis import strategies as st
from scipy import stats

from reliability.domain.life.analysis import Choices, analyse
from reliability.maths import goodness_of_fit, replacement, trend
from reliability.maths.bounds import fit, likelihood_bounds
from reliability.maths.distributions import FAMILIES, Law
from reliability.maths.estimators import METHODS
from reliability.maths.samples import Sample
from tests.support import DATA, ROOT

CASES = ROOT / "reliability" / "examples"
TRAPS = {case["name"]: case for case in json.loads((DATA / "logs" / "life-traps.json").read_text())}


@pytest.fixture
def lifefit(command):
    return lambda file, *options: json.loads(command("lifefit", file, "--format", "json", *options))


@pytest.fixture
def trap(lifefit):
    def run(name):
        case = TRAPS[name]
        rows = [f"{time},{kind[0].upper()},{n}" for kind in ("failures", "suspensions") for time, n in case[kind]]
        content = "\n".join(["Time,Status,Count", *rows]).encode()
        return lifefit(content, "--distribution", case["distribution"], "--method", case["method"])

    return run


def sample_of(times, limit=math.inf):
    return Sample.of((min(time, limit), time <= limit, 1) for time in times)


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


@pytest.mark.parametrize(
    "content",
    [
        b"95\n180\n260\n410\n",
        b"Pump lives\n\nMy hours\n95\n180\n260\n410\n",
        b"Unit;Age;Censored\nA;95;0\nB;180;0\nC;260;0\nD;410,0;no",
    ],
)
def test_lists_of_times_in_other_shapes(content, lifefit):
    assert lifefit(content, "--distribution", "exponential")["parameters"] == {"mean": pytest.approx(945 / 4)}


@pytest.mark.parametrize(
    ("beta", "eta", "failure", "age"), [(2.5, 1000, 5, 493.05), (3, 1.5, 10, 0.5737), (1, 9, 9, None)]
)
def test_age_replacement(beta, eta, failure, age):
    assert replacement.best_replacement_age(Law.weibull(beta, eta), 1, failure) == (
        age and pytest.approx(age, rel=1e-4)
    )


@pytest.mark.parametrize(
    ("family", "reference"), [("weibull", stats.weibull_min), ("lognormal", stats.lognorm), ("normal", stats.norm)]
)
def test_censored_fits_agree_with_scipy(family, reference):
    times = 100 * np.random.default_rng(3).weibull(3, 60)
    found = reference.fit(
        stats.CensoredData.right_censored(np.minimum(times, 100), times > 100),
        **({} if family == "normal" else {"floc": 0}),
    )
    law, ages = fit(sample_of(times, 100), family).law, np.array([40, 90, 130])
    assert law.reliability(ages) == pytest.approx(reference(*found).sf(ages), rel=1e-3)
    assert law.density(ages) == pytest.approx(reference(*found).pdf(ages), rel=1e-3)
    assert law.mean == pytest.approx(reference(*found).mean(), rel=1e-3)


@given(st.integers(0, 10**6), st.floats(0.3, 8), st.sampled_from([1e-6, 1 / 24, 60, 1e7]), st.sampled_from(METHODS))
def test_the_unit_of_time_scales_eta_and_leaves_beta_alone(seed, beta, unit, method):
    times = np.random.default_rng(seed).weibull(beta, 30)
    old, new = (fit(sample_of(k * times, k * 1.2), method=method).law.parameters for k in (1, unit))
    assert (new["beta"], new["eta"]) == pytest.approx((old["beta"], unit * old["eta"]), rel=1e-6)


@pytest.mark.parametrize("limit", [math.inf, 110])
def test_90_percent_bounds_cover_about_90_percent(limit):
    chance, covered = np.random.default_rng(7), []
    for _ in range(1000):
        found = fit(sample_of(100 * chance.weibull(2, 50), limit))
        (low, high), bounds = found.z_bounds(np.array([70.0])), found.bounds
        spans = [(*bounds["beta"], 2), (*bounds["eta"], 100), (low[0], high[0], 2 * math.log(0.7))]
        covered.append([low <= truth <= high for low, high, truth in spans])
    assert np.mean(covered, axis=0) == pytest.approx([0.9] * 3, abs=0.03)


def test_likelihood_ratio_bounds_of_a_normal_mean_have_a_closed_form():
    times = np.array([48.0, 55, 61, 66, 80])
    half = times.std() * math.sqrt(math.expm1(stats.chi2.ppf(0.9, 1) / 5))
    sample = sample_of(times)
    assert likelihood_bounds(fit(sample, "normal").law, sample)["mu"] == pytest.approx((62 - half, 62 + half))


def test_failures_that_come_faster_are_a_trend():
    # Failures at 100, 150, 175, 185 and 190, of 191 observed: their mean is 160.
    found = trend.find_trend(Sample.of([*((gap, True, 1) for gap in (100, 50, 25, 10, 5)), (1, False, 1)]))
    assert (found.laplace, found.direction) == (pytest.approx((160 - 95.5) / (191 / math.sqrt(60))), "worsening")
    assert found.shape == pytest.approx(5 / sum(math.log(191 / t) for t in (100, 150, 175, 185, 190)))


@pytest.mark.parametrize("family", FAMILIES)
@given(
    st.lists(
        st.tuples(st.sampled_from([0, 1e-6, 1, 1.0001, 5, 1e9]), st.booleans(), st.sampled_from([1, 2, 500])),
        max_size=5,
    ),
    st.sampled_from(METHODS),
)
def test_no_figure_is_ever_nan_or_infinite(family, rows, method):
    data = analyse(Sample.of(rows), Choices(family, method, planned_cost=1, failure_cost=5), thorough=False).data
    assert json.loads(json.dumps(data, allow_nan=False))["verdict"]


@pytest.mark.parametrize(
    "content",
    [
        "N°;TBF (h);Status\n1;100;F\n2;200;F\n3;300;S\n",
        "Hours,Still running\n100,No\n200,No\n300,Yes\n",
        "# Exported: 2023-03-21\nTime,Status\n100,F\n200,F\n300,S\n",
        "Unit,Hours,Failed\nA,100,yes\nB,200,yes\nC,300,no\n",
        "Unit,Hours\nA,200\nB,400\n",
        "Hours,Censor\n100,0\n200,0\n300,1\n",
        "Failures,Suspensions\n100,300\n200,\n",
        "Time,Failures,Suspensions\n100,1,0\n150,0,2\n200,1,\n",
    ],
)
def test_ways_of_marking_suspensions(content, lifefit):
    answer = lifefit(content.encode())
    assert (answer["failures"], answer["mtbf"]) == (2, 300)


def test_two_columns_that_could_be_the_time_are_asked_about(lifefit):
    with pytest.raises(CommandError, match="could also be the time"):
        lifefit(b"Hours at install,Hours at failure\n1000,1500\n2000,2300\n")


def test_the_hazard_far_in_the_tail():
    assert Law.weibull(8, 10).hazard(10_000) == pytest.approx(0.8 * 1000**7)
