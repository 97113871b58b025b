"""Whether an element's units fail alike."""

from collections.abc import Mapping

import scipy

#: It is strict, since uneven lives also spread the counts, and a false alarm withholds the advice.
_SIGNIFICANCE = 0.005


def worst_unit(failures: Mapping[str, int]) -> str | None:
    """The unit that has too many of the failures for chance, if one has.

    Among q like units with n failures, one has k or more with a chance of at most q·P(Binomial(n, 1/q) ≥ k).
    """
    total = sum(failures.values())
    if len(failures) < 2 or not total:
        return None
    unit = max(failures, key=lambda name: failures[name])
    chance = len(failures) * scipy.special.bdtrc(failures[unit] - 1, total, 1 / len(failures))
    return unit if chance < _SIGNIFICANCE else None
