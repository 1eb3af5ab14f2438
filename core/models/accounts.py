from django.conf import settings
from django.contrib.auth.models import AbstractUser
from django.db import models


class Role(models.TextChoices):
    """What an account may do. Each role can do what the ones before it can."""

    REQUESTER = "requester"
    CLERK = "clerk"
    APPROVER = "approver"


class User(AbstractUser):
    """An account. `is_superuser` marks an administrator. It gives no role, and no way round approval."""

    role = models.CharField(max_length=12, choices=Role.choices, default=Role.REQUESTER)
    firm = models.CharField(max_length=200, blank=True)
    # Its identity at the company's OpenID Connect provider, if it is linked to one.
    oidc_issuer = models.CharField(max_length=255, blank=True, default="")
    oidc_subject = models.CharField(max_length=255, blank=True, default="")

    # Set for one request, by a token that can't decide. It is no field, so it is never saved.
    barred_from_deciding = False

    class Meta:
        verbose_name = "user"
        verbose_name_plural = "users"
        constraints = [
            models.UniqueConstraint(
                fields=["oidc_issuer", "oidc_subject"],
                condition=~models.Q(oidc_subject=""),
                name="one_account_per_identity",
            )
        ]

    def has_role(self, role: str) -> bool:
        if role == Role.APPROVER and self.barred_from_deciding:
            return False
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

    @property
    def works_at_the_desk(self) -> bool:
        """Whether it is a staff account, and not a firm's. Django's `is_staff` only opens the admin."""
        return self.role != Role.REQUESTER or self.is_superuser

    @property
    def is_linked(self) -> bool:
        return bool(self.oidc_subject)

    @property
    def may_use_password(self) -> bool:
        allowed_by = ["everyone"] if self.works_at_the_desk else ["everyone", "firms"]
        return not self.is_linked and settings.WIDTHDESK_PASSWORDS in allowed_by


class TokenName(models.Model):
    """What its owner calls an API token, and whether it may decide. Knox keeps its hash and its expiry."""

    token_key = models.CharField(max_length=25, primary_key=True)
    name = models.CharField(max_length=100)
    cannot_decide = models.BooleanField(default=False)

    def __str__(self) -> str:
        return self.name
