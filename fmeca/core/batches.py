from collections.abc import Iterable, Iterator
from itertools import islice
from typing import TypeVar

T = TypeVar("T")


def batches(items: Iterable[T], size: int = 2000) -> Iterator[list[T]]:
    """Lists that are short enough for one SQL statement and for bounded memory."""
    iterator = iter(items)
    while batch := list(islice(iterator, size)):
        yield batch
