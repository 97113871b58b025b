"""Reads the worksheets of a file: which sheets hold one, and whether anything about them must be asked."""

from collections import Counter
from collections.abc import Callable, Iterator, Mapping, Sequence
from dataclasses import dataclass, field
from importlib.resources import files
from itertools import count

from django.utils.formats import number_format
from django.utils.translation import gettext as _

from fmeca.core import limits
from fmeca.domain.imports.recognition import columns as recognising
from fmeca.domain.imports.recognition.columns import AFTER, INVERTED, REPEATABLE, Column, multiplies_to
from fmeca.domain.imports.recognition.rows import Context, FileRow, RowReader, title_of
from fmeca.methods.catalogue import METHODS, Method
from fmeca.methods.maths.criticality import MIL_FIGURES
from fmeca.methods.maths.scales import Scale
from fmeca.methods.maths.scores import STANDARD_CRITERIA
from fmeca.methods.presets import CRITERIA, FIXED_SCALES
from fmeca.models import FailureMode
from fmeca.tabular import reading as shared
from fmeca.tabular.cells import Sheet, text_of
from fmeca.tabular.dates import date_order
from fmeca.tabular.headers import Block, Heading, MergeFiller, fallback_block, find_blocks
from fmeca.tabular.readers import read_workbook
from fmeca.tabular.reading import Note, Reading, SheetReport
from fmeca.tabular.vocabulary import Vocabulary

#: A file's ratings may run from 1 to one of these.
SCALE_TOPS = (4, 5, 10)


@dataclass(frozen=True)
class Options:
    #: By criterion key: at least severity, occurrence and detection.
    scales: Mapping[str, Scale]
    #: What the system calls its criteria, where those are not the standard names.
    names: Mapping[str, str] = field(default_factory=dict)
    #: Empty, the sheets that hold a worksheet.
    sheets: Sequence[str] = ()
    #: A column's heading or letter → its meaning.
    columns: Mapping[str, str] = field(default_factory=dict)
    #: A rating that is missing or cannot be read is no error.
    keep_unrated: bool = False


@dataclass
class Worksheet(Reading):
    rows: list[FileRow] = field(default_factory=list)
    #: The criteria that it has columns for.
    criteria: set[str] = field(default_factory=set)
    #: From its titles.
    system_name: str = ""
    #: The top of the scale that the ratings suggest, where that is not the one they were read on.
    proposed_scale: int | None = None

    @property
    def methods(self) -> list[str]:
        """Those that it has the columns for."""
        rated = {key for row in self.rows for key in row.ratings}
        found = [key for key, info in METHODS.items() if self.criteria >= set(info.criteria)]
        found += [Method.MIL] if "severity_class" in self.criteria and Method.MIL not in found else []
        return [
            key for key in found if METHODS[key].criteria == STANDARD_CRITERIA or rated & set(METHODS[key].criteria)
        ]


def meanings(names: Mapping[str, str]) -> dict[str, str]:
    """What a column can be said to mean, and the words for it."""
    criteria = {key: str(standard.name) for key, standard in CRITERIA.items()} | dict(names)
    return {
        "other": _("Keep in the notes"),
        "ignore": _("Leave out"),
        "ref": _("Reference"),
        "subset": _("Subset"),
        "element": _("Element"),
        **{name: FailureMode.label(name) for name in FailureMode.TEXTS},
        **{key: criteria[key] for key in STANDARD_CRITERIA},
        "rpn": _("RPN, to check against"),
        "owner": _("Owner of the action"),
        "due": _("Deadline of the action"),
        "action_taken": _("Action taken"),
        **{key + AFTER: _("%(name)s after the action") % {"name": criteria[key]} for key in STANDARD_CRITERIA},
        **{
            key + INVERTED: _("%(name)s, where higher is better") % {"name": criteria[key]} for key in STANDARD_CRITERIA
        },
        **criteria,
        **{name: FailureMode.label(name) for name in MIL_FIGURES},
        "failure_probability": _("Failure probability, for the probability number"),
    }


