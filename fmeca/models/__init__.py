from fmeca.models.accounts import ApiToken, Invitation, User
from fmeca.models.history import HistoryEntry
from fmeca.models.ratings import AgreedRating, ExpertRating, Origin, Score
from fmeca.models.roles import Role
from fmeca.models.structure import Element, FailureMode, Subset
from fmeca.models.systems import Aggregation, Criterion, Membership, Method, System

__all__ = [
    "Aggregation",
    "AgreedRating",
    "ApiToken",
    "Criterion",
    "Element",
    "ExpertRating",
    "FailureMode",
    "HistoryEntry",
    "Invitation",
    "Membership",
    "Method",
    "Origin",
    "Role",
    "Score",
    "Subset",
    "System",
    "User",
]
