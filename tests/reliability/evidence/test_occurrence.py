from datetime import date, timedelta

import pytest

from tests.support import sod


@pytest.mark.parametrize(
    ("named", "rated", "contradicted"), [("F1", 2, True), ("F1", 8, False), ("F1", 10, True), ("", 2, False)]
)
def test_the_log_against_a_rating(named, rated, contradicted, upload, facilitator, system, mode):
    """A failure every fortnight is level 8: up to a month apart."""
    facilitator.edit(f"failure-modes/{mode.pk}/", **sod(5, rated, 5))
    days = (date(2024, 1, 1) + timedelta(14 * n) for n in range(26))
    upload("Element,Failure mode,Date,Downtime (h)\n" + "".join(f"Bearing,{named},{day},1\n" for day in days))
    [item] = facilitator.get(f"systems/{system.pk}/evidence/")["results"]
    assert (item["contradicted"], item["level"]) == (contradicted, 8 if named else None)
    assert facilitator.ranking(system)["F1"]["occurrence"] == rated


def test_an_element_with_no_mode_goes_on_an_agenda(upload, facilitator, system):
    upload("Element,Downtime (h),Failures\nFan,10,4\n")
    path = f"systems/{system.pk}/evidence/"
    meeting = facilitator.post(path, {"elements": facilitator.get(path)["unanalysed"]})["meeting"]
    assert system.meetings.get(pk=meeting).items.get().failure_mode.element.name == "Fan"
    assert facilitator.get(path)["unanalysed"] == []
