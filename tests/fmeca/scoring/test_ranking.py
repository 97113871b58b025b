import csv
import html
import io
import json
import re

import pytest
from django.db import connection
from django.test.utils import CaptureQueriesContext

from tests.support import EXAMPLES, import_file, sod


def test_pages_keep_the_ranks_of_the_whole(facilitator, crusher):
    answer = facilitator.get(f"systems/{crusher.pk}/rankings/?by=rpn&page_size=2&page=2")
    assert (answer["count"], answer["rulebase"], answer["stale"]) == (15, "tebessa", False)
    assert [(row["ref"], row["rpn_rank"]) for row in answer["results"]] == [("F4", 3), ("F10", 3)]
    assert "page=3" in answer["next"]


def test_unrated_rows_come_last_with_null_scores(facilitator, crusher, mode):
    facilitator.edit(f"failure-modes/{mode.pk}/", severity=10)
    last = list(facilitator.ranking(crusher).values())[-1]
    assert (last["id"], last["severity"], last["critical"]) == (mode.pk, 10, True)
    assert {last[key] for key in ("rpn", "rpn_rank", "frpn", "frpn_rank", "action_priority")} == {None}


def test_critical_is_the_threshold_or_top_severity(facilitator, crusher):
    facilitator.edit(f"systems/{crusher.pk}/", ranking_method="rpn", threshold=216)
    top_severity = {"F2", "F3", "F4", "F5", "F7", "F10", "F13", "F15"}
    assert set(facilitator.ranking(crusher, "show=critical")) == top_severity | {"F9", "F6"}
    assert {ref for ref, row in facilitator.ranking(crusher).items() if row["critical"]} == top_severity | {"F9", "F6"}


def test_if_none_match(facilitator, crusher, mode):
    address = f"/api/v1/systems/{crusher.pk}/rankings/"
    held = {"If-None-Match": facilitator.api.get(address)["ETag"]}
    assert facilitator.api.get(address, headers=held).status_code == 304
    assert facilitator.api.get(f"{address}?by=rpn", headers=held).status_code == 200
    facilitator.edit(f"failure-modes/{mode.pk}/", failure_mode="Reworded")
    assert facilitator.api.get(address, headers=held).status_code == 200


def test_csv_holds_every_row_and_no_formula(facilitator, crusher, mode):
    facilitator.edit(f"failure-modes/{mode.pk}/", failure_mode="=1+1")
    response = facilitator.api.get(f"/api/v1/systems/{crusher.pk}/rankings/?format=csv&page_size=2")
    rows = list(csv.DictReader(io.StringIO(response.text)))
    assert (len(rows), rows[0]["ref"], rows[0]["rpn"], rows[-1]["failure_mode"]) == (16, "F9", "384", "'=1+1")


@pytest.mark.parametrize("query", ["by=luck", "page_size=0", "page_size=x", "subset=99999", "show=all", "search=%00"])
def test_a_bad_query_names_its_parameter(query, facilitator, crusher):
    assert list(facilitator.get(f"systems/{crusher.pk}/rankings/?{query}", 400)) == [query.partition("=")[0]]


def test_chart_labels_are_text(facilitator, system, mode):
    facilitator.edit(f"failure-modes/{mode.pk}/", ref="<b>1</b>", **sod(2, 3, 4))
    page = facilitator.html(f"/systems/{system.pk}/ranking/")
    figure = json.loads(html.unescape(re.search(r'data-figure="([^"]+)"', page)[1]))
    assert figure["data"][0]["x"] == ["&lt;b&gt;1&lt;/b&gt;"]
    assert "<b>1</b>" not in page


@pytest.mark.parametrize(
    "address",
    [
        "/systems/{}/worksheet/",
        "/systems/{}/my-ratings/",
        "/systems/{}/history/",
        "/systems/{}/structure/",
        "/api/v1/systems/{}/rankings/",
        "/api/v1/systems/{}/failure-modes/",
        "/api/v1/systems/{}/elements/",
    ],
)
def test_more_rows_take_no_more_queries(address, facilitator, system, mode):
    def queries():
        with CaptureQueriesContext(connection) as captured:
            assert browser.get(address.format(system.pk)).status_code == 200
        return len(captured)

    browser = facilitator.browser
    with_one = queries()
    import_file(facilitator, system, (EXAMPLES / "coffee-maker.csv").read_bytes())
    assert queries() == with_one
