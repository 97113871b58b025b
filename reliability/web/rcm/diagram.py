"""The layout of the RCM decision diagram, in the pixels of its SVG."""

from dataclasses import dataclass

from django.utils.translation import gettext as _

from reliability.maths.rcm import Category
from reliability.models import RcmAnalysis
from reliability.models.maintenance import CATEGORIES

_QUESTION_WIDTH = 260
_CATEGORY_WIDTH = 140
_HEIGHT = 36


@dataclass(frozen=True)
class Box:
    """A question, or a category at the end of a path."""

    label: str
    #: Its middle.
    x: int
    y: int
    #: The question above it, and the answer that leads from there to here.
    parent: "Box | None" = None
    reached_by: bool | None = None
    #: What the team answered, if it is a question.
    answer: bool | None = None
    is_category: bool = False

    @property
    def is_on_path(self) -> bool:
        if self.parent is None:
            return True
        return self.parent.is_on_path and self.parent.answer is self.reached_by

    @property
    def width(self) -> int:
        return _CATEGORY_WIDTH if self.is_category else _QUESTION_WIDTH

    @property
    def height(self) -> int:
        return _HEIGHT

    @property
    def left(self) -> int:
        return self.x - self.width // 2

    @property
    def top(self) -> int:
        return self.y - _HEIGHT // 2

    @property
    def lines(self) -> list[str]:
        """The label, broken after a comma."""
        return self.label.replace(", ", ",\n").splitlines()

    @property
    def text_y(self) -> int:
        """The baseline of the first line, such that the text is centred."""
        return self.y - 3 if len(self.lines) > 1 else self.y + 4

    @property
    def connector(self) -> "Connector | None":
        if self.parent is None:
            return None
        turn_y = self.parent.y + _HEIGHT
        return Connector(
            path=f"M{self.parent.x} {self.parent.y}V{turn_y}H{self.x}V{self.y}",
            label=_("Yes") if self.reached_by else _("No"),
            label_x=self.x + 7,
            label_y=turn_y + 17,
        )


@dataclass(frozen=True)
class Connector:
    """The line from a question to the box that one of its answers leads to."""

    path: str
    label: str
    label_x: int
    label_y: int


def _category_box(category: Category, x: int, parent: Box, reached_by: bool) -> Box:
    return Box(f"{category}. {CATEGORIES[category]}", x, 274, parent, reached_by, is_category=True)


def decision_diagram(analysis: RcmAnalysis) -> list[Box]:
    """The boxes on the analysis's path come last, so that their lines are drawn over the others."""
    evident = Box(_("Evident to the operators?"), 380, 28, answer=analysis.evident)
    safety_label = _("On its own, harms safety or the environment?")
    safety = Box(safety_label, 165, 108, evident, reached_by=True, answer=analysis.safety)
    hidden_label = _("With one more failure, harms safety or the environment?")
    hidden = Box(hidden_label, 590, 108, evident, reached_by=False, answer=analysis.safety)
    operational = Box(_("Harms operations?"), 295, 188, safety, reached_by=False, answer=analysis.operational)
    boxes = [
        evident,
        safety,
        hidden,
        operational,
        _category_box(Category.EVIDENT_SAFETY, 75, safety, reached_by=True),
        _category_box(Category.EVIDENT_OPERATIONAL, 222, operational, reached_by=True),
        _category_box(Category.EVIDENT_ECONOMIC, 369, operational, reached_by=False),
        _category_box(Category.HIDDEN_SAFETY, 516, hidden, reached_by=True),
        _category_box(Category.HIDDEN_NON_SAFETY, 663, hidden, reached_by=False),
    ]
    return sorted(boxes, key=lambda box: box.is_on_path)
