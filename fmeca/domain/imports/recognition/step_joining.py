"""Joining the steps of one analysis, where each has a sheet: the columns of one are put beside those of another."""

from collections.abc import Mapping, Sequence
from dataclasses import replace
from itertools import combinations, permutations

from django.utils.translation import gettext as _

from fmeca.domain.imports.recognition.columns import Column
from fmeca.domain.imports.recognition.meanings import AFTER, AFTER_RATINGS, TEXTS
from fmeca.domain.imports.recognition.results import Worksheet
from fmeca.domain.imports.recognition.sheets import WorksheetPart
from fmeca.domain.imports.recognition.step_pairs import Pair, Step, complete_each_other, may_have_same_rows, pair_up
from fmeca.methods.maths.scores import STANDARD_CRITERIA
from fmeca.tabular import sheet_names
from fmeca.tabular.cells import Sheet, text_of
from fmeca.tabular.file_reader import FileReader
from fmeca.tabular.questions import Confidence
from fmeca.tabular.reading import Note, Reading
from fmeca.tabular.sheet_choice import quoted, which_to_read

_Reader = FileReader[Column, Worksheet]
#: Each step may have columns of its own with these meanings.
_ADDED_UP = ("other", "notes", "detection_method", "recommended_action")


def join_steps(reader: _Reader, parts: Sequence[WorksheetPart], whole: Worksheet) -> list[WorksheetPart]:
    """The parts, with one in place of the steps of each analysis. The reports in `whole` follow."""
    steps = [Step(part) for part in parts if len(part.tables) == 1 and _may_be_step(reader, part.sheet)]
    if not steps:
        return list(parts)
    if not any(step.is_whole for step in steps):
        steps += _steps_without_failure_modes(reader, parts)

    by_name = {part.sheet.name: part for part in parts}
    while pair := _best_pair(steps):
        joined = Step(_joined(reader, pair))
        steps = [joined if step is pair.main else step for step in steps if step is not pair.other]
        by_name[joined.name] = joined.part
        by_name.pop(pair.other.name, None)
        reports = {
            joined.name: joined.part.report,
            pair.other.name: replace(pair.other.part.report, rows=len(pair.other.rows), columns=[], sample=[]),
        }
        whole.sheets = [reports.get(report.name, report) for report in whole.sheets]

    if not reader.requested_names:
        _ask_about_unjoined([step for step in steps if step.name in by_name], whole)
    return [by_name[sheet.name] for sheet in reader.book.sheets if sheet.name in by_name]


def _may_be_step(reader: _Reader, sheet: Sheet) -> bool:
    if reader.requested_names:
        return sheet.name in reader.requested_names
    return not (sheet.hidden or sheet_names.says(sheet.name, "guides") or sheet_names.says_only(sheet.name, "old"))


def _steps_without_failure_modes(reader: _Reader, parts: Sequence[WorksheetPart]) -> list[Step]:
    """A table of references and ratings is no worksheet by itself, so it has not been read."""
    names = {part.sheet.name for part in parts}
    sheets = [sheet for sheet in reader.book.sheets if sheet.rows and sheet.name not in names]
    return [
        Step(reader.read_blocks(sheet, reader.find_blocks(sheet, is_expected=True)))
        for sheet in sheets
        if _may_be_step(reader, sheet)
    ]


def _best_pair(steps: Sequence[Step]) -> Pair | None:
    """The main sheet is the one that loses no row by it, or else the one that says most in words."""

    def merit(pair: Pair) -> tuple[int, int, int]:
        unmatched = len(pair.other.rows) - len(set(pair.matches.values()))
        return -unmatched, len(pair.matches), len(pair.main.columns.keys() & set(TEXTS))

    pairs = [pair_up(main, other) for main, other in permutations(steps, 2) if complete_each_other(main, other)]
    return max(filter(None, pairs), key=merit, default=None)


def _ask_about_unjoined(steps: Sequence[Step], whole: Worksheet) -> None:
    text = _(
        "The sheets %(names)s look like steps of one analysis, but no column shows which of their rows go together. "
        "Give each row a reference, the same on each sheet, or choose what to read."
    )
    read = [step.name for step in steps]
    for step, other in combinations(steps, 2):
        if complete_each_other(step, other) and may_have_same_rows(step, other):
            whole.questions.append(which_to_read([step.name, other.name], read, text, Confidence.UNKNOWN))
            return


def _meaning_when_joined(column: Column, pair: Pair) -> str:
    is_rated_again = pair.other.is_optimisation and pair.other.columns.keys().isdisjoint(AFTER_RATINGS)
    if is_rated_again and column.meaning in STANDARD_CRITERIA and column.meaning in pair.main.columns:
        return column.meaning + AFTER
    return column.meaning


