"""Optional: checks the commands against other people's files, which cannot be part of the project."""

import json
import subprocess
import sys
import tempfile
from pathlib import Path

from fuzzy.engine.fis import read_fis
from fuzzy.engine.fis_writer import write_fis

FOLDER = Path(sys.argv[1])
FMECA = Path(sys.executable).with_name("fmeca")


def fmeca(*words):
    return json.loads(subprocess.run([FMECA, *map(str, words)], capture_output=True, check=True).stdout)


def fis_files():
    for case in json.loads((FOLDER / "fis" / "expected.json").read_text()):
        original = FOLDER / "fis" / case["name"]
        with tempfile.NamedTemporaryFile("w", encoding="utf-8") as rewritten:
            rewritten.write(write_fis("copy", read_fis(original.read_bytes()).definition))
            rewritten.flush()
            errors = [
                abs(value - expected) / (high - low)
                for path in (original, rewritten.name)
                for point in case["points"]
                for value, expected, (low, high) in zip(
                    fmeca("evalfis", path, *point["input"]), point["output"], case["output_ranges"], strict=True
                )
            ]
        yield case["name"], max(errors), 0.001


def mining_truck():
    answer = fmeca("rank", FOLDER / "mining-truck.csv", "--format", "json")
    rpns = [row["rpn"] for row in answer["results"] if row["rpn"]]
    yield "mining truck, rated rows", abs(len(rpns) - 330), 0
    yield "mining truck, sum of RPNs", abs(sum(rpns) - 4897), 0
    yield "mining truck, row 289", not any(text.startswith("Row 289: The typed RPN") for text in answer["warnings"]), 0


def life_data():
    for case in json.loads((FOLDER / "life-data.json").read_text()):
        with tempfile.NamedTemporaryFile("w") as file:
            rows = [f"{time},{kind[0]},{count}" for kind in ("failures", "suspensions") for time, count in case[kind]]
            file.write("\n".join(["Time,Status,Count", *rows]))
            file.flush()
            options = ["--distribution", case["distribution"], "--method", case["method"], "--format", "json"]
            answer = fmeca("lifefit", file.name, *options)
        pairs = [(answer["parameters"][name], value) for name, value in case["expected"].items()]
        for name, bounds in case.get("bounds_90", {}).items():
            pairs += zip(answer["bounds"][name], bounds, strict=True)
        yield case["name"], max(abs(found / expected - 1) for found, expected in pairs), 0.001


failed = False
for name, error, allowed in (*fis_files(), *mining_truck(), *life_data()):
    print(f"{name}: off by {error:.2e}, of {allowed} allowed")
    failed |= error > allowed
sys.exit(failed)
