from core.models.accounts import Role, TokenName, User
from core.models.history import AppendOnly, AuditEntry, Event, Fact, Revision
from core.models.mail import Mail
from core.models.marker import Marker

__all__ = [
    "AppendOnly",
    "AuditEntry",
    "Event",
    "Fact",
    "Mail",
    "Marker",
    "Revision",
    "Role",
    "TokenName",
    "User",
]
