import re
from typing import Any

import numpy as np
from django.core.management import CommandParser

from fmeca.management import output
from fmeca.management.base import ProductCommand, add_format, read_file
from fuzzy.engine.evaluator import Evaluator
from fuzzy.engine.fis import read_fis


class Command(ProductCommand):
    help = "Evaluates a MATLAB .fis file. Prints a JSON list with a number for each output, or null if no rule fired."

    def add_arguments(self, parser: CommandParser) -> None:
        # Before Python 3.13, argparse takes -1e-3 for an option.
        parser._negative_number_matcher = re.compile(r"^-\.?\d")
        parser.add_argument("file")
        parser.add_argument("x", nargs="+", type=float, help="a value for each input, in the file's order")
        parser.add_argument("--matlab", action="store_true", help="sample the output at 101 points, as MATLAB does")
        add_format(parser, "the result is JSON whatever this says")

    def handle(self, *, file: str, x: list[float], matlab: bool, **options: Any) -> str:
        definition = read_fis(read_file(file), matlab_mode=matlab).definition
        values = [Evaluator(definition, n)(np.array([x])).tolist()[0] for n in range(len(definition.outputs))]
        pairs = zip(definition.outputs, values, strict=True)
        self.warn([f"No rule fired for “{variable.name}”." for variable, value in pairs if value is None])
        return output.as_json(values, indent=None)
