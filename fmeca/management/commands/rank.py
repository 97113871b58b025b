from dataclasses import replace
from pathlib import Path
from typing import Any

from django.core.management import CommandParser

from fmeca.domain.imports.file_ranking import RankedRow, rank_rows
from fmeca.domain.imports.importer import WorksheetImporter
from fmeca.domain.imports.recognition.meanings import SCALE_TOPS, meaning_labels
from fmeca.domain.imports.recognition.worksheets import Options, read_worksheet
from fmeca.domain.rulebases.inputs import match_inputs, open_questions
from fmeca.management import output
from fmeca.management.base import ProductCommand, add_format, read_file, refusal
from fmeca.management.file_options import GivenOptions, add_file_options
from fmeca.methods.catalogue import METHODS, Method, MethodInfo
from fmeca.methods.maths.scales import Scale, round_half_up
from fmeca.methods.maths.scores import STANDARD_CRITERIA
from fmeca.methods.presets import CRITERIA
from fmeca.tabular.reading import ERRORS_SHOWN, first_messages
from fuzzy.engine.builtin import DEFAULT, builtin_rulebases
from fuzzy.engine.definition import Definition
from fuzzy.engine.editing import choose_output
from fuzzy.engine.fis import read_fis
from fuzzy.engine.terms import decimals

_USUAL_SCALE_TOP = 10
_REMEDY = (
    "--column HEADING=MEANING says what a column is, --sheet NAME picks a sheet, --scale gives the scale, "
    "and --keep-unrated passes over cells that hold no rating."
)


def _with_input_keys(definition: Definition, inputs: str) -> Definition:
    """`inputs` is the option: the criterion of each of the rulebase's inputs, with commas."""
    keys = [key.strip().lower() for key in inputs.split(",")]
    if len(keys) != len(definition.inputs) or not set(keys) <= set(STANDARD_CRITERIA):
        raise refusal(f"--inputs takes one of {', '.join(STANDARD_CRITERIA)} for each of the file's inputs, in order.")
    variables = tuple(replace(variable, key=key) for variable, key in zip(definition.inputs, keys, strict=True))
    return replace(definition, inputs=variables)


def _rulebase_from_file(path: str, inputs: str, output_name: str) -> Definition:
    definition = match_inputs(read_fis(read_file(path)).definition)
    if inputs:
        definition = _with_input_keys(definition, inputs)
    output_names = [variable.name for variable in definition.outputs]
    if output_name in output_names:
        definition = choose_output(definition, output_names.index(output_name))
    if questions := open_questions(definition):
        raise refusal("\n".join([*questions, "Say so with --inputs severity,occurrence,detection or --output NAME."]))
    return definition


def _rulebase(name: str, inputs: str, output_name: str) -> Definition:
    builtin = builtin_rulebases()
    if name in builtin:
        return builtin[name]
    if name.lower().endswith(".fis") or Path(name).is_file():
        return _rulebase_from_file(name, inputs, output_name)
    raise refusal(f"There is no rulebase “{name}”. Give a .fis file, or one of: {', '.join(builtin)}.")


def _table(rows: list[RankedRow], method: MethodInfo, frpn_decimals: int) -> str:
    lines = []
    for row in rows:
        line = row.to_json()
        if row.scores.frpn:
            line["frpn"] = round_half_up(row.scores.frpn, frpn_decimals)
        lines.append(line)

    headings = {"rank": "Rank", "ref": "Ref", "element": "Element", "failure_mode": "Failure mode"}
    headings |= {key: str(CRITERIA[key].symbol) for key in method.criteria}
    if method.criteria == STANDARD_CRITERIA:
        headings |= {"rpn": "RPN", "rpn_rank": "By RPN", "frpn": "FRPN", "action_priority": "AP"}
    headings |= {method.shown_field: str(method.symbol), "item_criticality": "Cr", "maintenance_practice": "Practice"}
    return output.as_table({key: heading for key, heading in headings.items() if key in lines[0]}, lines)


class Command(ProductCommand):
    help = "Ranks the failure modes of a worksheet file, highest risk first. Needs no database."

    def add_arguments(self, parser: CommandParser) -> None:
        add_file_options(parser)
        parser.add_argument(
            "--rulebase", default=DEFAULT, help="monotone (the default), severity-first, tebessa or a .fis file"
        )
        parser.add_argument("--inputs", default="", help="the criteria that a .fis file's inputs take, with commas")
        parser.add_argument("--output", default="", help="which of a .fis file's outputs is the score")
        parser.add_argument("--method", choices=Method.values, default="frpn", help="what to rank by")
        parser.add_argument("--scale", type=int, choices=SCALE_TOPS, help="the top of the scale; 10 by default")
        parser.add_argument("--keep-unrated", action="store_true", help="a missing or unreadable rating is no error")
        add_format(parser)

    def handle(self, *, file: str, rulebase: str, method: str, format: str, **options: Any) -> str:
        definition = _rulebase(rulebase, options["inputs"], options["output"])
        given = GivenOptions.of(
            options,
            WorksheetImporter.kind,
            meaning_labels({}),
            WorksheetImporter.choices,
            scale=options["scale"],
            keep_unrated=options["keep_unrated"],
        )
        scales = dict.fromkeys(STANDARD_CRITERIA, Scale(1, given.in_force.get("scale") or _USUAL_SCALE_TOP))
        worksheet = read_worksheet(read_file(file), Options.from_json(given.in_force, scales=scales))
        if worksheet.open_questions:
            worksheet.check()
        if worksheet.errors:
            raise refusal("\n".join([*first_messages(worksheet.errors, ERRORS_SHOWN), _REMEDY]))

        rows = rank_rows(worksheet, scales, definition, method)
        warnings = given.warnings(worksheet)
        self.warn(warnings)
        if format == "json":
            results = [row.to_json() for row in rows]
            return output.as_json({"rulebase": rulebase, "results": results, "warnings": warnings})
        if format == "csv":
            return output.as_csv([row.to_json() for row in rows])
        return _table(rows, METHODS[method], decimals(definition))
