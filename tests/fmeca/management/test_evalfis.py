import json

import pytest
from django.core.management import CommandError

from tests.support import ROOT

FIS = (ROOT / "fuzzy" / "engine" / "tebessa.fis").read_text()


def test_evalfis(command):
    assert json.loads(command("evalfis", FIS.encode(), 9, 8, 1)) == pytest.approx([456.6], abs=0.05)
    holed = FIS.replace("NumRules=125", "NumRules=124").removesuffix("5 5 5, 9 (1) : 1\n")
    assert json.loads(command("evalfis", holed.encode(), 10, 10, 10, "--matlab")) == [None]
    for values, message in [((9, 8), "takes 3 values"), ((9, 8, "-1e-3"), "from 0 to 10"), ((9, 8, "nan"), "not nan")]:
        with pytest.raises(CommandError, match=message):
            command("evalfis", FIS.encode(), *values)
