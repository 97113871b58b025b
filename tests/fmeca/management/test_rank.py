import csv
import io
import json
import re

import pytest
from django.core.management import CommandError

from benchmarks.installation import Installation
from tests.support import CRUSHER, EXAMPLES, ROOT

HEADER = b"Failure mode,Severity,Occurrence,Detection\n"
FIS = (ROOT / "fuzzy" / "engine" / "tebessa.fis").read_text()


def rank(command, *arguments):
    return json.loads(command("rank", *arguments, "--format", "json"))


def test_unrated_rows_come_last(command):
    answer = rank(command, HEADER + b"Unknown,9,,3\nLeak,6,4,3\n")
    assert [(row["failure_mode"], row["rpn"], row["frpn_rank"]) for row in answer["results"]] == [
        ("Leak", 72, 1),
        ("Unknown", None, None),
    ]
    assert (answer["rulebase"], answer["warnings"]) == ("monotone", ["Row 2: Occurrence is empty."])


def test_the_scale_changes_frpn_but_not_rpn(command):
    on_four = rank(command, HEADER + b"Leak,4,3,2\n", "--scale", 4)
    on_ten = rank(command, HEADER + b"Leak,10,7,4\n")["results"][0]
    row = on_four["results"][0]
    assert (row["rpn"], row["frpn"], row["action_priority"], on_four["warnings"]) == (24, on_ten["frpn"], "H", [])


def test_a_fis_files_inputs_are_matched_by_name(command):
    head, _, rules = FIS.partition("[Rules]\n")
    head = head.replace("'Severity'", "'D'").replace("'Detection'", "'S'")
    swapped = "".join(f"{line[4]} {line[2]} {line[0]}{line[5:]}\n" for line in rules.splitlines())
    rows = rank(command, EXAMPLES / "crusher.csv", "--rulebase", f"{head}[Rules]\n{swapped}".encode())["results"]
    expected = {ref: float(row["frpn_tebessa"]) for ref, row in CRUSHER.items()}
    assert {row["ref"]: row["frpn"] for row in rows} == pytest.approx(expected, abs=0.05)


def test_an_input_with_an_unknown_name_is_not_guessed(command):
    with pytest.raises(CommandError, match="input1"):
        rank(command, EXAMPLES / "crusher.csv", "--rulebase", FIS.replace("Severity", "input1").encode())


def test_table_and_csv(command):
    assert command("rank", EXAMPLES / "crusher.csv").splitlines()[1].split()[:2] == ["1", "F4"]
    first = next(csv.DictReader(io.StringIO(command("rank", EXAMPLES / "crusher.csv", "--format", "csv"))))
    assert (first["ref"], float(first["frpn"])) == ("F4", pytest.approx(584.62, abs=0.05))


def test_the_real_command_needs_no_data_and_exits_with_2(tmp_path):
    machine = Installation(tmp_path)
    (tmp_path / "bad.csv").write_bytes(HEADER + b"Leak,60,4,3\n")
    for name, message in [("bad.csv", "Row 2: Severity must be from 1 to 10"), ("missing.csv", "cannot be read")]:
        result = machine.run("fmeca", "rank", name)
        assert (result.returncode, result.stdout) == (2, "")
        assert message in result.stderr
        assert "Traceback" not in result.stderr
    assert not (tmp_path / "data").exists()


def test_an_output_from_0_to_1_ranks_as_finely_as_one_to_1000(command):
    head, _, tail = FIS.partition("[Output1]")
    shrunk = re.sub(r"(?<=[\[ ])\d+(?=[\d ]*\])", lambda number: str(int(number[0]) / 1000), tail)
    files = FIS, f"{head}[Output1]{shrunk}"
    wide, narrow = (rank(command, EXAMPLES / "crusher.csv", "--rulebase", text.encode())["results"] for text in files)
    assert [row["ref"] for row in narrow][:9] == [row["ref"] for row in wide][:9]
    assert narrow[0]["frpn"] == pytest.approx(0.54745, abs=5e-5)


def test_a_lone_remark_in_a_sheet_that_lists_only_causes(command):
    answer = rank(command, b"Cause,S,O,D,Notes\nWear,6,4,3,a\n,,,,remark\n")
    assert [row["rpn"] for row in answer["results"]] == [72]
