"""Each worksheet in tests/data/imports sets one trap. Most hold the same three rows."""

import json

import pytest
from django.core.management import CommandError

from tests.fmeca.imports.samples import state_of
from tests.support import DATA, import_file, sod

TRAPS = DATA / "imports"
RPNS = [8 * 3 * 5, 7 * 4 * 3, 4 * 5 * 2]


@pytest.fixture
def rank(command):
    return lambda name, *options: json.loads(command("rank", TRAPS / name, "--format", "json", *options))


@pytest.fixture
def imported(facilitator, system):
    def rows(name):
        import_file(facilitator, system, (TRAPS / name).read_bytes(), name=name)
        return state_of(facilitator, system)

    return rows


@pytest.mark.parametrize(
    "name",
    [
        "after-ratings-cut-short.csv",
        "backslash-zip.xlsx",
        "chinese-headings.csv",
        "criticality-beside-rpn.csv",
        "hidden-row.xlsx",
        "html-named.xls",
        "indonesian-cause-and-effect.csv",
        "letters-in-brackets.csv",
        "markdown-legend-becomes-rows.md",
        "markdown-second-table.md",
        "other-number-taken-as-ref.csv",
        "specimen-on-guide-sheet.xlsx",
        "steps-on-separate-sheets.xlsx",
        "struck-part-of-cell.xlsx",
        "word-table.docx",
    ],
)
def test_the_command_and_the_import_both_give_the_three_rows(name, rank, imported):
    assert sorted((row["rpn"] for row in rank(name)["results"]), reverse=True) == RPNS
    assert [row["rpn"] for row in imported(name)] == RPNS


@pytest.mark.parametrize("name", ["steps-on-separate-sheets.xlsx", "chinese-headings.csv"])
def test_each_row_has_its_element_cause_and_effect(name, imported):
    rows = imported(name)
    assert len({row["element"] for row in rows}) == 2
    assert len({row["cause"] for row in rows}) == len({row["effect"] for row in rows}) == 3


def test_indonesian_cause_and_effect(imported):
    first = imported("indonesian-cause-and-effect.csv")[0]
    assert (first["cause"], first["effect"]) == ("Lelah logam", "Tanur berhenti")


def test_a_number_that_repeats_is_no_reference(imported):
    assert [row["ref"] for row in imported("other-number-taken-as-ref.csv")] == ["F1", "F2", "F3"]


def test_ratings_after_the_action_under_headings_cut_short(imported, facilitator, system):
    imported("after-ratings-cut-short.csv")
    actions = facilitator.get(f"systems/{system.pk}/actions/")["results"]
    targets = [mode["target"] for action in actions for mode in action["failure_modes"]]
    targets.sort(key=lambda target: -target["severity"])
    for target, severity in zip(targets, (8, 7, 4), strict=True):
        assert target.items() >= sod(severity, 2, 2).items()


def test_the_column_called_rpn_is_the_one_to_check_against(rank):
    assert rank("criticality-beside-rpn.csv")["warnings"] == []


def test_the_advice_for_a_missing_rating_works(rank):
    with pytest.raises(CommandError, match="--keep-unrated"):
        rank("no-detection-column.csv")
    assert [row["rpn"] for row in rank("no-detection-column.csv", "--keep-unrated")["results"]] == [None] * 3


def test_a_hidden_row_is_named_and_can_be_put_back(rank):
    assert any("--keep-hidden" in warning and "5" in warning for warning in rank("hidden-row.xlsx")["warnings"])
    assert len(rank("hidden-row.xlsx", "--keep-hidden")["results"]) == 4


def test_struck_words_are_left_out(imported):
    assert imported("struck-part-of-cell.xlsx")[0]["failure_mode"] == "Blade cracks"


def test_a_guide_sheet_is_named_as_left_out(facilitator, system):
    job = import_file(facilitator, system, (TRAPS / "specimen-on-guide-sheet.xlsx").read_bytes())
    guide, worksheet = job["sheets"]
    assert guide["left_out"]
    assert worksheet["rows"] == 3
    assert any(guide["name"] in warning for warning in job["warnings"])


def test_a_small_file_that_repeats_into_gigabytes_is_refused(facilitator, system):
    [problem] = import_file(facilitator, system, (TRAPS / "repeated-long-text.ods").read_bytes(), 400)["file"]
    assert "100,000,000 characters" in problem
    assert not system.failure_modes.exists()