def _questions(columns: list[Column], context: Context, sheet: str) -> list[Note]:
    """What makes it unsafe to read these columns as they stand."""
    problems, by_meaning = [], {column.meaning: column for column in columns}
    repeated = Counter(column.meaning.removesuffix(INVERTED) for column in columns if column.meaning not in REPEATABLE)
    for meaning in (meaning for meaning, times in repeated.items() if times > 1):
        problems.append(
            _("Two columns are marked as “%(name)s”. Only one can be.") % {"name": meanings(context.names)[meaning]}
        )
    if not by_meaning.keys() & {"failure_mode", "cause", "effect"}:
        problems.append(_("No column holds the failure mode. Say which one does."))
    rated = [by_meaning[key] for key in STANDARD_CRITERIA if key in by_meaning]
    wrong = []
    for column in rated:
        scale, numbers = context.scales[column.meaning], [number for number in column.numbers if number]
        outside = sum(not scale.low <= number <= scale.high for number in numbers)
        if numbers and (column.is_percentage or (outside > len(numbers) / 2 and outside > 1)):
            wrong.append(
                _("“%(name)s” runs from %(low)g to %(high)g")
                % {"name": column.heading, "low": min(numbers), "high": max(numbers)}
            )
        elif len(column.filled) > 1 and column.numeric < 0.4 and not context.keep_unrated:
            example = {"name": column.heading, "example": text_of(column.filled[0])[:30]}
            problems.append(
                _("“%(name)s” holds words, such as “%(example)s”, and not ratings. Replace them with numbers.")
                % example
            )
    if wrong:
        problems.append(
            _(
                "%(columns)s. These are percentages or another scale, not ratings from %(low)s to %(high)s. "
                "Choose the right scale, or convert them so that higher is worse."
            )
            % {
                "columns": "; ".join(wrong),
                "low": context.scales["severity"].low,
                "high": context.scales["severity"].high,
            }
        )
    for column in (column for column in rated if column.rivals):
        column.questioned = True
        headings = ", ".join(_("“%(name)s”") % {"name": name} for name in (column.heading, *column.rivals))
        words = {"columns": headings, "name": meanings(context.names)[column.meaning].lower()}
        problems.append(_("Each of %(columns)s could be the %(name)s. Say which one is.") % words)
    product = by_meaning.get("rpn") if len(rated) == 3 else None
    for column in (column for column in rated if not column.chosen):
        by_product = product and not multiplies_to(rated, product) and multiplies_to(rated, product, inverted=column)
        if by_product or context.vocabulary.contains("inverted", str(column.heading)):
            column.questioned = True
            problems.append(
                _(
                    "“%(name)s” seems to be inverted: here higher must be worse. "
                    "Mark it as “%(inverted_name)s” (%(inverted)s) to turn it round, or as %(plain)s if it is right."
                )
                % {
                    "name": column.heading,
                    "inverted": column.meaning + INVERTED,
                    "plain": column.meaning,
                    "inverted_name": meanings(context.names)[column.meaning + INVERTED],
                }
            )
    return [Note(problem, sheet) for problem in problems]


def _read_sheet(
    sheet: Sheet, blocks: list[Block], options: Options, context: Context, used: set[str]
) -> tuple[Worksheet, SheetReport]:
    found, report = Worksheet(), SheetReport(sheet.name, header_row=blocks[0].top)
    context = Context(
        found, context.vocabulary, context.scales, context.names, context.keep_unrated, context.names_sheets
    )
    layouts: dict[tuple[tuple[int, Heading], ...], list[Block]] = {}
    for block in blocks:
        layouts.setdefault(tuple(block.headings.items()), []).append(block)
    readers = {}
    for layout, alike in layouts.items():
        rows = [sheet.rows[number] for block in alike for number in block.rows]
        chosen = shared.chosen_columns(options.columns, sheet, alike[0].headings, used)
        columns = recognising.recognise(
            alike[0].headings, [row for row in rows if len(row) > 2] or rows, context.vocabulary, chosen
        )
        questions = _questions(columns, context, sheet.name if context.names_sheets else "")
        if not report.columns:
            report.columns = [
                shared.column_report(c.index, c.heading, c.meaning, c.filled, c.questioned) for c in columns
            ]
        if questions:
            found.errors += questions
            report.rows += len(rows)
            continue
        dated = (row.get(c.index) for c in columns if c.meaning in ("due", "owner") for row in rows)
        reader = readers[layout] = RowReader(context, sheet, columns, date_order(dated) or "")
        found.criteria |= reader.rated.keys() | (
            {"probability_number"} if "failure_probability" in reader.columns else set()
        )
    titles: dict[str, str] = {}
    for number in (number for number in sheet.rows if number < blocks[0].top):
        titles |= title_of(sheet.rows[number], context.vocabulary)
    filler = MergeFiller(sheet)
    for block in blocks:
        if reader_of_block := readers.get(tuple(block.headings.items())):
            reader_of_block.titles, reader_of_block.in_legend = titles, False
            width = max(sheet.widths.get(number, 0) for number in range(block.top, block.bottom + 1))
            for number in block.rows:
                reader_of_block.read(number, filler.row(number, block.bottom), width)
            titles = reader_of_block.titles
    found.rows = sorted((row for reader in readers.values() for row in reader.rows), key=lambda row: row.number)
    found.system_name = titles.get("system", "")
    report.rows += len(found.rows)
    return found, report


