"""One function for each change of state. Pages, the API and tasks all come through these."""

from relief.actions.amend import amend
from relief.actions.approve import approve
from relief.actions.cancel import cancel
from relief.actions.edit import edit
from relief.actions.expire import record_endings
from relief.actions.reject import reject
from relief.actions.remind import remind
from relief.actions.renew import renew
from relief.actions.submit import submit
from relief.actions.withdraw import withdraw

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
