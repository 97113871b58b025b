import html
import io
import math
import re

import numpy as np
import openpyxl
import pytest

from fmeca.domain.examples.studies import load_examples
from fmeca.domain.imports.recognition.worksheets import Options, read_worksheet
from fmeca.domain.scoring.inputs import scales_of
from fmeca.models import System
from reliability.domain.imports.reading import read_log
from reliability.domain.life.analysis import analyse
from reliability.domain.life.kolmogorov import ALPHAS, kolmogorov_test
from reliability.domain.life.results import FitOptions
from reliability.domain.life.table import life_table
from reliability.maths.distributions import Distribution
from reliability.maths.samples import Sample

ROLLER_TABLE = "Roller table (life study)"


def analysis_of(failures, suspensions=(), **options):
    rows = [(time, True, 1) for time in failures] + [(time, False, 1) for time in suspensions]
    return analyse(Sample.of(rows), FitOptions(**options))


def rows_of(life):
    table = life_table(life, None)
    return table.rows(range(table.size))


def weibull_quantiles(count, beta=2, eta=1000):
    return eta * (-np.log(1 - (np.arange(count) + 0.5) / count)) ** (1 / beta)


def sheet_rows(content, name):
    """From the first row under the headings."""
    return list(openpyxl.load_workbook(io.BytesIO(content))[name].iter_rows(min_row=5, values_only=True))


def load_times(plant, times):
    plant.add_mode("Pump", "Leak")
    plant.upload("\n".join(["Element,TBF (h)", *(f"Pump,{time}" for time in times)]))
    return f"{plant.path('Pump')}life/"


@pytest.fixture
def caster(admin):
    load_examples()
    return System.objects.get(example="caster")


@pytest.fixture
def thesis(admin, caster):
    """The address of the roller table's life data, with the thesis's own parameters."""
    path = f"elements/{caster.elements.get(name=ROLLER_TABLE).pk}/life/"
    admin.edit(f"{path}settings/", beta=0.81, eta=216.72, positions="mean")
    return path


def test_the_roller_table_of_the_thesis(admin, thesis):
    answer = admin.get(f"{thesis}table/?alpha=0.20")
    rows = answer["results"]
    assert [row["rank"] for row in rows] == list(range(1, 36))
    hazard = 0.81 / 216.72 * (5.5 / 216.72) ** -0.19
    first = {
        "rank": 1,
        "hours": 5.5,
        "observed": 1 / 36,
        "reliability": 0.9503,
        "unreliability": 0.0497,
        "density": hazard * 0.9503,
        "hazard": hazard,
        "maintainability": 0.9699,
        "availability": 0.99306 + 0.00694 * math.exp(-5.5 * (1 / 224.49 + 36 / 56.5)),
        "gap": 0.0497 - 1 / 36,
        "is_largest_gap": False,
    }
    assert rows[0] == pytest.approx(first, abs=5e-5)
    assert [row["gap"] for row in rows if row["is_largest_gap"]] == [pytest.approx(0.1524, abs=5e-5)]
    test = answer["test"]
    assert (test["n"], test["largest_gap"]) == (35, pytest.approx(0.1524, abs=5e-5))
    assert (test["critical_value"], test["by_table"]["verdict"]) == (pytest.approx(0.18, abs=5e-3), "accepted")

    last_page = admin.get(f"{thesis}table/?page_size=30&page=2")
    assert (last_page["count"], last_page["results"], last_page["test"]["alpha"]) == (35, rows[30:], 0.05)


def test_the_critical_values_are_those_of_the_printed_table():
    life = analysis_of(weibull_quantiles(15))
    values = [kolmogorov_test(life, alpha).critical_value for alpha in ALPHAS]
    assert values == pytest.approx([0.266, 0.283, 0.304, 0.338, 0.404], abs=1e-3)


def test_the_verdicts_follow_alpha_and_go_by_d():
    # F(t) runs from 0.29 to 0.95, so D is 0.29 just before the first step, while that point's own gap is 0.245.
    times = -np.log(1 - np.linspace(0.29, 0.95, 15))
    life = analysis_of(times, typed_in=Distribution.weibull(1, 1))
    lenient, strict = kolmogorov_test(life, 0.05), kolmogorov_test(life, 0.20)
    assert (strict.distance, strict.largest_gap) == pytest.approx((0.29, 0.29 - 0.7 / 15.4))
    assert (strict.by_table.verdict, strict.by_simulation.verdict) == ("rejected", "rejected")
    assert (lenient.by_table.verdict, lenient.by_simulation.verdict) == ("accepted", "accepted")


