import pytest

from tests.reliability.plan.safety import download, sheet_rows


@pytest.fixture
def add(facilitator, mode):
    def task(status=201, **values):
        return facilitator.post(
            f"failure-modes/{mode.pk}/tasks/", {"title": "Look", "task_type": "inspection"} | values, status
        )

    return task


@pytest.fixture
def analyse(facilitator, mode):
    """By default the failure is hidden and harms safety, which is category 8."""

    def put(**values):
        return facilitator.put(f"failure-modes/{mode.pk}/rcm/", {"evident": False, "safety": True} | values)

    return put


@pytest.fixture
def missing(facilitator, system, mode):
    """What the one critical item lacks. It first checks that the list, the plan and the report agree."""

    def sentences():
        [item] = facilitator.get(f"systems/{system.pk}/critical-items/")["results"]
        plan = facilitator.get(f"systems/{system.pk}/maintenance-plan/")
        report = facilitator.get(f"systems/{system.pk}/report/")
        [reported] = report["critical_items"]
        texts = [shortfall["text"] for shortfall in item["missing"]]

        assert item["covered"] == reported["covered"] == (not texts)
        assert item["state"] == ("rule_not_met" if texts else "rule_met")
        assert plan["uncovered"] == ([mode.pk] if texts else [])
        assert report["maintenance_plan"]["uncovered"] == ([mode.ref] if texts else [])
        assert [shortfall["text"] for shortfall in plan["missing"]] == reported["missing"] == texts
        assert [text for row in report["maintenance_plan"]["missing"] for text in row["sentences"]] == texts
        for shortfall in item["missing"]:
            facilitator.html(shortfall["url"])
        return texts

    return sentences


@pytest.fixture
def cautions(facilitator, system, mode):
    """The weaknesses of the one critical item's cover. It first checks that every place gives them."""

    def sentences():
        [item] = facilitator.get(f"systems/{system.pk}/critical-items/")["results"]
        texts = [item["covered_by"], *item["cautions"]]
        state = "Covered, with warnings" if item["cautions"] else "Covered"
        assert (item["covered"], item["state"]) == (True, "rule_met")
        [planned] = facilitator.get(f"systems/{system.pk}/maintenance-plan/")["safety_cover"]
        assert [planned["covered_by"], *planned["cautions"]] == texts
        [reported] = facilitator.get(f"systems/{system.pk}/report/")["critical_items"]
        assert reported["state"] == state
        [row] = sheet_rows(download(facilitator, f"systems/{system.pk}/export/"), "Safety cover")
        assert row[3:] == (state, "\n".join(texts))
        pages = [f"/systems/{system.pk}/{name}/" for name in ("critical-items", "maintenance-plan", "report")]
        for page in [*pages, f"/failure-modes/{mode.pk}/rcm/"]:
            assert " ".join(texts) in facilitator.reads(page), page
        return item["cautions"]

    return sentences
