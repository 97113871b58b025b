"""How an app adds to the product. It describes its additions in one `Plugin`, and registers that when it starts.

This app registers its own in the same way, first, so nothing here names another app. See `reliability/plugin.py`.
"""

from abc import ABC, abstractmethod
from collections.abc import Callable, Mapping, Sequence
from dataclasses import dataclass, field
from typing import TYPE_CHECKING, Any, Generic, Protocol, TypeVar

from django.core.exceptions import ImproperlyConfigured
from django.db.models import Model, Q, QuerySet
from django_stubs_ext import StrOrPromise

from fmeca.models import Element, FailureMode, Import, System
from fmeca.tabular.cells import Progress
from fmeca.tabular.options import Choices
from fmeca.tabular.preview import Preview
from fmeca.tabular.reading import Reading
from fmeca.tabular.xlsx_output import Book

if TYPE_CHECKING:
    from fmeca.domain.changes import Change, Differences


@dataclass(frozen=True)
class Tab:
    """A tab of every system. A page marks it as the current one by passing its key as `tab`."""

    key: str
    title: StrOrPromise
    #: It takes the system's id.
    route: str


@dataclass(frozen=True)
class Link:
    title: StrOrPromise
    #: It takes a failure mode's id.
    route: str


@dataclass(frozen=True)
class NoteColumn:
    """A column of the worksheet. It is hidden while all its cells are empty."""

    key: str
    title: StrOrPromise


@dataclass(frozen=True)
class ModeNotes:
    """A fragment of HTML about failure modes, which the worksheet, a row's details and a meeting load.

    The route takes the system's id, and a `mode` parameter for each failure mode. Each part of its answer names,
    in `data-into`, the element that it fills: `notes-ID`, `log-line-ID`, or `KEY-cell-ID` for a column.
    """

    route: str
    columns: Sequence[NoteColumn] = ()


@dataclass(frozen=True)
class Shortfall:
    """One thing that a critical failure mode lacks before it is covered."""

    #: A whole sentence.
    text: str
    #: The wording and the address of a link to the page where a facilitator mends it.
    remedy: str
    url: str


@dataclass(frozen=True)
class Ruling:
    """What a `CriticalRule` says about the cover of one of its failure modes."""

    shortfalls: Sequence[Shortfall] = ()
    #: A sentence that names what covers it. Empty while there is a shortfall.
    covered_by: str = ""
    #: A sentence for each weakness of what covers it. It is covered all the same.
    cautions: Sequence[str] = ()


@dataclass(frozen=True)
class CriticalRule:
    """Makes some failure modes critical whatever their score, even unrated, and alone decides what covers them.

    Neither an action nor an accepted risk covers them, unless the rule says so.
    """

    #: The verdict on each of them, and the reason for it.
    label: StrOrPromise
    reason: StrOrPromise
    #: The sentence that follows the system's own rule of what is critical.
    statement: StrOrPromise
    #: Shown to whoever accepts the risk of one, and beside the acceptance.
    acceptance_warning: StrOrPromise
    #: On the overview, before the number of those that fall short.
    uncovered_label: StrOrPromise
    #: On the form that copies failure modes: what becomes of those that are its own.
    copy_note: StrOrPromise
    #: The ids of its active failure modes in a system, as a flat `values_list` that can serve as a subquery.
    mode_ids: Callable[[System], QuerySet[Any, int]]
    #: By id, for those of the given failure modes that are its own. It takes a fixed number of queries.
    shortfalls: Callable[[QuerySet[FailureMode]], Mapping[int, Sequence[Shortfall]]]
    #: The same in full, which is slower: for the failure modes that are shown.
    rulings: Callable[[QuerySet[FailureMode]], Mapping[int, Ruling]]


@dataclass(frozen=True)
class Fact:
    """One thing in a study, such as a task, as a comparison of two revisions sees it."""

    ref: str
    title: str
    #: The values that are compared, by the label that the reader sees.
    values: Mapping[str, object]


#: The kind of thing, such as "task", and its id. It pairs a fact with the same one in another revision.
FactKey = tuple[str, int]
Facts = dict[FactKey, Fact]
#: Takes a model and an id from another installation, and gives the id in this one.
NewId = Callable[[type[Model], int], int]