def test_a_simulation_that_cannot_reach_alpha_accepts_nothing():
    life = analysis_of(weibull_quantiles(2001), typed_in=Distribution.weibull(1, 50))
    assert kolmogorov_test(life, 0.05).by_simulation.verdict == "rejected"
    outcome = kolmogorov_test(life, 0.01).by_simulation
    assert (outcome.verdict, "0.025" in outcome.reason) == ("not_tested", True)


def test_suspensions_adjust_the_ranks_and_have_no_critical_value():
    life = analysis_of([10, 30, 40], suspensions=[20])
    # After the suspension, each rank rises by (5 − 1) / (1 + 2).
    assert [row.rank for row in rows_of(life)] == pytest.approx([1, 7 / 3, 11 / 3], abs=1e-4)
    test = kolmogorov_test(life, 0.05)
    assert (test.critical_value, test.by_table.verdict) == (None, "not_tested")
    assert (test.p, test.by_simulation.verdict) == (None, "not_tested")
    assert "Johnson" in life_table(life, None).notes_on_rows[0]


def test_tied_failures_each_have_a_row_and_zeros_are_counted():
    life = analysis_of([30, 0, 10, 10])
    assert [(row.rank, row.hours) for row in rows_of(life)] == [(1, 10), (2, 10), (3, 30)]
    assert life_table(life, None).notes_on_rows == ["Failures at time zero, which have no row: 1."]


def test_the_failure_that_french_practice_does_not_plot_keeps_its_row():
    *__, before, last = rows_of(analysis_of(weibull_quantiles(51), positions="french"))
    assert before.observed == pytest.approx(50 / 51)
    assert (last.rank, last.observed, last.gap) == (51, None, None)


@pytest.mark.parametrize(("beta", "eta", "gamma"), [(2, 1000, 0), (0.3, 5, 0), (40, 1e6, 0), (3, 100, 50_000)])
def test_typed_parameters_alone_give_round_times_over_the_whole_life(beta, eta, gamma):
    life = analysis_of([], typed_in=Distribution.weibull(beta, eta, gamma))
    rows = rows_of(life)
    assert len(rows) == 13
    assert rows[0].reliability > 0.98 > 0.02 > rows[-1].reliability
    for row in rows:
        assert row.hours == float(f"{row.hours:.5g}")
        assert row.reliability == pytest.approx(math.exp(-(((row.hours - gamma) / eta) ** beta)))
        assert (row.rank, row.gap, row.maintainability, row.availability) == (None, None, None, None)
    assert kolmogorov_test(life, 0.05) is None


def test_a_cut_table_keeps_its_ends_and_its_largest_gap():
    life = analysis_of(np.random.default_rng(1).weibull(2, 250))
    largest = max(rows_of(life), key=lambda row: row.gap)
    for most in (3, 10, 249):
        rows = life_table(life, None).spread_rows(most)
        ranks = [row.rank for row in rows]
        assert (len(set(ranks)), ranks[0], ranks[-1]) == (most, 1, 250)
        assert ranks == sorted(ranks)
        assert largest in rows


@pytest.mark.parametrize("alpha", ["0.5", "0", "nan", "five"])
def test_another_alpha_is_refused_by_name(plant, alpha):
    path = load_times(plant, [10, 20, 40])
    response = plant.client.api.get(f"/api/v1/{path}table/?alpha={alpha}")
    assert (response.status_code, "alpha" in response.content.decode()) == (400, True)
    assert "critical value of 0.7076" in plant.page("Pump", f"alpha={alpha}")


def test_a_trend_has_no_table(plant):
    plant.observe()
    plant.load("quiet-then-burst.csv")
    element = plant.system.elements.get().name
    path = f"{plant.path(element)}life/table/"
    answer = plant.client.get(path)
    assert (answer["count"], answer["test"]) == (0, None)
    assert "deteriorating" in answer["notes"][0]
    assert plant.client.api.get(f"/api/v1/{path}?format=xlsx").status_code == 400
    assert "Table of values" not in plant.page(element)
    content = plant.client.api.get(f"/api/v1/systems/{plant.system.pk}/export/?format=xlsx").content
    assert "Life tables" not in openpyxl.load_workbook(io.BytesIO(content)).sheetnames


def section_of(person, address):
    page = person.html(address)
    return re.search(r'<details[^>]*id="life-table".*?</details>', page, re.DOTALL)[0]


