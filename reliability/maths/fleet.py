"""Whether an element's units fail alike."""

from collections.abc import Mapping

import scipy

#: It is strict, since uneven lives also spread the counts, and a false alarm withholds the advice.
_SIGNIFICANCE = 0.005
#: A unit that failed early and stayed down has hardly run, so a failure or two would be enough to blame it.
_MIN_FAILURES = 3


def worst_unit(failures: Mapping[str, int], hours: Mapping[str, float]) -> str | None:
    """The unit that has too many of the failures for chance, if one has. `hours` is how long each unit ran.

    Of n failures, a unit with a share s of the hours has k or more with a chance of P(Binomial(n, s) ≥ k). The least
    of these chances is multiplied by the number of units.
    """
    total = sum(failures.values())
    total_hours = sum(hours.values())
    if len(hours) < 2 or not total_hours:
        return None
    chances = {
        unit: scipy.special.bdtrc(count - 1, total, hours.get(unit, 0) / total_hours)
        for unit, count in failures.items()
        if count >= _MIN_FAILURES
    }
    if not chances:
        return None
    unit = min(chances, key=lambda name: (chances[name], -failures[name]))
    return unit if len(hours) * chances[unit] < _SIGNIFICANCE else None