@dataclass(frozen=True)
class ReportSection:
    """A part of the report, which is also stored under its key in every frozen revision.

    Only `data` deals in objects. The template, `facts` and `renumber` get the JSON that it was turned into, and must
    go on reading whatever an earlier release stored.
    """

    key: str
    #: It gets the JSON as `data`.
    template: str
    #: It may give plain JSON values and dataclasses, nested at will. A dataclass is stored as its `to_json()` if it
    #: has one, and otherwise field by field. A long list should be an iterator. An empty section is not shown.
    data: Callable[[System], object]
    #: What a comparison of revisions looks at.
    facts: Callable[[Any], Facts] | None = None
    #: Whether the data holds translated text. If so, a revision stores it in each language.
    is_translated: Callable[[System], bool] = lambda system: True
    #: Replaces the ids in the JSON, in place, when a system is imported from another installation.
    renumber: Callable[[Any, NewId], None] | None = None


@dataclass
class IdMap:
    """What the ids and rulebase names in an imported system's file have become in this installation."""

    #: Model → id in the file → id here.
    ids: dict[type[Model], dict[int, int]] = field(default_factory=dict)
    #: Name in the file → name here.
    rulebase_names: dict[str, str] = field(default_factory=dict)

    def new_id(self, model: type[Model], old_id: int) -> int:
        """For an id inside stored JSON. If its row has been deleted, it turns negative, so that it matches no row."""
        return self.ids[model].get(old_id, -abs(old_id))


@dataclass(frozen=True)
class SystemTable:
    """A table whose rows go into the file of one whole system."""

    model: type[Model]
    #: The lookup that leads from its rows to their system.
    system_lookup: str = "system"
    #: Only the rows that meet it are exported.
    condition: Q = field(default_factory=Q)
    #: Columns that must not leave the installation, each with the value that is exported in its place.
    redacted: Mapping[str, object] = field(default_factory=dict)
    #: Changes an imported row in place, after its foreign keys have been mapped and before it is inserted.
    adapt_row: Callable[[dict[str, Any], IdMap], None] | None = None
    #: False for a long table that nothing points at, so that an import need not remember its ids.
    is_referred_to: bool = True

    def rows_of(self, system: System) -> QuerySet[Model]:
        return self.model._base_manager.filter(self.condition, **{self.system_lookup: system.pk})


ReadingT = TypeVar("ReadingT", bound=Reading)
PlanT = TypeVar("PlanT")


class UndoRecord(Protocol):
    def to_json(self) -> Mapping[str, object]:
        """What `Import.undo` stores. The importer must go on reading whatever an earlier release stored."""


class Importer(ABC, Generic[ReadingT, PlanT]):
    """Imports one kind of file, in steps: read, plan, preview, write, and perhaps undo.

    `options` is what `Import.options` stores: the choices made in the preview's form or sent to the API.
    """

    #: What `Import.kind` holds.
    kind: str
    #: Its own part of the preview's form.
    options_template: str
    #: The options that the preview's form may set, and that a profile remembers.
    choices: Choices
    #: The key of the tab that its pages belong to.
    tab: str
    #: The page that shows what was imported. It takes the system's id.
    result_route: str

    @abstractmethod
    def meanings(self, system: System) -> dict[str, str]:
        """What a column can be said to mean, and the label of each meaning."""

    @abstractmethod
    def read(self, system: System, content: bytes, options: Mapping[str, Any], progress: Progress) -> ReadingT:
        """Reads the file. This is the slow step, and runs without the system's lock."""

    @abstractmethod
    def plan(self, system: System, reading: ReadingT, options: Mapping[str, Any]) -> PlanT:
        """Compares the file with the system. It writes nothing, but may add warnings and errors to the reading."""

    @abstractmethod
    def preview(self, reading: ReadingT, plan: PlanT) -> Preview: ...

    @abstractmethod
    def write(self, change: "Change", plan: PlanT) -> UndoRecord: ...

    @abstractmethod
    def undo(self, change: "Change", job: Import) -> None:
        """Raises Conflict if what was imported has been worked on since."""


