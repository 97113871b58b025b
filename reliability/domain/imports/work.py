"""What the words of a log say of its work: whether it was planned, and whether it left the part as new."""

from collections.abc import Iterable
from functools import lru_cache

from fmeca.tabular.cells import Value, text_of
from fmeca.tabular.vocabulary import simplify
from reliability.domain.imports.values import VOCABULARY

_TEXTS_REMEMBERED = 1024
#: The lists whose words may stand beside "replace", and not name anything that was replaced.
_NEUTRAL_LISTS = ("planned", "fillers", "beside_renewing", "sides")


def lists_trades(work_types: Iterable[Value]) -> bool:
    """Whether a column sorts failures into "Mechanical", "Electrical" and the like, and says nothing of planning."""
    names = {text_of(value) for value in work_types}
    if any(VOCABULARY.contains("planned", name) or VOCABULARY.contains("unplanned", name) for name in names):
        return False
    return any(VOCABULARY.is_one_of("trades", name) for name in names)


def _is_planned_repair(work_type: str) -> bool:
    """Such as "Scheduled repair", but not "Repair after scheduled inspection"."""
    if not VOCABULARY.contains("scheduling", work_type):
        return False
    rest = _without("scheduling", simplify(work_type))
    return not any(VOCABULARY.contains(word_list, rest) for word_list in ("planned", "servicing", "following"))


@lru_cache(_TEXTS_REMEMBERED)
def is_planned_type(work_type: str, among_trades: bool) -> bool:
    """A bare "Replacement" is not: taking a failure for planned work would make the part look better than it is."""
    if VOCABULARY.contains("unplanned", work_type) or VOCABULARY.contains("damage", work_type):
        return False
    if VOCABULARY.contains("repairing", work_type):
        return _is_planned_repair(work_type)
    if VOCABULARY.contains("planned", work_type):
        return True
    if among_trades or VOCABULARY.contains("faults", work_type):
        return False
    return VOCABULARY.contains("servicing", work_type)


def _without(word_list: str, text: str) -> str:
    """A simplified text without that list's words and phrases."""
    padded = f" {text} "
    present = [phrase for phrase in VOCABULARY.lists[word_list] if f" {phrase} " in padded]
    for phrase in sorted(present, key=lambda phrase: (-len(phrase), phrase)):
        while f" {phrase} " in padded:
            padded = padded.replace(f" {phrase} ", " ")
    return padded.strip()


def _names_only(text: str, element: str) -> bool:
    """Whether a simplified text names nothing, or only the element."""
    for word_list in _NEUTRAL_LISTS:
        text = _without(word_list, text)
    own_words = {word.removesuffix("s") for word in simplify(element).split()}
    return all(word.isdigit() or word.removesuffix("s") in own_words for word in text.split())


@lru_cache(_TEXTS_REMEMBERED)
def renewal_in(text: str, element: str) -> bool | None:
    """Whether planned work of this type or description leaves the element as new. None unless that is plain.

    "Replace belt" renews a belt. It does not say so of a conveyor, and nor does "Inspect and replace if worn".
    """
    words = simplify(text)
    beside_servicing = _without("servicing", words)
    remainder = _without("renewing", beside_servicing)
    services = beside_servicing != words
    renews = remainder != beside_servicing

    if renews and not services and _names_only(remainder, element):
        return True
    if services and not renews and _without("may_renew", remainder) == remainder:
        return False
    return None
