import re

from tests.support import ROOT


def test_the_manual_lists_every_setting_and_no_other():
    read = set(re.findall(r'environment\.\w+\("([A-Z_]+)"', (ROOT / "config/settings.py").read_text()))
    listed = set(re.findall(r"^\| `([A-Z_]+)` \|", (ROOT / "docs/settings.md").read_text(), re.M))
    assert listed == read - {"FMECA_NO_DATA"} | {"FMECA_PASSWORD"}
