"""Choosing which of a file's sheets make up the log."""

import math
from collections import defaultdict
from collections.abc import Sequence

from django.utils.translation import gettext as _

from fmeca.core import limits
from fmeca.tabular import sheet_names
from fmeca.tabular.questions import Confidence
from fmeca.tabular.reading import Note
from fmeca.tabular.sheet_choice import SheetChoice, have_same_layout, quoted
from fmeca.tabular.sheet_copies import Content, leave_out_copies
from fmeca.tabular.sheet_reading import SheetReading
from reliability.domain.imports.columns import Column
from reliability.domain.imports.log_file import LogFile, matching_key
from reliability.domain.imports.tables import LogTable

LogPart = SheetReading[Column, LogFile]
_Choice = SheetChoice[Column, LogFile]

_LENGTHS = ("duration", "end", "end_time", "repair")
#: A list of machines has none of these.
_ABOUT_FAILURES = (*_LENGTHS, "failure_mode", "waiting")
#: This product's workbook has these among its sheets, in English or French. It gives its totals, unless asked.
_EXPORTED_SHEETS = ({"Ranking", "Scales"}, {"Classement", "Barèmes"})
#: The sums on a sheet may have been rounded.
_SUM_TOLERANCE = 0.01
_DECIMALS_COMPARED = 2


def choose_logs(parts: Sequence[LogPart], whole: LogFile, *, prefer_lifetimes: bool) -> None:
    """Reads the sheet that says most about failures, and all that have its layout."""
    is_own_export = any(names <= {sheet.name for sheet in whole.sheets} for names in _EXPORTED_SHEETS)
    choice = SheetChoice(parts, whole)
    if is_own_export:
        choice.leave_out_each(lambda part: part is not parts[0], _("It was not asked for."))
    choice.leave_out_each(_is_empty, _("It has no row that can be read."))
    choice.leave_out_each(lambda part: part.sheet.hidden, _("It is hidden."))
    choice.leave_out_each(_is_register, _("It looks like a list of equipment, and not of failures."))
    choice.leave_out_each(_may_be_no_log, _("Its columns are more like those of a register or of readings."))
    choice.leave_out_each(_is_named_as_aside, _("It looks like an example or a summary."))
    choice.leave_out_each(_is_named_as_schedule, _("Its name says that it lists planned work."))
    choice.leave_out_strays()

    if len(choice.remaining) > 1:
        # First, or an extract that is called "Failures" would be preferred to its source.
        leave_out_copies([_content(part) for part in choice.remaining if part.reading.rows], choice, allows_twins=False)
        _leave_out_lesser_logs(choice, prefer_lifetimes)
    if len(choice.remaining) > 1:
        _leave_out_sum_of_others(choice)
        _settle_rivals(choice)
    choice.finish(_may_be_missed)


def keep_one_kind(parts: Sequence[LogPart], whole: LogFile) -> None:
    """Of the sheets that were asked for, those that are of the same kind as the first."""
    choice = SheetChoice(parts, whole)
    choice.leave_out_each(lambda part: part.reading.kind != parts[0].reading.kind, _("It is another kind of log."))
    choice.finish(lambda part: True)


def name_elements_after_sheets(parts: Sequence[LogPart], whole: LogFile) -> None:
    """Some logs have a sheet for each machine, and no column for it. Their stops are not those of one machine."""
    if len(parts) < 2 or not all(sheet_names.names_a_machine(part.sheet.name) for part in parts):
        return
    unnamed = [part for part in parts if "element" not in part.meanings and part.reading.rows]
    for part in unnamed:
        for row in part.reading.rows:
            row.element = part.sheet.name[: limits.NAME]
    if unnamed:
        text = _("No column names the element on %(names)s, so the name of each sheet was taken for it.")
        whole.warnings.append(Note(text % {"names": quoted(part.sheet.name for part in unnamed)}))


def _may_be_missed(part: LogPart) -> bool:
    """A sheet with no header, whose rows cannot be read under another's, only looked like more of it."""
    return bool(part.reading.rows if part.continues else part.report.rows)


def _is_empty(part: LogPart) -> bool:
    return not part.reading.rows and not part.reading.is_blocked


def _may_be_no_log(part: LogPart) -> bool:
    return all(isinstance(table, LogTable) and table.may_be_no_log for table in part.tables)


def _is_named_as_aside(part: LogPart) -> bool:
    name = part.sheet.name
    if sheet_names.says(name, "guides") or sheet_names.says_only(name, "asides"):
        return True
    # "Total downtime" may well be a list of dated stops.
    is_list_of_stops = part.reading.kind == "events" and "element" in part.meanings
    return _is_named_as_summary(name) and not is_list_of_stops


def _is_named_as_summary(name: str) -> bool:
    return sheet_names.says(name, "summaries") or sheet_names.says(name, "totals")


def _is_named_as_schedule(part: LogPart) -> bool:
    """With a number, "PM" is a paper machine."""
    name = part.sheet.name
    return name.casefold() == "pm" or (sheet_names.says(name, "schedules") and not sheet_names.says(name, "unplanned"))


