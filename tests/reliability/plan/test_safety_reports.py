"""Safety cover in revisions, reports and the workbook."""

import pytest
from django.db import connection
from django.template.loader import render_to_string
from django.test.utils import CaptureQueriesContext

from tests.reliability.plan.safety import NO_CHECK, choosing, download, sheet_rows
from tests.reliability.rcm.answers import all_no
from tests.support import import_file


def test_a_revision_keeps_what_was_missing(analyse, add, facilitator, system):
    analyse(answers=choosing("operational_check"))
    revision = facilitator.post(f"systems/{system.pk}/revisions/", {"name": "A"}, 201)["id"]
    add(task_type="operational_check", interval=90)
    assert NO_CHECK in facilitator.reads(f"/revisions/{revision}/")


def test_the_report_still_shows_a_plan_that_was_stored_without_its_sentences():
    stored = {"analyses": [], "tasks": [], "workload": [], "uncovered": ["F1", "F2"]}
    assert "F1, F2" in render_to_string("reliability/reports/_plan.html", {"data": stored})


def test_the_overview_counts_the_uncovered_and_the_threshold_names_them(analyse, add, facilitator, system):
    analyse(answers=choosing("inspection"))
    assert "1 Critical Safety, not covered: 1" in facilitator.reads(f"/systems/{system.pk}/")
    add(interval=30)
    assert "not covered" not in facilitator.reads(f"/systems/{system.pk}/")
    assert "category 5 or 8 (safety or the environment)" in facilitator.reads(f"/systems/{system.pk}/settings/")


@pytest.mark.parametrize(("language", "sheet"), [("en", "Safety cover"), ("fr", "Couverture sécurité")])
def test_the_workbook_with_its_safety_sheet_imports_unchanged(analyse, facilitator, system, language, sheet):
    facilitator.api.credentials(HTTP_ACCEPT_LANGUAGE=language)
    analyse()
    before = facilitator.get(f"systems/{system.pk}/report/")["worksheet"]
    workbook = download(facilitator, f"systems/{system.pk}/export/")
    assert len(sheet_rows(workbook, sheet)) == 1
    import_file(facilitator, system, workbook, name="study.xlsx")
    assert facilitator.get(f"systems/{system.pk}/report/")["worksheet"] == before


def test_more_safety_modes_take_no_more_queries(facilitator, crusher):
    def analyse_all(modes):
        for number, mode in enumerate(modes):
            answers = choosing("discard") if number % 3 else all_no(8)
            facilitator.put(f"failure-modes/{mode.pk}/rcm/", {"evident": False, "safety": True, "answers": answers})
            if number % 3 == 1:
                task = {"title": "Replace", "task_type": "discard", "interval": 30}
                facilitator.post(f"failure-modes/{mode.pk}/tasks/", task, 201)

    def queries():
        with CaptureQueriesContext(connection) as made:
            for page in ("worksheet", "ranking", "critical-items", "rcm", "maintenance-plan", "completeness", "report"):
                facilitator.html(f"/systems/{crusher.pk}/{page}/")
            facilitator.get(f"systems/{crusher.pk}/critical-items/")
            download(facilitator, f"systems/{crusher.pk}/export/")
        return len(made)

    modes = list(crusher.failure_modes.all())
    analyse_all(modes[:3])
    queries()  # fills the caches
    few = queries()
    analyse_all(modes[3:])
    assert queries() == few
