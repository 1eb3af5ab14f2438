from django.db import models

from circulars.terms import Term, parse_terms
from circulars.trading_days import Through, parse_through
from core.approval import APPROVED, CANCELLED, PENDING, REJECTED, Proposal

WITHDRAWN, EXPIRED = "withdrawn", "expired"
STATUSES = (PENDING, APPROVED, REJECTED, CANCELLED, WITHDRAWN, EXPIRED)
GRANTED = (APPROVED, WITHDRAWN, EXPIRED)


class ReliefRequest(Proposal):
    """The desk's record of one relief, from request to expiry. Widths never depend on it."""

    classes = models.JSONField(default=list)
    all_classes = models.BooleanField(default=False)
    terms = models.JSONField()
    # Null for the moment of approval.
    starts_at = models.DateTimeField(null=True)
    through = models.CharField(max_length=10, blank=True)
    explanation = models.TextField()
    firm = models.CharField(max_length=200, blank=True)

    amends = models.ForeignKey("self", models.PROTECT, null=True, related_name="amendments")
    renews = models.ForeignKey("self", models.PROTECT, null=True, related_name="renewals")
    # Tells a form that is sent again from a new one.
    submission = models.CharField(max_length=64, blank=True)
    # The revision of the rules when it was written or last edited.
    seen_revision = models.PositiveBigIntegerField(default=0)
    # From when its withdrawals, taken together, leave no class covered. It can lie ahead.
    withdrawn_at = models.DateTimeField(null=True)
    reminded_at = models.DateTimeField(null=True)

    class Meta:
        constraints = [
            models.UniqueConstraint(
                fields=["submission"], condition=~models.Q(submission=""), name="one_request_a_submission"
            )
        ]

    def __str__(self) -> str:
        return f"relief {self.pk}"

    def get_absolute_url(self) -> str:
        return f"/desk/relief/{self.pk}/"

    @property
    def granted(self) -> bool:
        return self.status in GRANTED

    @property
    def parsed_terms(self) -> tuple[Term, ...]:
        return parse_terms(self.terms)

    @property
    def parsed_through(self) -> Through:
        return parse_through(self.through) if self.through else None

    @property
    def scope(self) -> str:
        return "all classes" if self.all_classes else some_of(self.classes)


def some_of(symbols: list[str], most: int = 4) -> str:
    """IBM, KYAK, SPX and 97 more"""
    if len(symbols) <= most:
        return ", ".join(symbols)
    return f"{', '.join(symbols[: most - 1])} and {len(symbols) - most + 1:,} more"
