from fmeca.models.accounts import ApiToken, Invitation, User
from fmeca.models.history import HistoryEntry
from fmeca.models.meetings import AgendaItem, Decision, Meeting, Participant, Round, Vote, WrongCode
from fmeca.models.ratings import AgreedRating, ExpertRating, Origin, Score
from fmeca.models.roles import Role
from fmeca.models.structure import Element, FailureMode, Subset
from fmeca.models.systems import Aggregation, Criterion, Membership, Method, System

__all__ = [
    "AgendaItem",
    "Aggregation",
    "AgreedRating",
    "ApiToken",
    "Criterion",
    "Decision",
    "Element",
    "ExpertRating",
    "FailureMode",
    "HistoryEntry",
    "Invitation",
    "Meeting",
    "Membership",
    "Method",
    "Origin",
    "Participant",
    "Role",
    "Round",
    "Score",
    "Subset",
    "System",
    "User",
    "Vote",
    "WrongCode",
]
