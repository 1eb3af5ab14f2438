from django.contrib.auth.models import AbstractUser
from django.db import models


class Role(models.TextChoices):
    """Each role can do what the ones before it can."""

    REQUESTER = "requester"
    CLERK = "clerk"
    APPROVER = "approver"


class User(AbstractUser):
    """An account. `is_superuser` marks an administrator. It gives no role, and no way round approval."""

    role = models.CharField(max_length=12, choices=Role.choices, default=Role.REQUESTER)
    firm = models.CharField(max_length=200, blank=True)

    def has_role(self, role: str) -> bool:
        return self.is_active and Role.values.index(self.role) >= Role.values.index(role)

    @property
    def is_clerk(self) -> bool:
        return self.has_role(Role.CLERK)

    @property
    def is_approver(self) -> bool:
        return self.has_role(Role.APPROVER)

    @property
    def is_administrator(self) -> bool:
        return self.is_active and self.is_superuser


class TokenName(models.Model):
    """What its owner calls an API token. Knox keeps the token's hash."""

    token_key = models.CharField(max_length=25, primary_key=True)
    name = models.CharField(max_length=100)

    def __str__(self) -> str:
        return self.name
