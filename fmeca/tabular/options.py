"""What someone has said about a file, whatever its kind. The rest is worked out from the file."""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass, field, fields
from typing import Any, Self

DATE_ORDERS = ("dmy", "mdy", "ymd")
DECIMAL_MARKS = ("point", "comma")
#: What to do with a row whose id is that of a stored row, but which seems to be about something else.
MATCH_ANSWERS = ("update", "add", "skip")
#: In `matches`, it stands for every id that is not named.
EVERY_MATCH = "*"
YES_OR_NO = (True, False)


@dataclass(frozen=True)
class Choices:
    """The options that are chosen from a list, and that hold for the next export as for this one."""

    #: An option's name → its values.
    single: Mapping[str, Sequence[object]] = field(default_factory=dict)
    #: The same for the options that give a value to each of several subjects.
    by_subject: Mapping[str, Sequence[str]] = field(default_factory=dict)


FILE_CHOICES = {
    "date_order": DATE_ORDERS,
    "decimal": DECIMAL_MARKS,
    "keep_hidden": YES_OR_NO,
    "keep_struck": YES_OR_NO,
}


@dataclass(frozen=True, kw_only=True)
class FileOptions:
    """Each field has the name that `Import.options`, the API and an `Answer` know it by."""

    #: The names of the sheets to read. If there are none, those that hold the data are found.
    sheets: Sequence[str] = ()
    #: A column's heading or letter → its meaning. The file must have the column.
    columns: Mapping[str, str] = field(default_factory=dict)
    #: The same by a column's key, from a profile. The file need not have the column.
    remembered_columns: Mapping[str, str] = field(default_factory=dict)
    #: From a profile: a sheet's name → whether it is read. It holds only for a file with just those sheets.
    remembered_sheets: Mapping[str, bool] = field(default_factory=dict)
    #: One of `DATE_ORDERS`.
    date_order: str | None = None
    #: One of `DECIMAL_MARKS`, for the columns whose numbers do not show it.
    decimal: str | None = None
    #: Whether to read hidden rows. If it is not said, a few are left out, and many are a question.
    keep_hidden: bool | None = None
    #: Whether to read struck-through rows and words.
    keep_struck: bool = False
    #: A row's id → one of `MATCH_ANSWERS`.
    matches: Mapping[str, str] = field(default_factory=dict)

    @classmethod
    def from_json(cls, stored: Mapping[str, Any], **values: Any) -> Self:
        """Reads them from an import's stored options. `values` has the fields that are not stored."""
        names = {item.name for item in fields(cls)}
        return cls(**{name: value for name, value in stored.items() if name in names}, **values)
