"""The ranking of a file's rows, with no database."""

from collections.abc import Mapping
from decimal import Decimal
from typing import Any

from django.core.exceptions import ValidationError
from django.utils.translation import gettext as _

from fmeca.core.json_values import to_json_value
from fmeca.domain.imports.recognition.results import Worksheet
from fmeca.domain.worksheet.failure_modes import free_refs
from fmeca.methods.catalogue import METHODS, Method, default_bands, method_data
from fmeca.methods.maths.criticality import item_criticality, ratios_sum_to_one
from fmeca.methods.maths.ranks import Ranks
from fmeca.methods.maths.scales import Scale
from fmeca.methods.maths.scores import score, with_codes
from fmeca.methods.presets import CRITERIA, FIXED_SCALES, shown_ratings
from fmeca.models.structure import ref_order
from fmeca.tabular.reading import Note
from fuzzy.engine.definition import Definition


def _check_method(sheet: Worksheet, by: str) -> None:
    if by not in sheet.methods:
        missing = [CRITERIA[key].name for key in METHODS[by].criteria if key not in sheet.criteria]
        problems = [_("The file has no column “%(name)s”.") % {"name": name} for name in missing]
        advice = [_("It can be ranked by: %(names)s.") % {"names": ", ".join(sheet.methods)}] if sheet.methods else []
        raise ValidationError([*problems, *advice] or _("The file has no ratings for this method."))


def _add_item_criticality(sheet: Worksheet, results: list[dict[str, Any]]) -> None:
    elements: dict[tuple[str, str], list[int]] = {}
    for number, row in enumerate(sheet.rows):
        elements.setdefault((row.subset, row.element), []).append(number)
    for (__, name), numbers in elements.items():
        classes = {n: float(sheet.rows[n].ratings.get("severity_class", 0)) for n in numbers}
        totals = item_criticality(
            (classes[n], cm) for n in numbers if (cm := results[n]["mode_criticality"]) is not None
        )
        for number in numbers:
            results[number]["item_criticality"] = totals.get(classes[number]) if classes[number] else None
        ratios = [sheet.rows[n].figures["mode_ratio"] for n in numbers if "mode_ratio" in sheet.rows[n].figures]
        if ratios and not ratios_sum_to_one(ratios):
            words = {"name": name, "total": f"{sum(ratios):g}"}
            sheet.warnings.append(Note(_("The mode ratios α of “%(name)s” add up to %(total)s, not 1.") % words))


def rank_rows(sheet: Worksheet, scales: Mapping[str, Scale], rulebase: Definition, by: str) -> list[dict[str, Any]]:
    """Adds to the sheet's warnings whatever scoring it shows."""
    _check_method(sheet, by)
    methods = [key for key in sheet.methods if key != Method.CODE or key == by]
    scales = {**scales, **{key: scale for key, scale in FIXED_SCALES.items() if key in sheet.criteria}}
    inputs = [row.ratings | {name: Decimal(str(x)) for name, x in row.figures.items()} for row in sheet.rows]
    scores = with_codes(inputs, score(inputs, scales, rulebase))
    ranks = {
        key: Ranks.among(getattr(item, METHODS[key].ranked_field) for item in scores)
        for key in (Method.RPN, Method.FRPN, by)
    }
    refs, bands = free_refs(row.ref for row in sheet.rows), default_bands()
    results: list[dict[str, Any]] = [
        {
            "ref": row.ref or next(refs),
            "subset": row.subset,
            "element": row.element,
            "failure_mode": row.texts["failure_mode"],
            **shown_ratings({key: row.ratings.get(key) for key in scales}),
            "rpn": to_json_value(item.rpn),
            "rpn_rank": ranks[Method.RPN].of(item.rpn),
            "frpn": item.frpn,
            "frpn_rank": ranks[Method.FRPN].of(item.frpn_shown),
            "frpn_outcome": item.frpn_outcome,
            "action_priority": item.action_priority,
            **{name: to_json_value(value) for name, value in method_data(item, methods, bands).items()},
            "rank": ranks[by].of(getattr(item, METHODS[by].ranked_field)),
        }
        for row, item in zip(sheet.rows, scores, strict=True)
    ]
    if Method.MIL in methods:
        _add_item_criticality(sheet, results)
    for row, item in zip(sheet.rows, scores, strict=True):
        if item.frpn_outcome == "no_rule_fired":
            sheet.warnings.append(Note(_("No rule fired"), row=row.number))

    def place(row: dict[str, Any]) -> tuple[float, float, float, str]:
        return row["rank"] or float("inf"), -(row["severity"] or 0), -(row["occurrence"] or 0), ref_order(row["ref"])

    return sorted(results, key=place)
