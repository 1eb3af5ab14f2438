"""A request as the desk's lists and the API show it at one moment."""

from collections import defaultdict
from dataclasses import dataclass
from datetime import date, datetime
from functools import cached_property

from core.models.proposals import CANCELLED, PENDING, REJECTED
from relief.amendments import live_renewal, why_not_renew
from relief.models import ReliefRequest, Withdrawal
from relief.models.change_log import change_log
from relief.models.requests import EXPIRED, WITHDRAWN
from relief.standing import (
    ENDED,
    IN_FORCE,
    UPCOMING,
    final_status,
    next_list_is_on_file,
    period_of_grant,
    remaining_scope,
    standing_of,
)
from widthdesk.engine.facts import Grant
from widthdesk.engine.grant_periods import GrantPeriod
from widthdesk.engine.rulebook import Rulebook
from widthdesk.values.clock import NEVER
from widthdesk.values.terms import Term
from widthdesk.values.text import some_of

REPLACED, AMENDED = "replaced", "amended"
_BADGES = {
    PENDING: ("Pending", "warn"),
    UPCOMING: ("Upcoming", "info"),
    IN_FORCE: ("In force", "good"),
    REJECTED: ("Rejected", "bad"),
    CANCELLED: ("Cancelled", ""),
    WITHDRAWN: ("Withdrawn", ""),
    REPLACED: ("Replaced", ""),
    AMENDED: ("In force, as amended", "good"),
    EXPIRED: ("Expired", ""),
}


@dataclass(frozen=True)
class RequestRow:
    """A request, with what the pages and the API show of it at `now`.

    For a list of them, prefetch `amendments`, `renewals` and `grant__withdrawals`.
    """

    request: ReliefRequest
    book: Rulebook
    now: datetime

    @cached_property
    def _period(self) -> GrantPeriod | None:
        return period_of_grant(self.request, self.book) if self.request.granted else None

    @property
    def standing(self) -> str | None:
        """UPCOMING, IN_FORCE or ENDED, or None if it is not granted."""
        return standing_of(self._period, self.now) if self._period else None

    @property
    def live(self) -> bool:
        return self.standing in (UPCOMING, IN_FORCE)

    @property
    def status(self) -> str:
        """The request's status. A withdrawal that has come due counts before the schedule records it."""
        if self.standing == ENDED and self.cut_short_at:
            return WITHDRAWN
        return self.request.status

    @property
    def badge(self) -> tuple[str, str]:
        """The label and the CSS class of its status badge."""
        if self._period is None:
            return _BADGES[self.request.status]
        if self.live:
            return _BADGES[standing_of(self._period, self.now)]
        if self.in_force_as:
            return _BADGES[AMENDED]
        if self.replaced_by or self._ended_by_a_notice:
            return _BADGES[REPLACED]
        return _BADGES[final_status(self._period)]

    @property
    def starts_at(self) -> datetime | None:
        return self.request.start

    @property
    def last_day(self) -> date | None:
        """The last day that was asked for, whatever is withdrawn. None if it has no end."""
        through = self.request.parsed_through
        return self.book.calendar.last_day(through) if through else None

    @property
    def period_end(self) -> str:
        """The end that was asked for, in words."""
        return self.book.calendar.describe(self.request.parsed_through)

    @property
    def ends_at(self) -> datetime | None:
        """The first moment at which it covers no class, or would if granted. None if it has no end."""
        end = self._period.ends_at if self._period else self.request.period_end(self.book.calendar)
        return end if end < NEVER else None

    @property
    def cut_short_at(self) -> datetime | None:
        """When withdrawals end the whole grant, if they do before it expires."""
        if self._period and self._period.cut_short:
            return self._period.ends_at
        return None

    @property
    def void(self) -> bool:
        """Whether it was withdrawn at or before its start."""
        return self._period is not None and self._period.cut_short and self._period.never_applies

    @property
    def circular(self) -> str | None:
        """The number of the circular or notice that granted it, if one did."""
        if not self.request.granted:
            return None
        return self.request.grant.circular or None

    @property
    def circular_exchange(self) -> str | None:
        return self.request.grant.circular_exchange if self.circular else None

    @property
    def withdrawals(self) -> list[Withdrawal]:
        """Its withdrawals, in the order of recording."""
        if not self.request.granted:
            return []
        return sorted(self.request.grant.withdrawals.all(), key=lambda each: each.pk)

    @property
    def scope(self) -> str:
        """Its classes in words. Until a grant ends, only those that it still covers."""
        if self.live:
            return remaining_scope(self.request, self.book, self._now_or_start)
        return self.request.scope

    @property
    def partly_withdrawn(self) -> bool:
        return bool(self._early_ends)

    @property
    def withdrawals_due(self) -> dict[datetime, str]:
        """The classes that are yet to be withdrawn by name, in words, by when; the soonest first."""
        return {at: classes for at, classes in self.earlier_ends.items() if at > self._now_or_start}

    @property
    def earlier_ends(self) -> dict[datetime, str]:
        """The classes that end before the rest, in words, by their ends; the soonest first."""
        classes_of = defaultdict(list)
        for symbol, at in self._early_ends.items():
            classes_of[at].append(symbol)
        return {at: some_of(classes_of[at]) for at in sorted(classes_of)}

    @cached_property
    def _early_ends(self) -> dict[str, datetime]:
        """The classes that end before the grant as a whole does, each with its end."""
        if self._period is None or self.void:
            return {}
        end = self._period.ends_at
        return {symbol: at for symbol, at in self._period.withdrawn_classes.items() if at < end}

    @property
    def _now_or_start(self) -> datetime:
        """Now, or its start if that lies ahead."""
        return max(self.now, self.starts_at or self.now)

    @property
    def replaced_by(self) -> ReliefRequest | None:
        return self.request.replaced_by

    @cached_property
    def in_force_as(self) -> ReliefRequest | None:
        """The amendment that is in force in its place, if there is one."""
        if self.replaced_by is None:
            return None
        successor = RequestRow(self.replaced_by, self.book, self.now)
        return successor.request if successor.standing == IN_FORCE else successor.in_force_as

    @property
    def _ended_by_a_notice(self) -> bool:
        """Whether it was cut short though nobody withdrew it, nor corrected the notice that granted it."""
        log = change_log(self.book)
        return bool(self.cut_short_at) and not (self.void or log.endings(log.family_of(self.request.pk)))

    @property
    def terms(self) -> tuple[Term, ...]:
        """The terms that most of its classes have. A renewal's follow the relief that it renews."""
        return self._period.applying[0].terms if self._period else self.request.parsed_terms

    @property
    def classes(self) -> list[str]:
        """Every class that it was granted for, or asks for. None means all."""
        return self._period.classes if self._period else self.request.classes

    @property
    def other_grants(self) -> list[Grant]:
        """The grants under it whose terms are not its `terms`."""
        return [each for each in self._period.applying if each.terms != self.terms] if self._period else []

    @property
    def renewal(self) -> ReliefRequest | None:
        return live_renewal(self.request)

    @property
    def followed_by_list(self) -> bool:
        return self._period is not None and next_list_is_on_file(self._period, self.book)

    @property
    def renewable(self) -> bool:
        """Whether pages offer to renew it. Where the next list is on file, that says what goes on."""
        return not (why_not_renew(self.request, self.book) or self.followed_by_list)
