"""The history keeps its codes for ever, so each is written out in the source, and each has a wording."""

import ast

import pytest

from fmeca.domain.history import codes as fmeca_codes
from reliability.domain import history_codes as reliability_codes
from tests.support import ROOT

WORDED_CODES = fmeca_codes.ACTIONS.keys() | reliability_codes.ACTIONS.keys()
#: Codes that nothing writes any more, but that stored history may hold, each with the reason. There are none yet.
ONLY_IN_STORED_HISTORY: set[str] = set()

#: The functions that take a history code, and its position among their arguments.
CODE_POSITIONS = {
    "log": 0,
    "history_entry": 1,
    "_log": 2,
    "create_failure_mode": 2,
    "save_new": 2,
    "save_changed": 2,
    "save_archived": 3,
    "set_agreed": 3,
}
CODE_PARAMETERS = ("action", "code")


def code_expressions(node):
    """What this node gives as a history code: in a call, as a parameter's default, or in a `..._CODES` table."""
    if isinstance(node, ast.Call):
        function = ast.unparse(node.func).rpartition(".")[2]
        if function in CODE_POSITIONS:
            position = CODE_POSITIONS[function]
            yield from node.args[position : position + 1]
            yield from (keyword.value for keyword in node.keywords if keyword.arg in CODE_PARAMETERS)
    elif isinstance(node, ast.FunctionDef) and node.name in CODE_POSITIONS:
        for parameter, default in zip(reversed(node.args.args), reversed(node.args.defaults), strict=False):
            if parameter.arg in CODE_PARAMETERS:
                yield default
    elif isinstance(node, ast.Assign) and ast.unparse(node.targets[0]).endswith("_CODES"):
        yield node.value


@pytest.fixture(scope="module")
def code_nodes():
    """Every part of every expression that gives a history code, with its file and line."""
    nodes = []
    for path in ROOT.glob("*/domain/**/*.py"):
        for node in ast.walk(ast.parse(path.read_text(encoding="utf-8"))):
            for expression in code_expressions(node):
                place = f"{path.relative_to(ROOT)}:{expression.lineno}"
                nodes.extend((place, part) for part in ast.walk(expression))
    return nodes


@pytest.fixture(scope="module")
def used_codes(code_nodes):
    return {node.value for __, node in code_nodes if isinstance(node, ast.Constant) and isinstance(node.value, str)}


def test_every_code_that_is_used_has_a_wording(used_codes):
    assert used_codes - WORDED_CODES == set()


def test_every_code_that_has_a_wording_is_used(used_codes):
    assert WORDED_CODES - used_codes == ONLY_IN_STORED_HISTORY


def test_no_code_is_put_together_from_parts(code_nodes):
    assert [place for place, node in code_nodes if isinstance(node, ast.JoinedStr)] == []
