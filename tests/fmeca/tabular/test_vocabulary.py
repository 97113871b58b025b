"""How well a heading fits a meaning, with a small vocabulary of the test's own."""

import pytest

from fmeca.tabular.vocabulary import LETTER, STRONG, Vocabulary

WORDS = """
[headings]
id = ["ID", "Number", "Work order"]
start = ["Malfunction start", "开始时间"]
duration = ["Downtime", "Hours", "Durée"]
severity = ["Severity", "Gravité", "严重度", "심각도"]
cause = ["Cause", "原因", "고장원인"]
[letters]
s = ["severity"]
d = ["detection"]
[qualifiers]
duration = ["total"]
[kinds]
identifier = ["id"]
money = []
[rules]
whole_heading_only = ["id"]
[lists]
fillers = ["of", "d", "potential", "score", "潜在", "잠재적"]
abbreviated = ["severity"]
after = ["revised", "改进后"]
vague = ["Cause"]
"""


@pytest.fixture(scope="module")
def vocabulary(tmp_path_factory):
    path = tmp_path_factory.mktemp("words") / "vocabulary.toml"
    path.write_text(WORDS, "utf-8")
    return Vocabulary(path)


def whole(fits):
    return [meaning for meaning, fit in fits.items() if fit >= STRONG]


@pytest.mark.parametrize(
    ("heading", "meaning"),
    [
        ("MalfunctionStart", "start"),
        ("MALFUNCTION_START", "start"),
        ("malfunctionstart", "start"),
        ("Malfunct. start", "start"),
        ("Malfuntcion start", "start"),
        ("Down-\ntime", "duration"),
        ("Total downtime", "duration"),
        ("(hours)", "duration"),
        ("Downtime (as the operator saw it)", "duration"),
        ("DUREE", "duration"),
        ("Sev", "severity"),
        ("Severty", "severity"),
        ("S e v e r i t y", "severity"),
        ("Gravité / Severity", "severity"),
        ("Σοβαρότητα / Severity", "severity"),
        ("严重度（S）", "severity"),
        ("严 重 度", "severity"),
        ("심각도(S)", "severity"),
        ("3. Potential cause(s)", "cause"),
        ("POTENTIAL CAUSE(S)", "cause"),
        ("潜在原因", "cause"),
        ("잠재적 고장 원인", "cause"),
        ("Work order number", "id"),
    ],
)
def test_a_whole_heading_is_known_however_it_is_written(heading, meaning, vocabulary):
    assert whole(vocabulary.meanings(heading)) == [meaning]


@pytest.mark.parametrize("heading", ["Downtime approved by", "Weather severity forecast", "天气原因"])
def test_one_word_in_a_longer_heading_is_only_a_hint(heading, vocabulary):
    assert LETTER < vocabulary.best_fit(heading) < STRONG


@pytest.mark.parametrize(
    "heading",
    ["Gate number", "Part number", "Work Order Description", "Downtime ID", "Downtime cost", "Pause", "Time (s)", "#"],
)
def test_what_only_looks_like_a_known_heading_has_no_meaning(heading, vocabulary):
    assert vocabulary.meanings(heading) == {}


@pytest.mark.parametrize(
    ("heading", "meaning"),
    [("S", "severity"), ("Vakavuus (S)", "severity"), ("Vakavuus(S)", "severity"), ("D score", "detection")],
)
def test_a_letter_counts_alone_or_after_a_foreign_word(heading, meaning, vocabulary):
    assert vocabulary.meanings(heading) == {meaning: LETTER}


@pytest.mark.parametrize("heading", ["Revised S", "RevisedSeverity", "改进后严重度"])
def test_the_words_of_a_list_can_be_taken_out_first(heading, vocabulary):
    assert list(vocabulary.meanings_without(heading, "after")) == ["severity"]


def test_a_heading_is_in_a_list_only_as_a_whole(vocabulary):
    assert vocabulary.heading_is("vague", "2. Potential causes")
    assert not vocabulary.heading_is("vague", "Root cause")
