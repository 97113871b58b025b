import random
import re
from dataclasses import replace

import pytest

from fuzzy.engine.evaluator import Evaluator
from fuzzy.engine.fis import read_fis
from fuzzy.engine.fis_writer import write_fis
from fuzzy.engine.problems import RulebaseError
from tests.fuzzy.reference import random_rulebase
from tests.support import ROOT

TEXT = (ROOT / "fuzzy" / "engine" / "tebessa.fis").read_text()
CLEAN = read_fis(TEXT.encode()).definition


def line_of(fragment):
    return TEXT[: TEXT.index(fragment)].count("\n") + 1


def test_writing_gives_matlabs_own_layout():
    assert write_fis("tebessa", CLEAN) == TEXT


@pytest.mark.parametrize("seed", range(30))
def test_what_is_written_reads_back(seed):
    definition = random_rulebase(random.Random(seed))
    assert read_fis(write_fis("it's 100% #1", definition).encode()).definition == definition


@pytest.mark.parametrize(
    "content",
    [
        TEXT.replace("\n", "\r\n").encode(),
        TEXT.replace("\n", "\r").encode(),
        TEXT.encode("utf-8-sig"),
        TEXT.encode("utf-16"),
        TEXT.encode("utf-16-le"),
        TEXT.replace("Version=2.0\n", "").encode(),
        f"% it's a comment\n{TEXT}".replace("[Rules]", "[Rules] % here\n# and here").encode(),
        TEXT.replace("[1 2.5 4.5]", "[1 2.5 4.5 99]").encode(),
        TEXT.replace("[0 0 1 2.5]", "[0, 0, 1.000, 25e-1]").encode(),
        TEXT.replace("=", " = ").replace("'min'", "'MIN'").encode(),
        TEXT.replace("(1) : 1", "(1.0000):1").replace("NumRules=125", "NumRules=120").encode(),
        re.sub(r"(\d), (\d)", r"\1 \2", TEXT).encode(),
    ],
    ids=lambda content: "",
)
def test_files_as_they_really_come(content):
    assert read_fis(content).definition == CLEAN


@pytest.mark.parametrize(
    ("name", "encoding"), [("Gravité", "cp1252"), ("Тяжесть последствий отказа", "cp1251"), ("d'arrêt", "utf-8")]
)
def test_names_in_other_encodings(name, encoding):
    assert read_fis(TEXT.replace("Severity", name).encode(encoding)).definition.inputs[0].name == name


def test_an_endless_shoulder():
    definition = read_fis(TEXT.replace("[0 0 1 2.5]", "[-Inf -Inf 1 2.5]").encode()).definition
    assert Evaluator(definition)([(9, 8, 1)]).tolist() == pytest.approx([456.6], abs=0.05)


@pytest.mark.parametrize(
    ("old", "new", "message"),
    [
        ("[1 2.5 4.5]", "[4.5 2.5 1]", "rising order"),
        ("[1 2.5 4.5]", "[1 2.5]", "takes 3 parameters"),
        ("[1 2.5 4.5]", "[1 2,5 4,5]", "point, not a comma"),
        ("[1 2.5 4.5]", "[1 NaN 4.5]", "“NaN” is not a number"),
        ("[1 2.5 4.5]", "[1 system('ls') 4.5]", "is not a number"),
        ("'L':'trimf'", "'L':'mymf'", "cannot be “mymf”"),
        ("'L':'trimf'", "'L':'constant'", "cannot be “constant”"),
        ("Range=[0 10]", "Range=[10 0]", "from low to high"),
        ("NumMFs=5", "NumMFs=6", "NumMFs is 6, but the file holds 5"),
        ("NumRules=125", "NumRules=126", "NumRules is 126"),
        ("NumInputs=3", "NumInputs=999999999", "NumInputs is 999999999"),
        ("AndMethod='min'", "AndMethod='customand'", "AndMethod cannot be"),
        ("3 1 1, 1 (1) : 1", "6 1 1, 1 (1) : 1", "term 6 of “Severity”"),
        ("3 1 1, 1 (1) : 1", "3 1, 1 (1) : 1", "3 input terms"),
        ("3 1 1, 1 (1) : 1", "3 1 1, 1 (2) : 1", "weight"),
        ("3 1 1, 1 (1) : 1", "3.2 1 1, 1 (1) : 1", "whole number"),
        ("3 1 1, 1 (1) : 1", "3 1 1, 1 (1) : 3", "1 for AND"),
        ("3 1 1, 1 (1) : 1", "x" * 5000, "too long"),
    ],
    ids=lambda value: value[:20],
)
def test_a_malformed_file_names_its_line(old, new, message):
    with pytest.raises(RulebaseError, match=f"^Line {line_of(old)}: .*{message}"):
        read_fis(TEXT.replace(old, new, 1).encode())


def test_sizes_past_the_limits():
    with pytest.raises(RulebaseError, match="rules must be from 0 to 5000, not 5125"):
        read_fis((TEXT + "1 1 1, 1 (1) : 1\n" * 5000).encode())
    with pytest.raises(RulebaseError, match="inputs must be from 1 to 8, not 9"):
        replace(CLEAN, inputs=CLEAN.inputs * 3)
    with pytest.raises(RulebaseError, match="2 MB"):
        read_fis(b" " * 2_000_001)


def test_a_file_cut_short_anywhere_is_refused():
    for end in range(0, len(TEXT) - 1, 7):
        with pytest.raises(RulebaseError):
            read_fis(TEXT[:end].encode())


@pytest.mark.parametrize("seed", range(20))
@pytest.mark.filterwarnings("error")
def test_a_damaged_file_is_refused_by_line_or_evaluates(seed):
    draw = random.Random(seed)
    source = write_fis("random", random_rulebase(draw)).encode()
    pieces = [b"", b"\n", b"'", b"[", b"]", b"-", b"0", b"9", b"1e300", b"1e-320", b"\xff", b"\0", b"=", b",", b" "]
    for _ in range(60):
        content = bytearray(source)
        for _ in range(draw.randint(1, 2)):
            at = draw.randrange(len(content))
            content[at : at + draw.randint(0, 3)] = draw.choice(pieces)
        try:
            definition = read_fis(bytes(content)).definition
        except RulebaseError as error:
            outcome = error.line is not None
        else:
            [value] = Evaluator(definition)([[(v.low + v.high) / 2 for v in definition.inputs]]).tolist()
            outcome = value is None or definition.outputs[0].low <= value <= definition.outputs[0].high
        assert outcome, bytes(content)


def test_an_angle_and_an_empty_sugeno_range():
    text = (
        "[System]\nType='sugeno'\nAndMethod='prod'\nOrMethod='max'\nDefuzzMethod='wtaver'\n"
        "[Input1]\nRange=[-pi/4 2*pi]\nMF1='all':'trapmf',[-9 -9 9 9]\n"
        "[Output1]\nRange=[0 0]\nMF1='line':'linear',[2 1]\n[Rules]\n1, 1 (1) : 1\n"
    )
    definition = read_fis(text.encode()).definition
    assert (definition.inputs[0].low, definition.inputs[0].high) == pytest.approx((-0.785398, 6.283185))
    assert Evaluator(definition)([(3,)]).tolist() == [7]
