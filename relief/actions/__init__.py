"""One function for each change of state. Pages, the API and tasks all come through these."""

from relief.actions.expiry import record_endings, remind
from relief.actions.requests import amend, edit, renew, submit
from relief.actions.withdrawals import withdraw
from relief.workflow import RELIEF

approve, reject, cancel = RELIEF.approve, RELIEF.reject, RELIEF.cancel

__all__ = [
    "amend",
    "approve",
    "cancel",
    "edit",
    "record_endings",
    "reject",
    "remind",
    "renew",
    "submit",
    "withdraw",
]
