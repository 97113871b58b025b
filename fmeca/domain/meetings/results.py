"""A revealed round, as the screens, the minutes and the API show it."""

from collections.abc import Iterable, Mapping
from dataclasses import dataclass
from typing import Any, NamedTuple

from fmeca.methods.catalogue import METHODS, MethodInfo
from fmeca.models import Aggregation, Criterion, Round, Vote

#: A scale with more levels than this gets a bar only for its ends and for the values that were voted.
_MOST_BARS = 20
_COMMENTS_ON_PROJECTOR = 3


@dataclass(frozen=True)
class Bar:
    value: float
    count: int
    #: Percent of the tallest.
    height: int


def _bars(counts: Mapping[float, int], low: int, high: int) -> list[Bar]:
    values = set(counts)
    if high - low < _MOST_BARS:
        values.update(range(low, high + 1))
    else:
        values.update((low, high))

    tallest = max(counts.values(), default=1)
    bars = []
    for value in sorted(values):
        count = counts.get(value, 0)
        bars.append(Bar(value, count, height=round(100 * count / tallest)))
    return bars


@dataclass(frozen=True)
class CriterionResult:
    """How the votes on one criterion fell."""

    criterion: Criterion
    #: None if nobody gave a value.
    proposal: float | None
    abstained: int
    disputed: bool
    bars: list[Bar]

    @classmethod
    def from_json(cls, stored: Mapping[str, Any], criterion: Criterion) -> "CriterionResult":
        low, high = stored["scale"]
        return cls(
            criterion=criterion,
            proposal=stored["proposal"],
            abstained=stored["abstained"],
            disputed=stored["disputed"],
            bars=_bars(dict(stored["counts"]), low, high),
        )


class RpnRange(NamedTuple):
    low: float
    middle: float
    high: float


@dataclass(frozen=True)
class RoundResult:
    #: Its `result` holds the proposal's scores, as they were stored at the reveal.
    round: Round
    votes: list[Vote]
    criteria: list[CriterionResult]
    #: The criticality methods that were in use at the reveal.
    methods: list[MethodInfo]
    #: How the votes were combined, in words.
    aggregation: str
    rpn_range: RpnRange | None

    @property
    def comments(self) -> list[Vote]:
        return [vote for vote in self.votes if vote.comment]

    @property
    def first_comments(self) -> list[Vote]:
        """The first comments, as many as the projector has room for."""
        return self.comments[:_COMMENTS_ON_PROJECTOR]

    @property
    def has_more_comments(self) -> bool:
        return len(self.comments) > _COMMENTS_ON_PROJECTOR


def _round_result(round_: Round, criteria: Mapping[str, Criterion], votes: list[Vote]) -> RoundResult:
    stored = round_.result
    rpn_range = stored.get("rpn_range")
    return RoundResult(
        round=round_,
        votes=votes,
        criteria=[
            CriterionResult.from_json(tally, criteria[tally["key"]])
            for tally in stored["criteria"]
            if tally["key"] in criteria
        ],
        methods=[METHODS[key] for key in stored["methods"]],
        aggregation=str(Aggregation(stored["aggregation"]).label),
        rpn_range=RpnRange(*rpn_range) if rpn_range else None,
    )


def results_of(rounds: Iterable[Round], criteria: Mapping[str, Criterion]) -> dict[int, RoundResult]:
    """The results of the rounds that have been revealed, by round id. It takes one query."""
    rounds = list(rounds)
    votes: dict[int, list[Vote]] = {round_.pk: [] for round_ in rounds}
    for vote in Vote.objects.visible_to(None).filter(round__in=list(votes)).select_related("participant"):
        votes[vote.round_id].append(vote)
    return {round_.pk: _round_result(round_, criteria, votes[round_.pk]) for round_ in rounds if round_.revealed_at}


def result_of(round_: Round, criteria: Mapping[str, Criterion]) -> RoundResult:
    """The result of a round that has been revealed."""
    return results_of([round_], criteria)[round_.pk]


def proposal_of(round_: Round) -> dict[str, float | None]:
    """Criterion key → the aggregate of its votes. Empty until the reveal."""
    return {tally["key"]: tally["proposal"] for tally in round_.result.get("criteria", [])}
