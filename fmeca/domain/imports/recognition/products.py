"""What arithmetic shows: a column that is the product of three others is the RPN, and they are the ratings."""

import math
from collections.abc import Iterator, Mapping, Sequence
from dataclasses import dataclass
from itertools import islice, product

from fmeca.domain.imports.recognition.columns import Column
from fmeca.methods.maths.scores import STANDARD_CRITERIA

#: A typed product may have been rounded to a whole number, and some rows may simply be wrong.
_TOLERANCE = 0.51
_AGREEING_SHARE = 0.7
#: It bounds the search in a table with very many columns of numbers.
_MOST_TRIES = 500

_Numbers = Sequence[float | None]


def _agreeing_share(factors: Sequence[_Numbers], typed_products: _Numbers) -> float:
    """Of the rows that have all the numbers. Rows that are all alike prove nothing."""
    complete_rows = []
    for row in zip(typed_products, *factors, strict=True):
        numbers = tuple(number for number in row if number)
        if len(numbers) == len(row):
            complete_rows.append(numbers)
    if len(set(complete_rows)) < 2:
        return 0
    agreeing = sum(abs(math.prod(ratings) - typed) <= _TOLERANCE for typed, *ratings in complete_rows)
    return agreeing / len(complete_rows)


def multiplies_to(factors: Sequence[_Numbers], typed_products: _Numbers) -> bool:
    """Whether one column is the product of others, in most of the rows that have them all."""
    return _agreeing_share(factors, typed_products) >= _AGREEING_SHARE


@dataclass(frozen=True)
class Product:
    #: Severity, occurrence and detection.
    factors: Sequence[Column]
    rpn: Column

    @property
    def agreeing_share(self) -> float:
        return _agreeing_share([column.numbers for column in self.factors], self.rpn.numbers)


def find_product(
    ratings: Mapping[str, Sequence[Column]], rpns: Sequence[Column], spares: Sequence[Column]
) -> Product | None:
    """`ratings` has the columns that are named as each criterion. One criterion may be found among the `spares`."""
    factors = [ratings[key] for key in STANDARD_CRITERIA]
    if sum(not columns for columns in factors) > 1:
        return None
    varied_spares = [column for column in spares if len(set(column.nonzero_numbers)) > 1]
    factors = [columns or varied_spares for columns in factors]

    for possible_rpns in (rpns, spares):
        tries = islice(_combinations(factors, possible_rpns), _MOST_TRIES)
        best = max(tries, key=lambda candidate: candidate.agreeing_share, default=None)
        if best and best.agreeing_share >= _AGREEING_SHARE:
            return best
    return None


def _combinations(factors: Sequence[Sequence[Column]], rpns: Sequence[Column]) -> Iterator[Product]:
    for rpn, *ratings in product(rpns, *factors):
        if len({rpn, *ratings}) > len(ratings):
            yield Product(ratings, rpn)
