"""The states of a proposal, and the two-person rule. core.workflow drives them."""

from datetime import datetime
from typing import Any, Protocol

from django.conf import settings
from django.db import models

from core.exceptions import AlreadyDecided, NotAllowed, StaleVersion
from core.models.accounts import Role
from core.models.actors import Actor, require_role, user_of

PENDING = "pending"
APPROVED = "approved"
REJECTED = "rejected"
CANCELLED = "cancelled"


class WhoAndWhen(Protocol):
    """What a proposal needs to know of the open `core.changes.Change`."""

    actor: Actor
    now: datetime


class Proposal(models.Model):
    """A change that waits for a second person. Call `mark_*` inside `changing()`, on a row read in it."""

    status = models.CharField(max_length=12, default=PENDING, db_index=True)
    version = models.PositiveIntegerField(default=1)
    created_at = models.DateTimeField()
    created_by = models.ForeignKey(
        settings.AUTH_USER_MODEL, null=True, on_delete=models.PROTECT, related_name="+"
    )
    editors = models.ManyToManyField(settings.AUTH_USER_MODEL, related_name="+")
    decided_at = models.DateTimeField(null=True)
    decided_by = models.ForeignKey(
        settings.AUTH_USER_MODEL, null=True, on_delete=models.PROTECT, related_name="+"
    )
    reason = models.TextField(blank=True)

    # Whether it took effect before its decision. Only a BackdatedChange can.
    in_effect: Any = False

    class Meta:
        abstract = True

    def get_absolute_url(self) -> str:
        """The path of its review page."""
        raise NotImplementedError

    @property
    def pending(self) -> bool:
        return self.status == PENDING

    @property
    def state(self) -> str:
        """Its status as people are told it."""
        return self.status

    def written_by(self, actor: Actor) -> bool:
        user = user_of(actor)
        return user is not None and (user.pk == self.created_by_id or user in self.editors.all())

    def mark_edited(self, change: WhoAndWhen, version: int | None = None) -> None:
        """Raises the version, and bars the editor from approving."""
        self._update_if_pending(version, version=self.version + 1)
        user = user_of(change.actor)
        if user:
            self.editors.add(user)

    def require_approvable(self, actor: Actor, version: int) -> None:
        require_role(actor, Role.APPROVER)
        if self.written_by(actor):
            raise NotAllowed("You wrote or edited this, so you can't approve it. Ask another approver.")
        self._require_pending(version)

    def mark_approved(self, change: WhoAndWhen, version: int) -> None:
        self.require_approvable(change.actor, version)
        self._decide(change, APPROVED, version, reason="")

    def mark_rejected(self, change: WhoAndWhen, reason: str, version: int | None = None) -> None:
        require_role(change.actor, Role.APPROVER)
        self._decide(change, REJECTED, version, reason)

    def mark_cancelled(self, change: WhoAndWhen, reason: str = "") -> None:
        self._decide(change, CANCELLED, version=None, reason=reason)

    def _decide(self, change: WhoAndWhen, status: str, version: int | None, reason: str) -> None:
        decider = user_of(change.actor)
        self._update_if_pending(
            version, status=status, decided_at=change.now, decided_by=decider, reason=reason
        )

    def _require_pending(self, seen: int | None) -> None:
        if self.status != PENDING:
            raise AlreadyDecided(f"This is already {self.state}. Reload it to see what was decided.")
        if seen is not None and seen != self.version:
            raise StaleVersion(
                f"You saw version {seen}, but it is now at version {self.version}. Read it again."
            )

    def _update_if_pending(self, seen: int | None, /, **fields: object) -> None:
        """Saves these fields, unless the row has been decided, or edited since the version `seen`."""
        self._require_pending(seen)
        unchanged = type(self)._default_manager.filter(pk=self.pk, status=PENDING, version=self.version)
        if not unchanged.update(**fields):
            raise StaleVersion("Someone else has just changed or decided this. Reload it.")
        for name, value in fields.items():
            setattr(self, name, value)
