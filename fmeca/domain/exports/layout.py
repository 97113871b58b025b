"""The columns of an exported worksheet, and each row's values under them."""

from collections.abc import Mapping, Sequence

from django.utils.translation import gettext as _

from fmeca.domain.reports.study import WorksheetRow
from fmeca.domain.scoring.inputs import scales_of
from fmeca.methods.catalogue import MethodInfo
from fmeca.methods.maths.criticality import MIL_FIGURES
from fmeca.methods.maths.scores import rpn_keys
from fmeca.models import Criterion, FailureMode, Method, System
from fmeca.tabular.cells import column_letter
from fmeca.tabular.xlsx_output import HEADER_ROW, Coloured, Column, Formula

#: These texts come after the scores, and the others before the ratings.
_LAST_TEXTS = ("recommended_action", "notes")
_FIRST_TEXTS = tuple(name for name in FailureMode.TEXTS if name not in _LAST_TEXTS)
#: As a formula writes it, counting from 1.
_FIRST_DATA_ROW = HEADER_ROW + 2


def _rating_column(criterion: Criterion) -> Column:
    scale = criterion.scale
    validation: dict[str, object]
    if scale.labels:
        validation = {"validate": "list", "source": list(reversed(scale.labels))}
    else:
        validation = {
            "validate": "integer" if scale.whole else "decimal",
            "criteria": "between",
            "minimum": scale.low,
            "maximum": scale.high,
        }
    return Column(criterion.name, 12, validation)


def _text_column(name: str) -> Column:
    return Column(FailureMode.label(name), 16 if name == "functional_failure" else 24)


def _score_column(method: MethodInfo) -> Column:
    return Column("Cm" if method.key == Method.MIL else method.name, 11)


class WorksheetLayout:
    def __init__(self, system: System) -> None:
        self.system = system
        self.criteria = system.criteria_in_use()
        self._methods = system.methods_in_use
        self._figures = MIL_FIGURES if Method.MIL in system.methods else ()
        self.score_columns = [_score_column(method) for method in self._methods]

        self.columns = [Column(_("Ref"), 8), Column(_("Subset"), 18), Column(_("Element"), 18)]
        self.columns += [_text_column(name) for name in _FIRST_TEXTS]
        first_rating_index = len(self.columns)
        self.columns += [_rating_column(criterion) for criterion in self.criteria]
        self.columns += [Column(FailureMode.label(name), 13) for name in self._figures]
        self._first_score_index = len(self.columns)
        self.columns += self.score_columns
        self.columns.append(Column(_("Rank"), 8))
        self.columns += [Column(FailureMode.label(name)) for name in _LAST_TEXTS]

        factor_keys = rpn_keys(scales_of(self.criteria))
        self._rpn_factor_letters = [
            column_letter(index)
            for index, criterion in enumerate(self.criteria, first_rating_index)
            if criterion.key in factor_keys
        ]

    def score_index(self, method: MethodInfo) -> int:
        """Which column holds that method's score."""
        return self._first_score_index + self._methods.index(method)

    def values(self, row: WorksheetRow) -> list[object]:
        by_field: Mapping[str, object] = row
        return [
            row["ref"],
            row["subset"],
            row["element"],
            *(by_field[name] for name in _FIRST_TEXTS),
            *self.rating_values(row),
            *(row["figures"].get(name) for name in self._figures),
            *self.score_values(row),
            row["rank"],
            *(by_field[name] for name in _LAST_TEXTS),
        ]

    def rating_values(self, row: WorksheetRow) -> list[object]:
        return [row["ratings"].get(criterion.key) for criterion in self.criteria]

    def score_values(self, row: WorksheetRow) -> list[object]:
        scores = row["scores"]
        values: list[object] = []
        for method in self._methods:
            if method.key == Method.ACTION_PRIORITY:
                values.append(scores["action_priority"] or None)
            elif method.key == Method.FRPN and scores["frpn_outcome"] == "no_rule_fired":
                values.append(_("No rule fired"))
            else:
                values.append(scores[method.shown_field])
        return values

    def with_formulas_and_colours(self, values: Sequence[object], row_index: int) -> list[object]:
        """A row's values for a workbook. `row_index` counts the rows of data from 0."""
        cells = list(values)
        for index, method in enumerate(self._methods, self._first_score_index):
            score = values[index]
            if method.key == Method.RPN:
                cells[index] = Formula(self._rpn_formula(_FIRST_DATA_ROW + row_index), score)
            elif method.key == Method.ACTION_PRIORITY and score:
                cells[index] = Coloured(score, zone=str(score))
        return cells

    def _rpn_formula(self, row_number: int) -> str:
        """The product of the ratings, or nothing while one of them is missing."""
        factors = [f"{letter}{row_number}" for letter in self._rpn_factor_letters]
        all_rated = f"COUNT({','.join(factors)})={len(factors)}"
        product = "*".join(factors)
        return f'=IF({all_rated},{product},"")'