def _choose(read: list[tuple[Sheet, Worksheet, SheetReport]], vocabulary: Vocabulary) -> None:
    """Says why each sheet that is not one of the study's own is left out."""

    def leave_out(unwanted: Callable[[Sheet, Worksheet], object], reason: str) -> None:
        remaining = [entry for entry in read if not entry[2].left_out]
        if not all(unwanted(sheet, found) for sheet, found, __ in remaining):
            for sheet, found, report in remaining:
                report.left_out = reason if unwanted(sheet, found) else ""

    leave_out(lambda sheet, found: not (found.rows or found.errors), _("It is an empty form."))
    leave_out(lambda sheet, found: sheet.hidden, _("It is hidden."))
    leave_out(
        lambda sheet, found: not (found.errors or any(row.ratings for row in found.rows)), _("It has no ratings.")
    )
    leave_out(
        lambda sheet, found: vocabulary.contains("secondary_sheets", sheet.name),
        _("It looks like an example or a summary."),
    )
    leave_out(lambda sheet, found: not found.rows, _("Its columns are not those of a worksheet."))
    seen: set[object] = set()
    for __, found, report in (entry for entry in read if not entry[2].left_out):
        keys = [(row.element, row.texts["failure_mode"], *row.ratings.values()) for row in found.rows]
        if len(keys) > 2 and sum(key in seen for key in keys) >= 0.9 * len(keys):
            report.left_out = _("It repeats an earlier sheet.")
        seen.update(keys)


def _make_refs_unique(sheet: Worksheet, names_sheets: bool) -> None:
    taken, first, suffixes = {row.ref for row in sheet.rows}, dict[str, FileRow](), dict[str, Iterator[int]]()
    for row in sheet.rows:
        if row.ref and first.setdefault(row.ref, row) is not row:
            numbers = suffixes.setdefault(row.ref, count(2))
            new = next(ref for n in numbers if (ref := f"{row.ref[: limits.REF - 7]}-{n}") not in taken)
            words = {"ref": row.ref, "row": first[row.ref].number, "new": new}
            text = _("%(ref)s is also the reference of row %(row)s, so this one is %(new)s.") % words
            sheet.warnings.append(Note(text, row.sheet if names_sheets else "", row.number))
            row.ref = new
            taken.add(new)


def _warn_of_twins(rows: list[FileRow], sheet: Worksheet, names_sheets: bool) -> None:
    """Teams keep an old rating on the line below, or on another sheet. It would be ranked like any other."""
    first: dict[tuple[str, ...], FileRow] = {}
    for row in rows:
        texts = (row.texts.get(name, "") for name in ("function", "failure_mode", "cause", "effect"))
        twin = first.setdefault((row.subset, row.element, *texts), row)
        if twin.ratings != row.ratings:
            place = f"{twin.number} ({twin.sheet})" if names_sheets else twin.number
            text = _("It describes the same failure as row %(row)s, with other ratings. Both are ranked.")
            sheet.warnings.append(Note(text % {"row": place}, row.sheet if names_sheets else "", row.number))


