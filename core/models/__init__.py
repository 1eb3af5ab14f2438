from core.models.accounts import Role, TokenName, User
from core.models.backdated import BackdatedChange
from core.models.exchanges import Exchange
from core.models.history import AppendOnly, AuditEntry, Event, Fact, Revision
from core.models.mail import Mail
from core.models.marker import Marker
from core.models.webhooks import Delivery, DeliveryAttempt, Webhook

__all__ = [
    "AppendOnly",
    "AuditEntry",
    "BackdatedChange",
    "Delivery",
    "DeliveryAttempt",
    "Event",
    "Exchange",
    "Fact",
    "Mail",
    "Marker",
    "Revision",
    "Role",
    "TokenName",
    "User",
    "Webhook",
]