@dataclass(frozen=True)
class Plugin:
    """All that one app adds. Each list follows those of the apps that were registered before it."""

    name: str
    tabs: Sequence[Tab] = ()
    #: The pages have room for one app's notes.
    mode_notes: ModeNotes | None = None
    #: A failure mode's cover has one judge, so only one app may have a rule.
    critical_rule: CriticalRule | None = None
    #: Buttons beside each critical item.
    critical_item_links: Sequence[Link] = ()
    report_sections: Sequence[ReportSection] = ()
    #: Each adds its sheets to the exported workbook.
    sheet_writers: Sequence[Callable[[Book, System], None]] = ()
    #: The wording of each history code, such as "task.created".
    history_actions: Mapping[str, StrOrPromise] = field(default_factory=dict)
    #: The wording of a changed value that is not a field of the action's model.
    history_labels: Mapping[str, StrOrPromise] = field(default_factory=dict)
    #: A test fails if a model that belongs to a system is missing here.
    system_tables: Sequence[SystemTable] = ()
    #: Each runs within the change that records the import of a whole system.
    after_system_import: Sequence[Callable[["Change"], None]] = ()
    #: Each runs within the change that edits an element, and may refuse it by raising.
    after_element_change: Sequence[Callable[["Change", Element, "Differences"], None]] = ()
    #: Each runs within the change that copies failure modes, and gets the copies by their originals' ids.
    after_modes_copied: Sequence[Callable[["Change", Mapping[int, FailureMode]], None]] = ()
    importers: Sequence[Importer[Any, Any]] = ()
    #: Each loads its examples unless they are there already.
    example_loaders: Sequence[Callable[[], None]] = ()


_plugins: dict[str, Plugin] = {}


def register(plugin: Plugin) -> None:
    """Call it from `AppConfig.ready`."""
    others = [other for other in _plugins.values() if other.name != plugin.name]
    if plugin.mode_notes and any(other.mode_notes for other in others):
        raise ImproperlyConfigured(f"{plugin.name} offers notes on failure modes, and so does another app.")
    if plugin.critical_rule and any(other.critical_rule for other in others):
        raise ImproperlyConfigured(f"{plugin.name} has a rule for critical items, and so does another app.")
    _plugins[plugin.name] = plugin


def tabs() -> list[Tab]:
    return [tab for plugin in _plugins.values() for tab in plugin.tabs]


def mode_notes() -> ModeNotes | None:
    return next((plugin.mode_notes for plugin in _plugins.values() if plugin.mode_notes), None)


def critical_rule() -> CriticalRule | None:
    return next((plugin.critical_rule for plugin in _plugins.values() if plugin.critical_rule), None)


def critical_item_links() -> list[Link]:
    return [link for plugin in _plugins.values() for link in plugin.critical_item_links]


def report_sections() -> list[ReportSection]:
    return [section for plugin in _plugins.values() for section in plugin.report_sections]


def sheet_writers() -> list[Callable[[Book, System], None]]:
    return [write for plugin in _plugins.values() for write in plugin.sheet_writers]


def history_action(code: str) -> StrOrPromise:
    for plugin in _plugins.values():
        if code in plugin.history_actions:
            return plugin.history_actions[code]
    raise ValueError(f"The history action {code!r} has no wording.")


def history_label(name: str) -> StrOrPromise | None:
    for plugin in _plugins.values():
        if name in plugin.history_labels:
            return plugin.history_labels[name]
    return None


def system_tables() -> list[SystemTable]:
    return [table for plugin in _plugins.values() for table in plugin.system_tables]


def after_system_import() -> list[Callable[["Change"], None]]:
    return [step for plugin in _plugins.values() for step in plugin.after_system_import]


def after_element_change() -> list[Callable[["Change", Element, "Differences"], None]]:
    return [step for plugin in _plugins.values() for step in plugin.after_element_change]


def after_modes_copied() -> list[Callable[["Change", Mapping[int, FailureMode]], None]]:
    return [step for plugin in _plugins.values() for step in plugin.after_modes_copied]


def importer_for(kind: str) -> Importer[Any, Any]:
    importers = {importer.kind: importer for plugin in _plugins.values() for importer in plugin.importers}
    return importers[kind]


def example_loaders() -> list[Callable[[], None]]:
    return [load for plugin in _plugins.values() for load in plugin.example_loaders]