def _check_whole(sheet: Worksheet, options: Options, names: Mapping[str, str]) -> None:
    if not sheet.rows and not sheet.errors:
        sheet.errors.append(Note(_("The file has a header but no rows.")))
    if len(sheet.rows) > limits.FILE_ROWS:
        sheet.errors.append(
            Note(
                _("The file has more than %(most)s rows.")
                % {"most": number_format(limits.FILE_ROWS, force_grouping=True)}
            )
        )
    missing = [
        Note(_("The file has no column “%(name)s”.") % {"name": names[key]})
        for key in STANDARD_CRITERIA
        if key not in sheet.criteria
    ]
    if sheet.rows and missing and not (sheet.methods or options.keep_unrated):
        sheet.errors[:0] = missing
        if sheet.criteria >= {"severity", "occurrence"}:
            sheet.errors.insert(1, Note(_("It gives no RPN. For the risk matrix alone, import its rows unrated.")))
    elif sheet.rows and missing and (len(missing) < len(STANDARD_CRITERIA) or not sheet.methods):
        sheet.warnings.insert(0, Note(f"{' '.join(map(str, missing))} {_('So it gives no RPN.')}"))
    highest = max(
        (value for row in sheet.rows for key, value in row.ratings.items() if key in STANDARD_CRITERIA), default=None
    )
    top = min(options.scales[key].high for key in STANDARD_CRITERIA)
    if highest is not None and highest <= 5 < top:
        sheet.proposed_scale = 4 if highest <= 4 else 5
        text = _(
            "No rating is above 5, but the scale runs to %(top)s. If the file uses a scale of 1 to 4 or "
            "1 to 5, choose that scale: FRPN and Action Priority depend on it."
        )
        sheet.warnings.insert(0, Note(text % {"top": top}))


def read_worksheet(
    content: bytes, options: Options, progress: Callable[[float], None] = lambda share: None
) -> Worksheet:
    """Raises ValidationError if the file cannot be opened. Whatever else is wrong is in the result's `errors`."""
    shared.check_mapping(options.columns, meanings(options.names))
    book = read_workbook(content, progress)
    names = {key: str(standard.name) for key, standard in CRITERIA.items()} | dict(options.names)
    vocabulary = Vocabulary(
        files(__package__) / "vocabulary.toml", {key: [name] for key, name in options.names.items()}
    )
    whole = Worksheet(warnings=[Note(text) for text in book.warnings])
    several = sum(bool(sheet.rows) for sheet in book.sheets) > 1
    context = Context(whole, vocabulary, FIXED_SCALES | dict(options.scales), names, options.keep_unrated, several)
    asked, used, read = shared.named_sheets(book, options.sheets), set[str](), []
    for sheet in book.sheets:
        blocks = find_blocks(sheet, vocabulary, lambda headings: recognising.is_worksheet_header(headings, vocabulary))
        if not blocks and sheet.rows and (any(sheet is other for other in asked) or not several):
            blocks = [fallback_block(sheet)]
        if blocks:
            found, report = _read_sheet(sheet, blocks, options, context, used)
            read.append((sheet, found, report))
        else:
            report = SheetReport(sheet.name, _("It holds no worksheet."), usable=bool(sheet.rows))
        whole.sheets.append(report)
    shared.check_mapping_used(options.columns, used)
    for sheet, __, report in read if asked else ():
        report.left_out = "" if any(sheet is other for other in asked) else _("It was not asked for.")
    if not asked:
        _choose(read, vocabulary)
    chosen = [(sheet, found) for sheet, found, report in read if not report.left_out]
    if not chosen:
        whole.errors.append(
            Note(_("No sheet has the headings of a worksheet. Choose the sheet, and say what its columns mean."))
        )
    _warn_of_twins([row for __, found in chosen for row in found.rows], whole, several)
    for sheet, found in chosen:
        for row in found.rows if len(chosen) > 1 else ():
            row.subset = row.subset or sheet.name
        whole.rows += found.rows
        whole.warnings += found.warnings
        whole.errors += found.errors
        whole.skipped += found.skipped
        whole.criteria |= found.criteria
        whole.system_name = whole.system_name or found.system_name
    for sheet, found, report in read if not asked else ():
        if (
            report.left_out
            and any(row.ratings for row in found.rows)
            and not vocabulary.is_one_of("exported_sheets", sheet.name)
        ):
            whole.warnings.append(Note(f"{_('This sheet was left out.')} {report.left_out}", sheet.name))
    _make_refs_unique(whole, several)
    _check_whole(whole, options, names)
    return whole
