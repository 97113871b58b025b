"""What reading a worksheet gives. The readers fill these in as they go."""

from dataclasses import dataclass, field
from datetime import date
from decimal import Decimal

from fmeca.domain.imports.recognition.title_blocks import TitleBlock
from fmeca.methods.catalogue import METHODS, Method
from fmeca.methods.maths.scores import STANDARD_CRITERIA
from fmeca.tabular.reading import Reading


@dataclass
class FileRow:
    """One failure mode, as the file has it."""

    sheet: str
    number: int
    ref: str
    subset: str
    element: str
    #: The row names its element itself, and does not just take it from the row above.
    names_element: bool
    #: By field of FailureMode. "failure_mode" is never empty.
    texts: dict[str, str]
    #: By criterion key.
    ratings: dict[str, Decimal] = field(default_factory=dict)
    #: Those of MIL-STD-1629A, by field of FailureMode.
    figures: dict[str, float] = field(default_factory=dict)
    #: The ratings that are expected after the recommended action.
    after: dict[str, Decimal] = field(default_factory=dict)
    owner: str = ""
    due: date | None = None
    action_taken: str = ""
    #: That of its sheet.
    title_block: TitleBlock | None = None

    def append_text(self, name: str, text: str) -> None:
        self.texts[name] = f"{self.texts.get(name, '')}\n{text}".strip()


@dataclass
class Worksheet(Reading):
    rows: list[FileRow] = field(default_factory=list)
    #: The keys of the criteria that it has columns for.
    criteria: set[str] = field(default_factory=set)
    #: From its titles.
    system_name: str = ""
    #: The top of the scale that the ratings suggest, where that is not the one they were read on.
    proposed_scale: int | None = None

    @property
    def has_ratings(self) -> bool:
        return any(row.ratings for row in self.rows)

    @property
    def methods(self) -> list[str]:
        """Those that it has the columns for. A method with criteria of its own also needs a rating in one of them."""
        with_columns = [key for key, method in METHODS.items() if self.criteria >= set(method.criteria)]
        if "severity_class" in self.criteria and Method.MIL not in with_columns:
            with_columns.append(Method.MIL)

        rated_criteria = {key for row in self.rows for key in row.ratings}
        methods = []
        for key in with_columns:
            criteria = METHODS[key].criteria
            if criteria == STANDARD_CRITERIA or rated_criteria.intersection(criteria):
                methods.append(key)
        return methods
