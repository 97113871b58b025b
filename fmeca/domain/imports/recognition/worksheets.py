"""Reads a file's sheets into one worksheet, and checks it as a whole."""

from collections import defaultdict
from collections.abc import Iterator, Mapping, Sequence
from dataclasses import dataclass, field
from importlib.resources import files
from itertools import count

from django.utils.formats import number_format
from django.utils.translation import gettext as _

from fmeca.core import limits
from fmeca.domain.imports.recognition.columns import Column
from fmeca.domain.imports.recognition.context import Context
from fmeca.domain.imports.recognition.guessing import guess_columns, is_worksheet_header
from fmeca.domain.imports.recognition.layout import LEVELS
from fmeca.domain.imports.recognition.meanings import SCALE_TOPS, criterion_names, meaning_labels
from fmeca.domain.imports.recognition.missing_ratings import check_standard_criteria
from fmeca.domain.imports.recognition.results import FileRow, Worksheet
from fmeca.domain.imports.recognition.sheet_choice import choose_worksheets
from fmeca.domain.imports.recognition.sheets import WorksheetPart, read_sheet
from fmeca.domain.imports.recognition.step_joining import join_steps
from fmeca.domain.imports.recognition.table_choice import tables_of_data
from fmeca.methods.maths.scales import Scale
from fmeca.methods.maths.scores import STANDARD_CRITERIA
from fmeca.methods.presets import FIXED_SCALES
from fmeca.tabular.cells import Progress, Sheet, Workbook
from fmeca.tabular.concealed import Roles
from fmeca.tabular.file_reader import FileReader
from fmeca.tabular.headers import Block, fallback_block, find_blocks
from fmeca.tabular.options import FileOptions
from fmeca.tabular.readers import read_workbook
from fmeca.tabular.reading import Note
from fmeca.tabular.tables import Table, rows_of
from fmeca.tabular.vocabulary import Vocabulary

_LONGEST_REF_SUFFIX = len(f"-{limits.FILE_ROWS}")


@dataclass(frozen=True, kw_only=True)
class Options(FileOptions):
    #: By criterion key: at least severity, occurrence and detection.
    scales: Mapping[str, Scale]
    #: What the system calls its criteria, where those are not the standard names.
    names: Mapping[str, str] = field(default_factory=dict)
    #: A rating that is missing or cannot be read is no error.
    keep_unrated: bool = False


def read_worksheet(content: bytes, options: Options, progress: Progress = lambda share: None) -> Worksheet:
    """Raises ValidationError if the file cannot be opened. Whatever else is wrong is in the result."""
    return _WorksheetReader(read_workbook(content, progress), options).read()


class _WorksheetReader(FileReader[Column, Worksheet]):
    roles = Roles(subject="failure_mode", inherited=(*LEVELS, "effect", "cause"))

    def __init__(self, book: Workbook, options: Options) -> None:
        super().__init__(book, options)
        self.options = options
        self._stored_characters = 0
        custom_headings = {key: [name] for key, name in options.names.items()}
        self._vocabulary = Vocabulary(files(__package__) / "vocabulary.toml", custom_headings)
        self._context = Context(
            vocabulary=self._vocabulary,
            scales={**FIXED_SCALES, **options.scales},
            names=criterion_names(options.names),
            keep_unrated=options.keep_unrated,
            has_several_sheets=self.has_several_sheets,
            decimal=options.decimal,
            date_order=options.date_order,
        )

    def meanings(self) -> Mapping[str, str]:
        return meaning_labels(self.options.names)

    def vocabulary(self) -> Vocabulary:
        return self._vocabulary

    def why_no_table(self) -> str:
        return _("It holds no worksheet.")

    def new_reading(self) -> Worksheet:
        return Worksheet()

    def find_blocks(self, sheet: Sheet, is_expected: bool) -> list[Block]:
        blocks = find_blocks(sheet, self._vocabulary, lambda header: is_worksheet_header(header, self._vocabulary))
        if not blocks and is_expected:
            return [fallback_block(sheet)]
        return blocks

    def recognise(self, sheet: Sheet, blocks: Sequence[Block], chosen: Mapping[int, str]) -> Table[Column]:
        rows = rows_of(sheet, blocks)
        # A row of one or two cells is more likely a title than data.
        fuller_rows = [row for row in rows if len(row) > 2]
        highest_rating = max(*SCALE_TOPS, *(self.options.scales[key].high for key in STANDARD_CRITERIA))
        columns = guess_columns(blocks[0].headings, fuller_rows or rows, self._vocabulary, chosen, highest_rating)
        return Table(sheet, blocks, columns)

    def choose_tables(self, tables: Sequence[Table[Column]]) -> Sequence[Table[Column]]:
        return tables_of_data(tables)

    def read_rows(self, part: WorksheetPart) -> None:
        read_sheet(part, self._context)
        # A text that stands for the empty cells below it is stored once for each of them.
        self._stored_characters += sum(len(text) for row in part.reading.rows for text in row.texts.values())
        self.book.allowance.check(0, self._stored_characters)

    def join_sheets(self, parts: Sequence[WorksheetPart], whole: Worksheet) -> list[WorksheetPart]:
        return join_steps(self, parts, whole)

    def choose_sheets(self, parts: Sequence[WorksheetPart], whole: Worksheet) -> None:
        if not self.requested_names:
            choose_worksheets(parts, whole, self._vocabulary)

    def combine(self, parts: Sequence[WorksheetPart], whole: Worksheet) -> None:
        _add_rows(whole, parts, self._context)
        _make_refs_unique(whole, self._context)
        _check_row_count(whole)
        check_standard_criteria(whole, parts, self._context)
        _propose_scale(whole, self.options.scales)


