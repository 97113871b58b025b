"""The published figures, from the command, the API and the page."""

import json
import math
import re

import pytest

from fmeca.domain.examples.studies import load_examples
from fmeca.models import System
from tests.support import CRUSHER, EXAMPLES, read_rows, text_of


def from_page(html, column):
    rows = re.findall(r'<tr id="(?:rank|row)-\d+"[^>]*data-ref="(\w+)"(.*?)</tr>', html, re.S)
    return {ref: float(text_of(re.search(rf'data-col="{column}"[^>]*>(.*?)</td>', row, re.S)[1])) for ref, row in rows}


@pytest.mark.parametrize("rulebase", ["tebessa", "monotone"])
@pytest.mark.parametrize("way", ["command", "api", "ranking", "worksheet"])
def test_the_crusher(way, rulebase, crusher, facilitator, command):
    facilitator.edit(f"systems/{crusher.pk}/", rulebase=rulebase)
    if way in ("ranking", "worksheet"):
        html = facilitator.html(f"/systems/{crusher.pk}/{way}/")
        rpn, frpn = from_page(html, "rpn"), from_page(html, "frpn")
    else:
        if way == "api":
            rows = facilitator.ranking(crusher).values()
        else:
            answer = command("rank", EXAMPLES / "crusher.csv", "--rulebase", rulebase, "--format", "json")
            rows = json.loads(answer)["results"]
        rpn, frpn = ({row["ref"]: row[key] for row in rows} for key in ("rpn", "frpn"))
    assert rpn == {ref: int(row["rpn"]) for ref, row in CRUSHER.items()}
    assert frpn == pytest.approx({ref: float(row[f"frpn_{rulebase}"]) for ref, row in CRUSHER.items()}, abs=0.05)


def test_the_crushers_order_and_ties(crusher, facilitator):
    rows = facilitator.ranking(crusher, "by=frpn")
    # F13 and F6 tie, and severity 10 goes first. F2 and F15 tie on everything, so the reference decides.
    assert " ".join(rows) == "F9 F4 F3 F10 F2 F15 F12 F13 F6 F11 F1 F14 F5 F7 F8"
    assert [row["frpn_rank"] for row in rows.values()] == [1, 2, 3, 4, 5, 5, 7, 8, 8, 10, 11, 11, 13, 13, 15]
    ties = facilitator.reads(f"/systems/{crusher.pk}/ranking/").partition("RPN ties that FRPN separates")[2]
    assert re.findall(r"RPN (\d+)", ties) == ["216"]
    assert re.findall(r"\d+\.\d", ties) == ["531.2", "487.5", "356.9"]


@pytest.mark.parametrize("by", ["rpn", "frpn"])
def test_the_command_and_the_api_agree(by, crusher, facilitator, command):
    answer = command("rank", EXAMPLES / "crusher.csv", "--rulebase", "tebessa", "--method", by, "--format", "json")
    for from_file, stored in zip(
        json.loads(answer)["results"], facilitator.ranking(crusher, f"by={by}").values(), strict=True
    ):
        # The command has no system, so its `rank` is by the method asked for.
        assert from_file.items() <= (stored | {"rank": stored[f"{by}_rank"]}).items()


@pytest.mark.parametrize(
    ("example", "leaders"),
    [("loader", {"F9": 168, "F5": 144, "F2": 128}), ("coffee-maker", {"C13": 300, "C8": 288, "C10": 270})],
)
def test_the_other_examples(example, leaders, admin):
    load_examples()
    rpn = {ref: row["rpn"] for ref, row in admin.ranking(System.objects.get(example=example), "by=rpn").items()}
    assert list(rpn.items())[:3] == list(leaders.items())
    assert rpn == {
        row["Ref"]: math.prod(int(row[name]) for name in ("Severity", "Occurrence", "Detection"))
        for row in read_rows(EXAMPLES / f"{example}.csv")
    }


def test_examples_load_once_and_credit_their_authors(admin):
    load_examples()
    crusher, count = System.objects.get(example="crusher"), System.objects.count()
    admin.delete(f"systems/{crusher.pk}/")
    load_examples()
    assert System.objects.count() == count
    assert crusher.rulebase_version.rulebase.name == "tebessa"
    assert "Besta and N. E. I. Aoutia" in admin.reads(crusher.get_absolute_url())
