"""Says what was taken for granted about a log's columns, so that a wrong guess is seen."""

from collections.abc import Sequence

from django.utils.translation import gettext as _

from fmeca.tabular.cells import number_of
from reliability.domain.imports.columns import Column
from reliability.domain.imports.log_file import LogRow
from reliability.domain.positions import may_name_several_positions


def _unused_columns(columns: list[Column]) -> str | None:
    unused = [column for column in columns if column.meaning == "ignore" and column.filled]
    names = [f"“{column.heading}”" for column in unused if str(column.heading)]
    if not names:
        return None
    return _("These columns were not used: %(names)s.") % {"names": ", ".join(names)}


def _downtimes_added(columns: list[Column]) -> str | None:
    names = [f"“{column.heading}”" for column in columns if column.meaning == "duration"]
    if len(names) < 2:
        return None
    return _("These columns were added up as the downtime: %(names)s.") % {"names": ", ".join(names)}


def _count_ignored(count: Column | None) -> str | None:
    if count is None or all(number_of(value) == 1 for value in count.filled):
        return None
    return _("Each dated row counts as one failure, whatever “%(name)s” says.") % {"name": count.heading}


def _numeric_status(status: Column | None) -> str | None:
    if status is None or not any(number_of(value) in (0, 1) for value in status.filled):
        return None
    text = _("In “%(name)s”, %(failed)s was read as a failure and %(other)s as a suspension.")
    if status.heading_has("censoring"):
        return text % {"name": status.heading, "failed": 0, "other": 1}
    return text % {"name": status.heading, "failed": 1, "other": 0}


def _doubtful_position(rows: Sequence[LogRow]) -> str | None:
    names = sorted(filter(may_name_several_positions, {row.unit for row in rows}))
    if not names:
        return None
    text = _("A position such as “%(name)s” was read as one unit. If it means several, give each a row of its own.")
    return text % {"name": names[0]}


def assumptions(columns: list[Column], rows: Sequence[LogRow], kind: str) -> list[str]:
    by_meaning = {column.meaning: column for column in columns}
    sentences = [_unused_columns(columns), _downtimes_added(columns)]
    if kind == "events":
        sentences.append(_count_ignored(by_meaning.get("count")))
        sentences.append(_doubtful_position(rows))
    if kind == "lifetimes":
        sentences.append(_numeric_status(by_meaning.get("status")))
    return [sentence for sentence in sentences if sentence]
