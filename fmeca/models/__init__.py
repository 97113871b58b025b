from fmeca.methods.catalogue import Method
from fmeca.models.accounts import ApiToken, Invitation, User
from fmeca.models.actions import Acceptance, Action, ActionComment, ActionLink, MaintenanceLevel, YearlyCost
from fmeca.models.history import HistoryEntry
from fmeca.models.imports import Import, ImportProfile
from fmeca.models.meetings import AgendaItem, Decision, Meeting, Participant, Round, Vote, WrongCode
from fmeca.models.ratings import AgreedRating, ExpertRating, Origin, Score
from fmeca.models.revisions import Revision, RiskTotal
from fmeca.models.roles import Role
from fmeca.models.structure import Element, FailureMode, Subset
from fmeca.models.systems import Aggregation, Criterion, Membership, System

__all__ = [
    "Acceptance",
    "Action",
    "ActionComment",
    "ActionLink",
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
    "Import",
    "ImportProfile",
    "Invitation",
    "MaintenanceLevel",
    "Meeting",
    "Membership",
    "Method",
    "Origin",
    "Participant",
    "Revision",
    "RiskTotal",
    "Role",
    "Round",
    "Score",
    "Subset",
    "System",
    "User",
    "Vote",
    "WrongCode",
    "YearlyCost",
]