def _add_rows(worksheet: Worksheet, parts: Sequence[WorksheetPart], context: Context) -> None:
    """If there are several sheets, a row with no subset takes its sheet's name."""
    if not parts:
        problem = _("No sheet has the headings of a worksheet. Choose the sheet, and say what its columns mean.")
        worksheet.errors.append(Note(problem))

    for part in parts:
        worksheet.rows += part.reading.rows
        worksheet.criteria |= part.reading.criteria
        worksheet.system_name = worksheet.system_name or part.reading.system_name
    _warn_of_duplicates(worksheet, context)
    if len(parts) > 1:
        for row in worksheet.rows:
            row.subset = row.subset or row.sheet


def _warn_of_duplicates(worksheet: Worksheet, context: Context) -> None:
    """Teams keep an old rating on the line below, or on another sheet. It would be ranked like any other."""
    first_by_wording: dict[tuple[str, ...], FileRow] = {}
    for row in worksheet.rows:
        texts = (row.texts.get(name, "") for name in ("function", "failure_mode", "cause", "effect"))
        first = first_by_wording.setdefault((row.subset, row.element, *texts), row)
        if first.ratings != row.ratings:
            place = f"{first.number} ({first.sheet})" if context.has_several_sheets else first.number
            text = _("It describes the same failure as row %(row)s, with other ratings. Both are ranked.")
            worksheet.warnings.append(context.note(text % {"row": place}, row.sheet, row.number))


def _make_refs_unique(worksheet: Worksheet, context: Context) -> None:
    """A second A1 becomes A1-2, and a third A1-3."""
    taken_refs = {row.ref for row in worksheet.rows}
    first_by_ref: dict[str, FileRow] = {}
    suffixes: dict[str, Iterator[int]] = defaultdict(lambda: count(2))
    for row in worksheet.rows:
        first = first_by_ref.setdefault(row.ref, row)
        if not row.ref or first is row:
            continue
        stem = row.ref[: limits.REF - _LONGEST_REF_SUFFIX]
        new_ref = row.ref
        while new_ref in taken_refs:
            new_ref = f"{stem}-{next(suffixes[row.ref])}"

        words = {"ref": row.ref, "row": first.number, "new": new_ref}
        text = _("%(ref)s is also the reference of row %(row)s, so this one is %(new)s.") % words
        worksheet.warnings.append(context.note(text, row.sheet, row.number))
        row.ref = new_ref
        taken_refs.add(new_ref)


def _check_row_count(worksheet: Worksheet) -> None:
    if not worksheet.rows and not worksheet.is_blocked:
        worksheet.errors.append(Note(_("The file has a header but no rows.")))
    if len(worksheet.rows) > limits.FILE_ROWS:
        most = number_format(limits.FILE_ROWS, force_grouping=True)
        worksheet.errors.append(Note(_("The file has more than %(most)s rows.") % {"most": most}))


def _propose_scale(worksheet: Worksheet, scales: Mapping[str, Scale]) -> None:
    ratings = (row.ratings.get(key) for row in worksheet.rows for key in STANDARD_CRITERIA)
    highest = max((rating for rating in ratings if rating is not None), default=None)
    scale_top = min(scales[key].high for key in STANDARD_CRITERIA)
    if highest is not None and highest <= 5 < scale_top:
        worksheet.proposed_scale = 4 if highest <= 4 else 5
        text = _(
            "No rating is above 5, but the scale runs to %(top)s. If the file uses a scale of 1 to 4 or "
            "1 to 5, choose that scale: FRPN and Action Priority depend on it."
        )
        worksheet.warnings.insert(0, Note(text % {"top": scale_top}))
