from dataclasses import replace
from pathlib import Path
from typing import Any

from django.core.management import CommandParser

from fmeca.domain.imports.file_ranking import rank_rows
from fmeca.domain.imports.recognition.worksheets import Options, read_worksheet
from fmeca.domain.rulebases.inputs import match_inputs, open_questions
from fmeca.management import output
from fmeca.management.base import ProductCommand, add_format, add_table_options, column_mapping, read_file, refusal
from fmeca.methods.catalogue import METHODS, Method
from fmeca.methods.maths.scales import Scale, round_half_up
from fmeca.methods.maths.scores import STANDARD_CRITERIA
from fmeca.methods.presets import CRITERIA
from fmeca.tabular.reading import first_messages
from fuzzy.engine.builtin import DEFAULT, builtin_rulebases
from fuzzy.engine.definition import Definition
from fuzzy.engine.editing import choose_output
from fuzzy.engine.fis import read_fis
from fuzzy.engine.terms import decimals

_REMEDY = (
    "--column HEADING=MEANING says what a column is, --sheet NAME picks a sheet, --scale gives the scale, "
    "and --keep-unrated passes over cells that hold no rating."
)


def _fitted(definition: Definition, inputs: str, score: str) -> Definition:
    if inputs:
        keys = [key.strip().lower() for key in inputs.split(",")]
        if len(keys) != len(definition.inputs) or not set(keys) <= set(STANDARD_CRITERIA):
            raise refusal(
                f"--inputs takes one of {', '.join(STANDARD_CRITERIA)} for each of the file's inputs, in order."
            )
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


def _table(rows: list[dict[str, Any]], method: str, places: int) -> str:
    info = METHODS[method]
    headings = {"rank": "Rank", "ref": "Ref", "element": "Element", "failure_mode": "Failure mode"}
    headings |= {key: str(CRITERIA[key].symbol) for key in info.criteria if key in rows[0]}
    if info.criteria == STANDARD_CRITERIA:
        headings |= {"rpn": "RPN", "rpn_rank": "By RPN", "frpn": "FRPN", "action_priority": "AP"}
    further = {info.shown_field: str(info.symbol), "item_criticality": "Cr", "maintenance_practice": "Practice"}
    headings |= {key: heading for key, heading in further.items() if key in rows[0]}
    return output.as_table(
        headings, [row | {"frpn": row["frpn"] and round_half_up(row["frpn"], places)} for row in rows]
    )


class Command(ProductCommand):
    help = "Ranks the failure modes of a worksheet file, highest risk first. Needs no database."

    def add_arguments(self, parser: CommandParser) -> None:
        parser.add_argument("file", help="xlsx, xlsm, xls, ods, CSV or tab-separated text")
        parser.add_argument(
            "--rulebase", default=DEFAULT, help="monotone (the default), severity-first, tebessa or a .fis file"
        )
        parser.add_argument("--inputs", default="", help="the criteria that a .fis file's inputs take, with commas")
        parser.add_argument("--output", default="", help="which of a .fis file's outputs is the score")
        parser.add_argument("--method", choices=Method.values, default="frpn", help="what to rank by")
        parser.add_argument("--scale", type=int, choices=[4, 5, 10], default=10, help="the top of the scale")
        parser.add_argument("--keep-unrated", action="store_true", help="a missing or unreadable rating is no error")
        add_table_options(parser)
        add_format(parser)

    def handle(self, *, file: str, rulebase: str, method: str, format: str, **options: Any) -> str:
        definition = _rulebase(rulebase, options["inputs"], options["output"])
        scales = dict.fromkeys(STANDARD_CRITERIA, Scale(1, options["scale"]))
        asked = Options(scales, {}, options["sheet"], column_mapping(options["column"]), options["keep_unrated"])
        sheet = read_worksheet(read_file(file), asked)
        if sheet.errors:
            raise refusal("\n".join([*first_messages(sheet.errors, 30), _REMEDY]))
        rows = rank_rows(sheet, scales, definition, method)
        warnings = first_messages(sheet.warnings, 1000)
        self.warn(warnings)
        if format == "json":
            return output.as_json({"rulebase": rulebase, "results": rows, "warnings": warnings})
        return output.as_csv(rows) if format == "csv" else _table(rows, method, decimals(definition))
