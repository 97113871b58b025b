"""The failures that are said to have been found by a test, whatever their dates show."""

import re
from collections import defaultdict
from collections.abc import Collection

from reliability.models import Event, RcmAnalysis

_CHUNK_SIZE = 5000
_FEW_WORDS = r"(?:[ '’-]+\w+){0,3}?[ '’-]+"
_FOUND = r"(?<!no fault )(?<!nothing )(?:found|discovered|detected|revealed)"
_FOUND_IN_FRENCH = r"(?<!rien )(?:(?:trouv|constat|d[ée]tect|d[ée]cel)[ée]e?s?|d[ée]couverte?s?)"
_TEST = r"(?:tests?|testing|inspections?|(?<!\d )pp?m|preventive|preventative)"
_TEST_IN_FRENCH = r"(?:essais?|tests?|inspections?|contr[ôo]les?|visites?|pr[ée]venti(?:f|ve)|mp)"
_PHRASES = (
    rf"{_FOUND}{_FEW_WORDS}(?:on|at|during|by){_FEW_WORDS}{_TEST}",
    rf"{_FOUND_IN_FRENCH}{_FEW_WORDS}(?:lors|pendant|durant|en|au|[àa]){_FEW_WORDS}{_TEST_IN_FRENCH}",
    r"failed (?:\w+[ -]){0,2}test",
    r"test failed",
    r"[ée]chec (?:au |du |[àa] l['’]|de l['’])(?:test|essai)",
)
_FOUND_AT_A_TEST = re.compile(rf"\b(?:{'|'.join(_PHRASES)})\b", re.IGNORECASE)


def says_found_at_a_test(description: str) -> bool:
    return bool(_FOUND_AT_A_TEST.search(description))


def rows_found_at_tests(element_ids: Collection[int]) -> frozenset[int]:
    """The ids of the failures whose descriptions say so."""
    failures = Event.objects.filter(element__in=element_ids, planned=False, archived_at=None).exclude(description="")
    rows = failures.order_by().values_list("id", "description").iterator(_CHUNK_SIZE)
    return frozenset(row for row, description in rows if says_found_at_a_test(description))


def hidden_modes(element_ids: Collection[int]) -> dict[int, set[int]]:
    """By element, the ids of the failure modes that an RCM analysis calls hidden."""
    analyses = RcmAnalysis.objects.filter(
        failure_mode__element__in=element_ids, failure_mode__archived_at=None, evident=False
    )
    hidden = defaultdict(set)
    for element_id, mode_id in analyses.values_list("failure_mode__element", "failure_mode"):
        hidden[element_id].add(mode_id)
    return dict(hidden)
