"""The ranking of a file's rows, with no database."""

import math
from collections import defaultdict
from collections.abc import Mapping, Sequence
from dataclasses import dataclass
from decimal import Decimal

from django.core.exceptions import ValidationError
from django.utils.translation import gettext as _

from fmeca.core.json_values import to_json_value
from fmeca.domain.imports.recognition.results import FileRow, Worksheet
from fmeca.domain.worksheet.failure_modes import free_refs
from fmeca.methods.catalogue import METHODS, Method, default_bands, method_data
from fmeca.methods.maths.criticality import item_criticality, ratios_sum_to_one
from fmeca.methods.maths.ranks import Ranks
from fmeca.methods.maths.scales import Scale
from fmeca.methods.maths.scores import STANDARD_CRITERIA, Scores, score, with_codes
from fmeca.methods.presets import CRITERIA, FIXED_SCALES, shown_ratings
from fmeca.models.structure import ref_order
from fmeca.tabular.reading import Note
from fuzzy.engine.definition import Definition


@dataclass(frozen=True)
class RankedRow:
    ref: str
    subset: str
    element: str
    failure_mode: str
    #: By criterion key, as people write them.
    ratings: Mapping[str, float | str | None]
    scores: Scores
    rpn_rank: int | None
    frpn_rank: int | None
    #: By the method that was asked for.
    rank: int | None
    #: The results of the further methods that the file has the columns for.
    method_results: Mapping[str, float | str | None]
    #: MIL-STD-1629A's Cr, of this row's element and severity class.
    item_criticality: float | None

    def to_json(self) -> dict[str, object]:
        data: dict[str, object] = {
            "ref": self.ref,
            "subset": self.subset,
            "element": self.element,
            "failure_mode": self.failure_mode,
            **self.ratings,
            "rpn": to_json_value(self.scores.rpn),
            "rpn_rank": self.rpn_rank,
            "frpn": self.scores.frpn,
            "frpn_rank": self.frpn_rank,
            "frpn_outcome": self.scores.frpn_outcome,
            "action_priority": self.scores.action_priority,
            **{name: to_json_value(value) for name, value in self.method_results.items()},
            "rank": self.rank,
        }
        if "mode_criticality" in self.method_results:
            data["item_criticality"] = self.item_criticality
        return data


def rank_rows(worksheet: Worksheet, scales: Mapping[str, Scale], rulebase: Definition, method: str) -> list[RankedRow]:
    """Highest risk first, by that method. What scoring brings to light is added to the worksheet's warnings."""
    _check_method(worksheet, method)
    methods = [key for key in worksheet.methods if key != Method.CODE or key == method]
    fixed_scales = {key: scale for key, scale in FIXED_SCALES.items() if key in worksheet.criteria}
    scales = {**scales, **fixed_scales}

    inputs = [_scoring_input(row) for row in worksheet.rows]
    all_scores = with_codes(inputs, score(inputs, scales, rulebase))
    rpn_ranks = _ranks(all_scores, Method.RPN)
    frpn_ranks = _ranks(all_scores, Method.FRPN)
    ranks = _ranks(all_scores, method)

    criticalities = {}
    if Method.MIL in methods:
        criticalities = _item_criticalities(worksheet.rows, all_scores)
        worksheet.warnings += _mode_ratio_warnings(worksheet.rows)

    refs = free_refs(row.ref for row in worksheet.rows)
    bands = default_bands()
    ranked_rows = []
    for index, (row, scores) in enumerate(zip(worksheet.rows, all_scores, strict=True)):
        if scores.frpn_outcome == "no_rule_fired":
            worksheet.warnings.append(Note(_("No rule fired"), row=row.number))
        ranked_row = RankedRow(
            ref=row.ref or next(refs),
            subset=row.subset,
            element=row.element,
            failure_mode=row.texts["failure_mode"],
            ratings=shown_ratings({key: row.ratings.get(key) for key in scales}),
            scores=scores,
            rpn_rank=rpn_ranks[index],
            frpn_rank=frpn_ranks[index],
            rank=ranks[index],
            method_results=method_data(scores, methods, bands),
            item_criticality=criticalities.get(index),
        )
        ranked_rows.append(ranked_row)
    return sorted(ranked_rows, key=_rank_order)


def _check_method(worksheet: Worksheet, method: str) -> None:
    possible_methods = worksheet.methods
    is_kept_unrated = not possible_methods and METHODS[method].criteria == STANDARD_CRITERIA
    if method in possible_methods or is_kept_unrated:
        return
    problems = [
        _("The file has no column “%(name)s”.") % {"name": CRITERIA[key].name}
        for key in METHODS[method].criteria
        if key not in worksheet.criteria
    ]
    if possible_methods:
        problems.append(_("It can be ranked by: %(names)s.") % {"names": ", ".join(possible_methods)})
    raise ValidationError(problems or _("The file has no ratings for this method."))


def _scoring_input(row: FileRow) -> dict[str, Decimal]:
    return row.ratings | {name: Decimal(str(figure)) for name, figure in row.figures.items()}


def _ranks(all_scores: Sequence[Scores], method: str) -> list[int | None]:
    values = [getattr(scores, METHODS[method].ranked_field) for scores in all_scores]
    ranks = Ranks.among(values)
    return [ranks.of(value) for value in values]


def _rank_order(row: RankedRow) -> tuple[float, float, float, str]:
    """Unranked rows come last. Ties go to the higher severity, then to the higher occurrence."""
    severity = float(row.ratings["severity"] or 0)
    occurrence = float(row.ratings["occurrence"] or 0)
    return row.rank or math.inf, -severity, -occurrence, ref_order(row.ref)


def _item_criticalities(rows: Sequence[FileRow], all_scores: Sequence[Scores]) -> dict[int, float | None]:
    """Cr = Σ Cm over an element's modes of one severity class. It is given by row index, for the rows with a class."""
    classes_by_element: dict[tuple[str, str], dict[int, float]] = defaultdict(dict)
    for index, row in enumerate(rows):
        if severity_class := row.ratings.get("severity_class"):
            classes_by_element[row.subset, row.element][index] = float(severity_class)

    criticalities: dict[int, float | None] = {}
    for classes in classes_by_element.values():
        modes = [(severity_class, all_scores[index].mode_criticality) for index, severity_class in classes.items()]
        totals = item_criticality((severity_class, cm) for severity_class, cm in modes if cm is not None)
        criticalities |= {index: totals.get(severity_class) for index, severity_class in classes.items()}
    return criticalities


def _mode_ratio_warnings(rows: Sequence[FileRow]) -> list[Note]:
    ratios_by_element: dict[tuple[str, str], list[float]] = {(row.subset, row.element): [] for row in rows}
    for row in rows:
        if "mode_ratio" in row.figures:
            ratios_by_element[row.subset, row.element].append(row.figures["mode_ratio"])

    warnings = []
    for (__, element), ratios in ratios_by_element.items():
        if ratios and not ratios_sum_to_one(ratios):
            words = {"name": element, "total": f"{sum(ratios):g}"}
            warnings.append(Note(_("The mode ratios α of “%(name)s” add up to %(total)s, not 1.") % words))
    return warnings
