import re
from datetime import date, timedelta

import pytest

from reliability.domain.downtime import tasks
from reliability.domain.downtime.analysis import analyse_log
from reliability.domain.downtime.figures import stored_analysis
from reliability.models import Log
from tests.support import LOGS


def test_mtbf_availability_and_suspensions(upload, figures, facilitator, system, mode):
    """Ten days at 84 hours a week, with three stops of four hours: (240 − 12) / 2 operating hours."""
    facilitator.edit(
        f"systems/{system.pk}/observation/", observed_from="2024-03-01", observed_to="2024-03-10", hours_per_week=84
    )
    rows = ["2024-03-02 00:00,4,1,Seizure", "2024-03-04 00:00,4,1,", "2024-03-08 00:00,4,1,F1", "2024-04-01 00:00,9,0,"]
    upload("Element,Start,Downtime (h),Waiting time (h),Failure mode\n" + "".join(f"BEARING,{row}\n" for row in rows))
    answer = figures()
    expected = {
        "failures": 3,
        "mtbf": 38,
        "mttr": 3,
        "mdt": 4,
        "inherent_availability": 38 / 41,
        "operational_availability": 38 / 42,
    }
    assert {key: answer["system"][key] for key in expected} == pytest.approx(expected)
    assert answer["system"]["mtbf_bounds"] == pytest.approx([228 / 15.507, 228 / 1.635], rel=1e-3)  # chi-square tables
    assert (answer["outside_period"], answer["months"][0]["mtbf"]) == (1, 38)
    assert [item["failures"] for item in figures("level=mode")["pareto"]] == [2, 1]
    whole, own = (facilitator.get(f"elements/{mode.element_id}/life/?{query}") for query in ("", f"mode={mode.pk}"))
    # After a first 12 h of unknown age come 22, 46 and an unfinished 34. The seizure's clock runs on through the 22.
    assert [(life["failures"], life["suspensions"], life["mtbf"]) for life in (whole, own)] == [(2, 1, 38), (1, 1, 57)]


def test_a_lost_analysis_is_made_up_for(upload, figures, facilitator, system):
    upload((LOGS / "pannes-fr.csv").read_bytes())
    Log.objects.update(analysed_revision=0, analysis={})
    assert figures()["stale"] is True
    assert facilitator.get(f"systems/{system.pk}/report/")["reliability"]["pareto"][0]["name"] == "Portique 10 t"
    tasks.analyse(system.pk)
    assert (figures()["stale"], figures()["failures"]) == (False, 6)


def test_a_stored_analysis_reads_back_as_it_was_made(upload, system, mode):
    upload("Element,Start,Downtime (h),Failure mode\nBearing,2024-03-02 08:00,4,F1\nBearing,2024-04-04 08:00,2,\n")
    log = Log.of(system)
    analysis = stored_analysis(log)
    assert analysis == analyse_log(log)
    assert analysis.to_json() == log.analysis
    assert analysis.elements[mode.element_id].modes[mode.pk].hours == 4


def test_what_the_first_release_stored_can_still_be_read(upload, figures, page, facilitator, system, mode):
    upload("Element,Start,Downtime (h)\nBearing,2024-03-02 08:00,4\n")
    stored = {"failures": 1, "hours": 4, "cost": 0, "operating_hours": 20, "listed_failures": None, "mtbf": 20}
    stored |= {"mtbf_bounds": [4, 390], "mttr": 4, "logistic": 0, "mdt": 4}
    stored |= {"inherent_availability": 20 / 24, "operational_availability": 20 / 24}
    analysis = {
        "period": ["2024-03-02T00:00:00+00:00", "2024-03-03T00:00:00+00:00"],
        "outside_period": 0,
        "system": stored,
        "elements": {str(mode.element_id): stored | {"unnamed": 0, "modes": {str(mode.pk): stored}}},
        "months": [{"month": "2024-03", "failures": 1, "hours": 4, "mtbf": 20, "mttr": 4}],
        "timeline": [["2024-03-02 08:00", 4, mode.element_id]],
    }
    Log.objects.update(analysis=analysis, analysed_revision=0)
    assert figures("level=mode")["pareto"][0]["mtbf"] == 20
    assert "83.33%" in page()
    assert facilitator.get(f"systems/{system.pk}/evidence/")["results"][0]["failures"] == 1


def test_a_machine_is_told_of_a_trend_that_none_of_its_elements_shows(plant, figures):
    """Thirty elements fail once each, at the quantiles of a Crow-AMSAA curve of shape 2.5."""
    plant.observe()
    days = [date(2023, 1, 1) + timedelta(1096 * ((n + 0.5) / 30) ** 0.4) for n in range(30)]
    plant.upload("Element,Start,Downtime (h)\n" + "".join(f"Part {n},{day} 08:00,1\n" for n, day in enumerate(days)))
    [warning] = figures()["warnings"]
    now, mean = map(int, re.findall(r"(\d+) h", warning))
    assert warning.startswith("Failures are coming faster")
    assert (now, mean) == (pytest.approx(876 / 2.5, rel=0.03), 876)
