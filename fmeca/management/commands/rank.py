from dataclasses import replace
from pathlib import Path
from typing import Any

from django.core.management import CommandParser

from fmeca.management import output
from fmeca.management.base import ProductCommand, add_format, read_file, refusal
from fmeca.models import Method
from fmeca.rulebases.findings import output_warnings
from fmeca.scoring.inputs import match_inputs, open_questions
from fmeca.scoring.maths.scales import Scale, round_half_up
from fmeca.scoring.maths.scores import STANDARD
from fmeca.spreadsheets.file_ranking import rank_rows
from fmeca.spreadsheets.worksheets import read_worksheet
from fuzzy.engine.builtin import DEFAULT, builtin_rulebases
from fuzzy.engine.definition import Definition
from fuzzy.engine.editing import choose_output
from fuzzy.engine.fis import read_fis

_HEADINGS = {
    "ref": "Ref",
    "element": "Element",
    "failure_mode": "Failure mode",
    "severity": "S",
    "occurrence": "O",
    "detection": "D",
    "rpn": "RPN",
    "rpn_rank": "Rank",
    "frpn": "FRPN",
    "frpn_rank": "Rank",
    "action_priority": "AP",
}


def _fitted(definition: Definition, inputs: str, score: str) -> Definition:
    if inputs:
        keys = [key.strip().lower() for key in inputs.split(",")]
        if len(keys) != len(definition.inputs) or not set(keys) <= set(STANDARD):
            raise refusal(f"--inputs takes one of {', '.join(STANDARD)} for each of the file's inputs, in order.")
        pairs = zip(definition.inputs, keys, strict=True)
        definition = replace(definition, inputs=tuple(replace(variable, key=key) for variable, key in pairs))
    if score in (names := [variable.name for variable in definition.outputs]):
        definition = choose_output(definition, names.index(score))
    if questions := open_questions(definition):
        raise refusal("\n".join([*questions, "Say so with --inputs severity,occurrence,detection or --output NAME."]))
    return definition


def _rulebase(name: str, inputs: str, score: str) -> Definition:
    builtin = builtin_rulebases()
    if name in builtin:
        return builtin[name]
    if name.lower().endswith(".fis") or Path(name).is_file():
        return _fitted(match_inputs(read_fis(read_file(name)).definition), inputs, score)
    raise refusal(f"There is no rulebase “{name}”. Give a .fis file, or one of: {', '.join(builtin)}.")


class Command(ProductCommand):
    help = "Ranks the failure modes of a worksheet file, highest risk first. Needs no database."

    def add_arguments(self, parser: CommandParser) -> None:
        parser.add_argument("file")
        parser.add_argument(
            "--rulebase",
            default=DEFAULT,
            help="monotone (the default), severity-first, tebessa or a .fis file",
        )
        parser.add_argument("--inputs", default="", help="the criteria that a .fis file's inputs take, with commas")
        parser.add_argument("--output", default="", help="which of a .fis file's outputs is the score")
        parser.add_argument("--method", choices=Method.values, default="frpn", help="what to rank by")
        parser.add_argument("--scale", type=int, choices=[4, 5, 10], default=10, help="the top of the scale")
        add_format(parser)

    def handle(self, *, file: str, rulebase: str, method: str, scale: int, format: str, **options: Any) -> str:
        definition = _rulebase(rulebase, options["inputs"], options["output"])
        scales = dict.fromkeys(STANDARD, Scale(1, scale))
        sheet = read_worksheet(read_file(file), scales)
        rows = rank_rows(sheet.rows, scales, definition, method)
        sheet.warnings += [f"{row['ref']}: no rule fired." for row in rows if row["frpn_outcome"] == "no_rule_fired"]
        sheet.warnings += output_warnings(definition)
        self.warn(sheet.warnings)
        if format == "json":
            return output.as_json({"rulebase": rulebase, "results": rows, "warnings": sheet.warnings})
        if format == "csv":
            return output.as_csv(rows)
        shown = [row | {"frpn": None if row["frpn"] is None else round_half_up(row["frpn"], 1)} for row in rows]
        return output.as_table(_HEADINGS, shown)