def test_the_page_keeps_its_choices_and_downloads_what_it_shows(admin, caster):
    path = f"/elements/{caster.elements.get(name=ROLLER_TABLE).pk}/life/"
    assert "open" not in section_of(admin, path).partition(">")[0]

    section = section_of(admin, f"{path}?alpha=0.20&method=rry&positions=mean&hours=50")
    assert "open" in section.partition(">")[0]
    kept = re.findall(r'type="hidden" name="(\w+)" value="(\w+)"', section)
    assert kept == [("method", "rry"), ("positions", "mean"), ("hours", "50")]

    content = admin.browser.get(html.unescape(re.search(r'href="(.*?)"', section)[1])).content
    first = sheet_rows(content, "Life tables")[0]
    reliability = math.exp(-((5.5 / 179.89) ** 0.81))
    assert first[:5] == pytest.approx((ROLLER_TABLE, 1, 5.5, 1 / 36, reliability), abs=5e-5)
    assert [row[1] for row in sheet_rows(content, "Kolmogorov-Smirnov") if row[1]] == [0.2]


def test_a_long_table_is_cut_on_the_page_and_in_the_systems_workbook_but_not_in_its_download(plant):
    path = load_times(plant, weibull_quantiles(600, eta=1e7).round())
    section = section_of(plant.client, f"/{path}")
    assert (section.count("<tr"), section.count('class="leading"')) == (101, 1)
    assert "Only 100 of the 600 rows" in section

    whole = plant.client.api.get(f"/api/v1/systems/{plant.system.pk}/export/?format=xlsx").content
    assert len(sheet_rows(whole, "Life tables")) == 500
    assert any("Only 500 of the 600 rows" in (row[0] or "") for row in sheet_rows(whole, "Kolmogorov-Smirnov"))

    rows = sheet_rows(plant.client.api.get(f"/api/v1/{path}table/?format=xlsx").content, "Life tables")
    assert len(rows) == 600
    hours, hazard = rows[300][2], rows[300][7]
    assert hazard == pytest.approx(2 * hours / 1e14, rel=0.01, abs=0)


def test_typed_parameters_alone_have_a_table_on_the_page_and_in_a_workbook(plant):
    plant.add_mode("Pump", "Leak")
    plant.say("Pump", beta=2, eta=1000)
    # At 100 h: R = exp(−0.01), and λ = 2 × 100 / 1000².
    assert "λ(t) (1/h) 100 0.9900 0.0100 0.000198 0.0002 " in plant.page("Pump")
    content = plant.client.api.get(f"/api/v1/{plant.path('Pump')}life/table/?format=xlsx").content
    assert sheet_rows(content, "Life tables")[0][:5] == ("Pump", None, 100, None, 0.99005)


def test_a_failure_mode_has_its_own_rows(plant):
    seal = plant.add_mode("Pump", "Seal worn")
    plant.observe()
    starts = np.cumsum([1500, 3000, 4100, 3500, 3800, 3300, 4400])
    plant.log("Pump", [*((start, "Seal worn") for start in starts), (9000, "Trip"), (20_000, "Trip")])
    answer = plant.client.get(f"{plant.path('Pump')}life/table/?mode={seal}")
    assert [row["hours"] for row in answer["results"]] == pytest.approx([3000, 3300, 3500, 3800, 4100, 4400], abs=3)


def test_the_systems_workbook(admin, caster, thesis):
    content = admin.api.get(f"/api/v1/systems/{caster.pk}/export/?format=xlsx").content
    rows = [row for row in sheet_rows(content, "Life tables") if row[0] == ROLLER_TABLE]
    assert (len(rows), rows[0][4], rows[0][8]) == pytest.approx((35, 0.9503, 0.9699), abs=5e-5)
    assert [row[10] for row in rows if row[11]] == [pytest.approx(0.1524, abs=5e-5)]
    tests = [row for row in sheet_rows(content, "Kolmogorov-Smirnov") if row[0] == "Turret cylinder"]
    assert [row[1] for row in tests] == list(ALPHAS)
    assert (tests[0][2], tests[0][5]) == pytest.approx((15, 0.266), abs=5e-4)


@pytest.mark.parametrize("language", ["en", "fr"])
def test_no_importer_takes_the_tables_for_data(admin, caster, thesis, language):
    headers = {"Accept-Language": language}
    for path in (f"systems/{caster.pk}/export/", f"{thesis}table/"):
        content = admin.api.get(f"/api/v1/{path}?format=xlsx", headers=headers).content
        names = openpyxl.load_workbook(io.BytesIO(content)).sheetnames
        place = names.index("Kolmogorov-Smirnov")
        ours = set(names[place - 1 : place + 1])

        log = read_log(content)
        assert all(sheet.left_out for sheet in log.sheets if sheet.name in ours)
        assert not [note for note in log.warnings if note.sheet in ours]
        worksheet = read_worksheet(content, Options(scales=scales_of(caster.criteria.all())))
        assert {sheet.name for sheet in worksheet.sheets if sheet.left_out} >= ours
        assert not [note for note in worksheet.warnings if note.sheet in ours]