def _added_columns(pair: Pair) -> dict[int, Column]:
    """The columns of the other step that say something new, by the index that each gets on the main sheet."""
    own_columns = pair.main.part.tables[0].columns
    own_headings = {column.heading.text for column in own_columns if column.filled}
    empty_indices = {column.meaning: column.index for column in own_columns if not column.filled}
    next_index = max(pair.main.part.sheet.columns) + 1

    added = {}
    for column in pair.other.part.tables[0].columns:
        meaning = _meaning_when_joined(column, pair)
        is_further = meaning in _ADDED_UP and column.heading.text not in own_headings
        is_unwanted = meaning == "ignore" or (meaning == "rpn" and pair.other.is_optimisation)
        if not column.filled or is_unwanted or (meaning in pair.main.columns and not is_further):
            continue
        if meaning in empty_indices and meaning not in _ADDED_UP:
            added[empty_indices.pop(meaning)] = column
        else:
            added[next_index] = column
            next_index += 1
    return added


def _joined(reader: _Reader, pair: Pair) -> WorksheetPart:
    main = pair.main.part
    added = _added_columns(pair)
    rows = dict(main.sheet.rows)
    for number, other_number in pair.matches.items():
        other_row = pair.other.rows[other_number]
        cells = {index: other_row[column.index] for index, column in added.items() if column.index in other_row}
        rows[number] = rows[number] | cells
    sheet = replace(main.sheet, rows=rows, columns=main.sheet.columns | added.keys(), widths={})

    headings = {index: column.heading for index, column in added.items()}
    blocks = [replace(block, headings=block.headings | headings) for block in main.tables[0].blocks]
    table = reader.recognise_table(sheet, blocks, _settled_meanings(pair, added))
    joined = reader.read_tables(sheet, [table])
    joined.outside.take_messages(main.outside)
    joined.outside.take_messages(pair.other.part.outside)
    _note_join(joined.outside, pair)
    _warn_of_differences(joined.outside, pair)
    return joined


def _settled_meanings(pair: Pair, added: Mapping[int, Column]) -> dict[int, str]:
    """Those that the joined table could not show by itself."""
    meanings = {column.index: column.meaning for column in pair.main.part.tables[0].columns if column.chosen}
    for index, column in added.items():
        meaning = _meaning_when_joined(column, pair)
        if column.chosen or meaning in AFTER_RATINGS:
            meanings[index] = meaning
    return meanings


def _note_join(notes: Reading, pair: Pair) -> None:
    main, other = pair.main, pair.other
    words = {"main": main.name, "other": other.name}
    key = quoted(str(main.columns[meaning].heading) for meaning in pair.key)
    text = _("“%(other)s” is a step of the same analysis as “%(main)s”. Their rows were joined by %(key)s.")
    notes.warnings.append(Note(text % {**words, "key": key}))

    joined_numbers = set(pair.matches.values())
    for number in (number for block in other.part.tables[0].blocks for number in block.rows):
        if number in joined_numbers:
            notes.skipped.append(Note(_("It was joined to its row on “%(main)s”.") % words, other.name, number))
            continue
        note = Note(_("No row on “%(main)s” goes with it, so it was left out.") % words, other.name, number)
        notes.skipped.append(note)
        if number in other.rows:
            notes.warnings.append(note)

    text = _("It was joined to row %(row)s of “%(other)s”, which is worded differently.")
    for number in pair.reworded:
        notes.warnings.append(Note(text % {**words, "row": pair.matches[number]}, main.name, number))

    # Not every failure mode needs an action.
    if not other.is_optimisation:
        for number in sorted(main.rows.keys() - pair.matches.keys()):
            notes.warnings.append(Note(_("No row on “%(other)s” goes with it.") % words, main.name, number))


def _warn_of_differences(notes: Reading, pair: Pair) -> None:
    text = _("“%(name)s” is %(value)s here, but %(other_value)s on “%(other)s”. %(value)s was used.")
    for key in STANDARD_CRITERIA:
        column, other_column = pair.main.columns.get(key), pair.other.columns.get(key)
        if not column or not other_column or _meaning_when_joined(other_column, pair) != key:
            continue
        for number, other_number in pair.matches.items():
            value = text_of(pair.main.rows[number].get(column.index))
            other_value = text_of(pair.other.rows[other_number].get(other_column.index))
            if value and other_value and value != other_value:
                words = {"name": column.heading, "value": value, "other_value": other_value, "other": pair.other.name}
                notes.warnings.append(Note(text % words, pair.main.name, number))
