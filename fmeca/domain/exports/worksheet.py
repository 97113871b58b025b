"""A system's worksheet as a workbook, as CSV, or as a blank template. Importing any of them again changes nothing."""

from collections.abc import Iterator, Mapping
from typing import Any

from django.utils import timezone
from django.utils.translation import gettext as _

from fmeca.domain import registry
from fmeca.domain.matrices.matrix import matrices_of
from fmeca.domain.reports.study import worksheet_rows
from fmeca.domain.scoring import ranking
from fmeca.domain.scoring.inputs import scales_of
from fmeca.domain.scoring.store import refresh_scores
from fmeca.methods.formatting import format_ratings, zone_name
from fmeca.methods.maths.criticality import MIL_FIGURES
from fmeca.methods.maths.scores import rpn_keys
from fmeca.models import Action, Criterion, FailureMode, Method, System
from fmeca.tabular.cells import column_letter
from fmeca.tabular.csv_output import lines_to_csv
from fmeca.tabular.xlsx_output import HEADER_ROW, Book, Coloured, Column, Formula

_TEMPLATE_ROWS = 50


def _rating_column(criterion: Criterion) -> Column:
    scale = criterion.scale
    between = {
        "validate": "integer" if scale.whole else "decimal",
        "criteria": "between",
        "minimum": scale.low,
        "maximum": scale.high,
    }
    return Column(
        criterion.name, 12, {"validate": "list", "source": list(scale.labels[::-1])} if scale.labels else between
    )


class _Layout:
    """The worksheet's columns, and each row's values under them."""

    def __init__(self, system: System) -> None:
        self.system, self.criteria, self.methods = system, system.criteria_in_use(), system.methods_in_use
        self.figures = MIL_FIGURES if Method.MIL in system.methods else ()
        self.texts = FailureMode.TEXTS[:-2]
        self.scores = [Column("Cm" if info.key == Method.MIL else info.name, 11) for info in self.methods]
        self.columns = [Column(_("Ref"), 8), Column(_("Subset"), 18), Column(_("Element"), 18)]
        self.columns += [
            Column(FailureMode.label(name), 16 if name == "functional_failure" else 24) for name in self.texts
        ]
        self._first_rating = len(self.columns)
        self.columns += [
            *map(_rating_column, self.criteria),
            *(Column(FailureMode.label(name), 13) for name in self.figures),
        ]
        self.first_score = len(self.columns)
        self.columns += [
            *self.scores,
            Column(_("Rank"), 8),
            *(Column(FailureMode.label(name)) for name in FailureMode.TEXTS[-2:]),
        ]
        factors = rpn_keys(scales_of(self.criteria))
        self._factors = [column_letter(self._first_rating + n) for n, c in enumerate(self.criteria) if c.key in factors]

    def score_values(self, row: Mapping[str, Any]) -> list[Any]:
        scores = row["scores"]
        special = {Method.ACTION_PRIORITY: scores["action_priority"] or None}
        if scores["frpn_outcome"] == "no_rule_fired":
            special[Method.FRPN] = _("No rule fired")
        return [special.get(info.key, scores[info.shown_field]) for info in self.methods]

    def values(self, row: Mapping[str, Any]) -> list[Any]:
        return [
            *(row[name] for name in ("ref", "subset", "element", *self.texts)),
            *(row["ratings"].get(criterion.key) for criterion in self.criteria),
            *(row["figures"].get(name) for name in self.figures),
            *self.score_values(row),
            *(row[name] for name in ("rank", *FailureMode.TEXTS[-2:])),
        ]

    def dressed(self, values: list[Any], number: int) -> list[Any]:
        """With the live RPN and the colours, for the `number`-th row of the sheet, from 0."""
        for place, info in enumerate(self.methods, self.first_score):
            if info.key == Method.RPN:
                cells = [f"{letter}{HEADER_ROW + 2 + number}" for letter in self._factors]
                values[place] = Formula(
                    f'=IF(COUNT({",".join(cells)})={len(cells)},{"*".join(cells)},"")', values[place]
                )
            elif info.key == Method.ACTION_PRIORITY and values[place]:
                values[place] = Coloured(values[place], values[place])
        return values


def _fresh(system: System) -> System:
    refresh_scores(system.pk)
    return System.objects.get(pk=system.pk)


def export_csv(system: System, semicolons: bool) -> str:
    system = _fresh(system)
    layout = _Layout(system)

    def lines() -> Iterator[list[Any]]:
        yield [column.heading for column in layout.columns]
        for row in worksheet_rows(system):
            yield [int(v) if isinstance(v, float) and v.is_integer() else v for v in layout.values(row)]

    # Without the byte-order mark, Excel reads accented letters wrongly.
    return "\ufeff" + lines_to_csv(lines(), semicolons)


