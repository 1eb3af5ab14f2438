"""Requests for relief, and the queries that find them."""

from collections.abc import Iterable, Sequence
from contextlib import suppress
from dataclasses import replace
from datetime import datetime
from typing import Any, Self

from django.db import models
from django.db.models import Q
from django.utils import timezone

from core.actors import Actor, require_role
from core.models import Revision, Role, User
from core.models.exchanges import bundled_only
from core.models.proposals import APPROVED, CANCELLED, PENDING, REJECTED, Proposal
from core.rulebooks import current_rulebook
from core.typed_classes import parse_sought_classes
from relief.models.change_log import change_log
from widthdesk.engine.facts import Facts, Grant
from widthdesk.engine.rulebook import Rulebook
from widthdesk.exceptions import BadValue
from widthdesk.replay.changes import TRIAL_GRANT, Approval
from widthdesk.replay.dropping import dropped_classes
from widthdesk.replay.proposals import change_facts
from widthdesk.values.clock import INSTANT, Clock, clock_in
from widthdesk.values.exchanges import BUNDLED_EXCHANGE, CBOE, EVERY_EXCHANGE
from widthdesk.values.terms import Term, parse_terms, terms_to_data
from widthdesk.values.text import (
    classes_in_words,
    some_of,  # noqa: F401 (released under this path)
    whole_number_or_none,
)
from widthdesk.values.trading_days import Through, TradingCalendar, parse_through

WITHDRAWN, EXPIRED = "withdrawn", "expired"
STATUSES = (PENDING, APPROVED, REJECTED, CANCELLED, WITHDRAWN, EXPIRED)
GRANTED = (APPROVED, WITHDRAWN, EXPIRED)


def relief_columns(
    classes: Sequence[str],
    terms: Iterable[Term],
    starts_at: datetime | None,
    through: Through,
    exchanges: Sequence[str] = (CBOE,),
    except_classes: Iterable[str] = (),
) -> dict[str, Any]:
    """The columns that a request and a grant share. No classes means all, and no start means at approval."""
    return {
        "exchanges": list(exchanges),
        "classes": list(classes),
        "all_classes": not classes,
        "except_classes": sorted(except_classes),
        "terms": terms_to_data(terms),
        "starts_at": starts_at,
        "through": str(through or ""),
    }


class ReliefRequestQuerySet(models.QuerySet["ReliefRequest"]):
    def public(self) -> Self:
        """Requests that were granted, which anyone may see."""
        return self.filter(status__in=GRANTED)

    def visible_to(self, actor: Actor) -> Self:
        """Requests that the actor may see in full and work on: for staff all.

        A requester has their own, and whatever the desk has granted in their place or after them.
        """
        require_role(actor, Role.REQUESTER)
        if isinstance(actor, User) and not actor.is_clerk:
            return self.filter(Q(created_by=actor) | Q(origin__created_by=actor, status__in=GRANTED))
        return self.all()

    def on(self, *exchanges: str) -> Self:
        """Requests for any of these exchanges. EVERY_EXCHANGE keeps them all."""
        if EVERY_EXCHANGE in exchanges:
            return self
        return self.filter(contains_any("exchanges", exchanges))

    def for_symbol(self, symbol: str) -> Self:
        """Requests that name the symbol or its class, or are for all classes and don't except it."""
        return self.filter(
            _names_class(symbol) | Q(~_names_class(symbol, "except_classes"), all_classes=True)
        )

    def search(self, text: str, staff: bool) -> Self:
        """Finds requests by id, class, circular, firm or explanation; for staff, also by who wrote them."""
        found = Q(firm__icontains=text) | Q(grant__circular__iexact=text)
        if staff:
            found |= Q(explanation__icontains=text) | Q(created_by__username__iexact=text)
        else:
            found |= Q(explanation__icontains=text, created_by__role=Role.REQUESTER)
        pk = whole_number_or_none(text.removeprefix("#"))
        if pk:
            found |= Q(pk=pk)
        with suppress(BadValue):
            for symbol in parse_sought_classes(text):
                found |= _names_class(symbol)
        return self.filter(found)


def _names_class(symbol: str, column: str = "classes") -> Q:
    """A filter for rows whose list of classes has the symbol, or the class that it belongs to today."""
    option_class = current_rulebook().class_on(symbol, timezone.localdate())
    return contains_any(column, [symbol, option_class.symbol])


def contains_any(column: str, words: Iterable[str]) -> Q:
    """A filter for rows whose JSON list has any of the words."""
    # SQLite can't look into a JSON list, but its text will do.
    found = Q()
    for word in words:
        found |= Q(**{f"{column}__icontains": f'"{word}"'})
    return found


