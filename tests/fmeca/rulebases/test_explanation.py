import pytest

from tests.support import sod, text_of


def test_why_this_score(facilitator, system, mode):
    facilitator.edit(f"failure-modes/{mode.pk}/", **sod(9, 8, 1))
    page = text_of(facilitator.html(f"/failure-modes/{mode.pk}/why/"))
    assert "Occurrence 8 : high 0.67, very high 0.33" in page
    assert "If Severity is very high and Occurrence is high and Detection is very low, then FRPN is high. 0.67" in page
    assert facilitator.get(f"failure-modes/{mode.pk}/why/")["value"] == pytest.approx(456.6, abs=0.05)