def _worksheet(book: Book, layout: _Layout, rows: Iterator[list[Any]], count: int) -> None:
    sheet = book.table(
        _("Worksheet"), layout.columns, (layout.dressed(row, n) for n, row in enumerate(rows)), spare_rows=200
    )
    system = layout.system
    if system.method.default_threshold:
        book.highlight_from(
            sheet, layout.first_score + layout.methods.index(system.method), HEADER_ROW + count, system.threshold
        )


def _ranking(book: Book, layout: _Layout) -> None:
    system = layout.system
    columns = [Column(_("Rank"), 8), Column(_("Ref"), 8), Column(_("Element"), 28), Column(_("Failure mode"), 40)]
    columns += [*(Column(c.name, 12) for c in layout.criteria), *layout.scores, Column(_("Critical"), 10)]
    practice = (
        [Column(_("Maintenance practice"), 32), Column(_("How often"), 22)] if Method.FACTOR in system.methods else []
    )
    rows = (
        [
            row["rank"],
            row["ref"],
            row["element"],
            row["failure_mode"],
            *(row["ratings"].get(c.key) for c in layout.criteria),
        ]
        + [*layout.score_values(row), Coloured(_("Critical"), "H") if row["critical"] else None]
        + [(row["band"] or {}).get(part) for part in ("practice", "frequency")[: len(practice)]]
        for row in worksheet_rows(system, ranking.in_rank_order(ranking.active_modes(system), system.ranking_method))
    )
    book.table(_("Ranking"), columns + practice, rows)


def _matrices(book: Book, system: System) -> None:
    if not (matrices := matrices_of(system).values()):
        return
    sheet, at = book.sheet(_("Matrices")), HEADER_ROW
    sheet.set_column(0, 10, 9)
    sheet.set_portrait()
    for matrix in matrices:
        drawing = matrix.drawing(matrix.counts())
        sheet.write_string(at, 0, f"{drawing.up} ↑ × {drawing.along} →", book.style(bold=True))
        for at, row in enumerate(drawing.rows, at + 1):  # noqa: B020
            book.put(sheet, at, 0, row.label, bold=True, align="center", border=0)
            for column, cell in enumerate(row.cells, 1):
                letter = zone_name(cell.zone)[0]
                book.put(
                    sheet,
                    at,
                    column,
                    Coloured(cell.count, cell.zone),
                    align="center",
                    num_format=f'0" {letter}";;"{letter}"',
                )
        for column, label in enumerate(drawing.columns, 1):
            book.put(sheet, at + 1, column, label, bold=True, align="center", border=0)
        at += 3


def _actions(book: Book, system: System) -> None:
    columns = [Column(_("Ref"), 8), Column(_("Action"), 44), Column(_("Failure modes"), 16), Column(_("Kind"), 14)]
    columns += [
        Column(_("Owner"), 20),
        Column(_("Deadline"), 12),
        Column(_("Status"), 14),
        Column(_("Maintenance level"), 13),
    ]
    columns += [Column(_("Budget"), 12), Column(_("Actual cost"), 12), Column(_("Done on"), 12)]
    columns += [Column(_("Target"), 26), Column(_("Work to do"), 50), Column(_("Work done"), 40)]
    criteria = list(system.criteria_in_use())
    rows = (
        [
            a.ref,
            a.title,
            ", ".join(link.failure_mode.ref for link in a.links.all()),
            a.get_kind_display(),
            a.owner,
            a.due,
            a.get_status_display(),
            a.level,
            a.budget,
            a.actual_cost,
            a.done_on,
            "\n".join(f"{k.failure_mode.ref}: {format_ratings(k.target, criteria)}" for k in a.links.all() if k.target),
            a.description,
            a.work_done,
        ]
        for a in Action.objects.filter(system=system).for_display().order_by("number").iterator(1000)
    )
    book.table(_("Actions"), columns, rows)


def _scales(book: Book, layout: _Layout) -> None:
    rows = ([c.name, label, text] for c in layout.criteria for __, label, text in reversed(c.choices))
    book.table(_("Scales"), [Column(_("Criterion"), 24), Column(_("Level"), 8), Column(_("Meaning"), 80)], rows)


def _book(system: System) -> Book:
    words = {
        "date": timezone.localdate().isoformat(),
        "method": system.method.name,
        "rulebase": system.rulebase_version,
    }
    return Book(system.name, _("FMECA of %(date)s · ranked by %(method)s · rulebase %(rulebase)s") % words)


def export_workbook(system: System) -> bytes:
    system = _fresh(system)
    book, layout = _book(system), _Layout(system)
    _worksheet(book, layout, map(layout.values, worksheet_rows(system)), ranking.active_modes(system).count())
    _ranking(book, layout)
    _matrices(book, system)
    _actions(book, system)
    _scales(book, layout)
    for write in registry.sheet_writers():
        write(book, system)
    return book.finish()


def blank_template(system: System) -> bytes:
    book, layout = _book(system), _Layout(system)
    _worksheet(book, layout, ([None] * len(layout.columns) for __ in range(_TEMPLATE_ROWS)), _TEMPLATE_ROWS)
    _scales(book, layout)
    return book.finish()