class ReliefRequest(Proposal):
    """The desk's record of one relief, from request to expiry. Widths never depend on it."""

    exchanges = models.JSONField(default=bundled_only)
    # The time zone that its exchanges share.
    time_zone = models.CharField(max_length=64, default=BUNDLED_EXCHANGE.time_zone)
    classes = models.JSONField(default=list)
    all_classes = models.BooleanField(default=False)
    except_classes = models.JSONField(default=list)
    terms = models.JSONField()
    # Null for the moment of approval.
    starts_at = models.DateTimeField(null=True)
    through = models.CharField(max_length=10, blank=True)
    explanation = models.TextField()
    firm = models.CharField(max_length=200, blank=True)

    amends = models.ForeignKey("self", models.PROTECT, null=True, related_name="amendments")
    renews = models.ForeignKey("self", models.PROTECT, null=True, related_name="renewals")
    # Whether a renewal was edited, and so keeps its own terms whatever becomes of the relief that it renews.
    own_terms = models.BooleanField(default=False)
    # Set where nobody asked for it: its grant carries on some or all of that relief.
    part_of = models.ForeignKey("self", models.PROTECT, null=True, related_name="parts")
    # The first request of those that amend, renew or carry on one another. Null in that one.
    origin = models.ForeignKey("self", models.PROTECT, null=True, related_name="+")
    # A digest of the submission, by which a form that is sent twice files one request.
    submission = models.CharField(max_length=64, blank=True)
    # The revision of the rules when it was written or last edited.
    seen_revision = models.PositiveBigIntegerField(default=0)
    # The engine's `GrantPeriod.withdrawn_at`, kept for queries: from when no class is left. It can lie ahead.
    withdrawn_at = models.DateTimeField(null=True)
    reminded_at = models.DateTimeField(null=True)

    objects = ReliefRequestQuerySet.as_manager()

    class Meta:
        constraints = [
            models.UniqueConstraint(
                fields=["submission"], condition=~models.Q(submission=""), name="one_request_a_submission"
            )
        ]

    def __str__(self) -> str:
        return f"relief {self.pk}"

    def get_absolute_url(self) -> str:
        return f"/desk/relief/{self.part_of_id or self.pk}/"

    @property
    def whole(self) -> "ReliefRequest":
        """The relief that people know it as."""
        return self.part_of or self

    @property
    def story_id(self) -> int:
        return self.origin_id or self.pk

    @property
    def clock(self) -> Clock:
        return clock_in(self.time_zone)

    def period_end(self, calendar: TradingCalendar) -> datetime:
        """The first moment after the period that it asks for. Any exchange's calendar will do."""
        own_calendar = TradingCalendar(calendar.closures, self.clock)
        return own_calendar.period_end(self.parsed_through)

    @property
    def granted(self) -> bool:
        return self.status in GRANTED

    @property
    def replaced_by(self) -> "ReliefRequest | None":
        """Its approved amendment, if it has one."""
        return next((new for new in self.amendments.all() if new.granted), None)

    @property
    def state(self) -> str:
        if self.status == WITHDRAWN and self.replaced_by:
            return "amended"
        return self.status

    def explanation_for(self, actor: Actor) -> str:
        """Its explanation, unless the actor is a firm that didn't write it."""
        is_another_firm = isinstance(actor, User) and not actor.is_clerk and actor.pk != self.created_by_id
        return "" if is_another_firm else self.explanation

    @property
    def parsed_terms(self) -> tuple[Term, ...]:
        return parse_terms(self.terms)

    @property
    def parsed_through(self) -> Through:
        return parse_through(self.through) if self.through else None

    @property
    def start(self) -> datetime | None:
        """When it starts, or None if that is an approval yet to come."""
        return self.grant.starts_at if self.granted else self.starts_at

    @property
    def scope(self) -> str:
        """Its classes, in a few words."""
        return classes_in_words(self.classes, self.except_classes)

    def as_input(self) -> dict[str, Any]:
        """The request in the API's input fields, which read back as the same request."""
        return {
            "classes": self.classes,
            "all_classes": self.all_classes,
            "except_classes": self.except_classes,
            "exchanges": self.exchanges,
            "terms": self.terms,
            "starts": self.clock.iso(self.starts_at) if self.starts_at else None,
            "through": self.through or None,
            "explanation": self.explanation,
            "firm": self.firm,
        }

    def facts(self, book: Rulebook, now: datetime) -> Facts:
        """What approving it now would add to the rules, with its own grant first. It needn't be saved."""
        return change_facts(book, change_log(book), self.approval(book, now))

    def approval(self, book: Rulebook, now: datetime) -> Approval:
        """The decision that approving it now would be."""
        # A preview, like a real change, comes after all that is on file.
        now = max(now, book.recorded_at + INSTANT)
        grant = Grant(
            id=self.pk or TRIAL_GRANT,
            classes=tuple(self.classes),
            terms=self.parsed_terms,
            starts_at=self.starts_at or now,
            through=self.parsed_through,
            circular="",
            recorded_at=now,
            exchanges=tuple(self.exchanges),
            except_classes=frozenset(self.except_classes),
        )
        written_at = self.created_at or now
        approval = Approval(grant, family=grant.id, written_at=written_at)
        earlier = self.amends_id or self.renews_id
        if not earlier:
            return approval
        log = change_log(book)
        family = log.family_of(book.grants_by_id[earlier].relief_id)
        if self.amends_id:
            approval = replace(approval, family=family)
        else:
            approval = replace(approval, renews=family, follows=not self.own_terms)
        seen_at = self.last_seen_at if self.seen_revision else written_at - INSTANT
        return replace(approval, dropped=dropped_classes(book, log, approval, seen_at))

    @property
    def last_seen_at(self) -> datetime:
        """When the rules that its last writer saw were recorded."""
        return Revision.objects.get(number=self.seen_revision).recorded_at