def _is_register(part: LogPart) -> bool:
    """Its date is that of a purchase or the like. Or it names each machine once, and its name says what it is."""
    if not part.meanings.isdisjoint(_ABOUT_FAILURES):
        return False
    table = part.tables[0]
    if any(sheet_names.says(column.heading.text, "acquisition") for column in table.columns_meaning("start")):
        return True
    name = part.sheet.name
    has_each_once = all(column.is_unique for column in table.columns_meaning("element"))
    return has_each_once and sheet_names.says(name, "registers") and not sheet_names.says(name, "failures")


def _evidence(part: LogPart, prefer_lifetimes: bool) -> tuple[int, bool]:
    """The higher, the more the sheet says about failures."""
    kind = part.reading.kind
    has_lengths = not part.meanings.isdisjoint(_LENGTHS)
    has_elements = "element" in part.meanings
    is_named_so = sheet_names.says(part.sheet.name, "failures") and not _is_named_as_summary(part.sheet.name)
    if kind == "lifetimes":
        return (5 if prefer_lifetimes else 1), is_named_so
    if kind == "totals":
        return (3 if has_lengths else 1), is_named_so
    if has_lengths:
        return (5 if has_elements else 4), is_named_so
    if has_elements:
        return (4 if is_named_so else 2), is_named_so
    return 0, is_named_so


def _leave_out_lesser_logs(choice: _Choice, prefer_lifetimes: bool) -> None:
    evidence = {part: _evidence(part, prefer_lifetimes) for part in choice.remaining}
    best = max(evidence, key=evidence.__getitem__)
    strongest = [part for part in evidence if evidence[part] == evidence[best]]
    for part in evidence:
        if part.reading.kind != best.reading.kind:
            reason = _("It is another kind of log than “%(name)s”, and may be a summary of it.")
        elif not any(_belong_together(part, other) for other in strongest):
            reason = _("Its columns are not those of “%(name)s”, which looks more like a log of failures.")
        else:
            continue
        part.report.left_out = reason % {"name": best.sheet.name}


def _are_periods(parts: Sequence[LogPart]) -> bool:
    return all(sheet_names.names_a_period(part.sheet.name) for part in parts)


def _belong_together(part: LogPart, other: LogPart) -> bool:
    """A sheet of hours run by day has most of the headings of a log, but not that of its downtime."""
    if part is other:
        return True
    lengths, other_lengths = (each.meanings.intersection(_LENGTHS) for each in (part, other))
    is_split = _are_periods([part, other]) or sheet_names.are_numbered_alike(part.sheet.name, other.sheet.name)
    return (is_split or have_same_layout(part, other)) and bool(lengths) == bool(other_lengths)


def _content(part: LogPart) -> Content[Column, LogFile]:
    """From the rows as they are read, since a copy may write its dates and durations in another way."""
    rows = part.reading.rows
    kind = part.reading.kind
    subjects: dict[str, Sequence[object]] = {}
    figures: dict[str, Sequence[object]] = {}
    if "element" in part.meanings:
        subjects["element"] = [(matching_key(row.element), row.unit) for row in rows]
    hours = [round(row.hours, _DECIMALS_COMPARED) for row in rows]
    if kind != "events":
        subjects[kind] = list(zip(hours, (row.count for row in rows), strict=True))
    else:
        subjects["start"] = [row.start for row in rows]
        if not part.meanings.isdisjoint(_LENGTHS):
            figures["hours"] = hours
    return Content(part, subjects, figures, is_distinctive=subjects.keys() == {"element", "start"})


def _hours_by_element(parts: Sequence[LogPart]) -> dict[str, float]:
    hours: dict[str, float] = defaultdict(float)
    for part in parts:
        for row in part.reading.rows:
            hours[matching_key(row.element)] += row.hours or row.count
    return hours


def _leave_out_sum_of_others(choice: _Choice) -> None:
    """A year's totals have the same layout as those of its months."""
    parts = choice.remaining
    if len(parts) < 3 or parts[0].reading.kind != "totals":
        return
    largest = max(parts, key=lambda part: sum(_hours_by_element([part]).values()))
    own = _hours_by_element([largest])
    others = _hours_by_element([part for part in parts if part is not largest])
    if own and all(math.isclose(own[name], others[name], rel_tol=_SUM_TOLERANCE) for name in {*own, *others}):
        largest.report.left_out = _("It adds up the other sheets.")


def _settle_rivals(choice: _Choice) -> None:
    parts = choice.remaining
    is_one_list = _are_periods(parts) and len({part.reading.lifetime_unit for part in parts}) == 1
    if parts[0].reading.kind == "lifetimes" and not is_one_list:
        reason = _("Its times may be of another kind of part than those of “%(name)s”.") % {"name": parts[0].sheet.name}
        choice.leave_out_each(lambda part: part is not parts[0], reason)
    elif not all(_belong_together(parts[0], part) for part in parts):
        text = _("Each of the sheets %(names)s could be the log, but their columns differ. Which one is to be read?")
        choice.ask_which(parts, text, Confidence.UNKNOWN)
