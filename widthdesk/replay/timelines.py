"""Replays the changes to one class, in order, into the relief that should hold.

docs/rules.md has that order under “Lists”. Every width follows from it here; `engine/missing_figures.py`
applies it again, to notices that give no figure.
"""

from collections import defaultdict
from collections.abc import Callable, Iterable, Iterator
from dataclasses import dataclass, field
from datetime import date, datetime
from functools import partial
from typing import NamedTuple

from widthdesk.documents.parts import FULL_LISTS, REPLACE, ROLL_OVER
from widthdesk.engine.facts import UNLISTED, Grant
from widthdesk.engine.list_periods import ListPeriod, ListPeriods
from widthdesk.engine.rulebook import Rulebook
from widthdesk.replay.changes import Approval, Ending, Publication
from widthdesk.replay.families import Cut, Families
from widthdesk.replay.lists import ListKey, Lists
from widthdesk.replay.log import ChangeLog, Story
from widthdesk.values.trading_days import Through


@dataclass
class Span:
    """Relief that a change gives a class on one list: the terms of `entry` for that list's table."""

    change: Approval | Publication
    entry: Grant
    starts_at: datetime
    through: Through
    families: frozenset[int]
    cuts: list[Cut] = field(default_factory=list)
    # Whether a renewal or a rollover took it over from earlier relief.
    carried: bool = False

    @property
    def cut(self) -> Cut | None:
        """Its earliest early end."""
        return min(self.cuts, key=lambda cut: cut.at, default=None)


class _Order(NamedTuple):
    """Where a step counts. Within a notice, a full list comes first, then removals, then entries."""

    first_day: date
    issued: date
    recorded_at: datetime
    rank: int = 0


class _Step(NamedTuple):
    list_key: ListKey
    order: _Order
    apply: Callable[["_Timeline"], None]


def replay(
    book: Rulebook, log: ChangeLog, lists: Lists, symbol: str, stories: Iterable[Story]
) -> dict[ListKey, list[Span]]:
    """The relief that these stories give a class, for each exchange and table."""
    steps: dict[ListKey, list[_Step]] = defaultdict(list)
    for story in stories:
        for step in _steps_of(story, book, log, lists, symbol):
            steps[step.list_key].append(step)
    families = Families(book, log, symbol)
    spans = {}
    for key, own_steps in steps.items():
        timeline = _Timeline(book.on(key.exchange), families)
        for step in sorted(own_steps, key=lambda step: step.order):
            step.apply(timeline)
        spans[key] = timeline.spans
    return spans


def _steps_of(story: Story, book: Rulebook, log: ChangeLog, lists: Lists, symbol: str) -> list[_Step]:
    steps: list[_Step] = []
    versions = log.versions[story]
    if versions:
        steps += _notice_steps(versions[-1], versions[0].recorded_at, book, lists, symbol)
    approvals = log.approvals_in[story]
    # What a renewal renews may since have moved to other exchanges or tables.
    renewed_lists = _lists_of(story, log) if any(approval.follows for approval in approvals) else []
    for approval in approvals:
        grant = approval.grant
        clock = book.on(grant.exchanges[0]).clock
        order = _Order(clock.day_of(grant.starts_at), clock.day_of(grant.recorded_at), grant.recorded_at)
        if approval.follows and not approval.drops(symbol):
            for key in renewed_lists:
                steps.append(_Step(key, order, partial(_Timeline.renew, renewal=approval)))
        elif approval.covers(symbol):
            for key in ListKey.of_grant(grant):
                steps.append(_Step(key, order, partial(_Timeline.grant, approval=approval)))
    return steps


def _lists_of(story: Story, log: ChangeLog) -> list[ListKey]:
    """Every list on which a story gives relief."""
    grants = [approval.grant for approval in log.approvals_in[story]]
    keys = []
    for notice in log.versions[story][-1:]:
        grants += notice.entries
        keys += ListKey.of_notice(notice.document)
    for grant in grants:
        keys += ListKey.of_grant(grant)
    return list(dict.fromkeys(keys))


def _notice_steps(
    notice: Publication, first_recorded_at: datetime, book: Rulebook, lists: Lists, symbol: str
) -> Iterator[_Step]:
    document = notice.document
    clock = book.on(document.exchange).clock
    is_removed = symbol in notice.removed
    if symbol != UNLISTED and (is_removed or notice.list_action in FULL_LISTS):
        for key in ListKey.of_notice(document):
            first_day = lists.first_day(notice, key, document.effective)
            order = _Order(first_day, document.issued, first_recorded_at)
            at = clock.start_of(first_day)
            if notice.list_action == ROLL_OVER:
                periods = lists.periods(key)
                period = periods.of(notice.key)
                yield _Step(
                    key, order, partial(_Timeline.roll_over, notice=notice, periods=periods, period=period)
                )
            if is_removed or (notice.list_action == REPLACE and symbol not in notice.unstated):
                yield _Step(key, order._replace(rank=1), partial(_Timeline.clear, notice=notice, at=at))
    for entry in notice.entries_for(symbol):
        for key in ListKey.of_grant(entry):
            first_day = lists.first_day(notice, key, clock.day_of(entry.starts_at))
            order = _Order(first_day, document.issued, first_recorded_at, rank=2)
            at = entry.starts_at if notice.migrated else clock.start_of(first_day)
            through = entry.through
            if notice.list_action and entry.classes:
                through = through or lists.periods(key).end_for(first_day)
                if through is None:
                    # The list has lapsed, so it does nothing: entered now, it couldn't be approved.
                    continue
                yield _Step(key, order, partial(_Timeline.clear, notice=notice, at=at))
            give = partial(_Timeline.print, notice=notice, entry=entry, starts_at=at, through=through)
            yield _Step(key, order, give)
            list_starts = lists.first_day(notice, key, document.effective)
            if notice.list_action == REPLACE and entry.classes and first_day < list_starts:
                again = partial(_Timeline.print_again, notice=notice, entry=entry, day=list_starts)
                yield _Step(key, order._replace(first_day=list_starts), again)


class _Timeline:
    """One class's relief on one list, as the steps so far have left it."""

    def __init__(self, book: Rulebook, families: Families) -> None:
        self.clock = book.clock
        self.calendar = book.calendar
        self.families = families
        self.spans: list[Span] = []
        # The spans that name classes, and that a notice may yet end or roll over.
        self.listed: list[Span] = []

    def grant(self, approval: Approval) -> None:
        grant = approval.grant
        self._add(
            Span(approval, grant, grant.starts_at, grant.through, self.families.one_with(approval.family))
        )

    def print(self, notice: Publication, entry: Grant, starts_at: datetime, through: Through) -> None:
        self._add(Span(notice, entry, starts_at, through, self.families.of_printed(notice, entry)))

    def print_again(self, notice: Publication, entry: Grant, day: date) -> None:
        """Gives an entry that started before its full list again, if another notice has ended it since."""
        starts_at = self.clock.start_of(day)
        span = next(span for span in self.spans if span.change is notice and span.entry is entry)
        expiry = self._expiry(span)
        was_ended = any(isinstance(cause, Publication) and at < expiry for at, cause in span.cuts)
        if was_ended and starts_at < expiry:
            self.print(notice, entry, starts_at, span.through)

    def clear(self, notice: Publication, at: datetime) -> None:
        """Ends the class's earlier relief for good. The notice's own entries stand side by side."""
        for span in self.listed:
            if span.change is notice and not span.carried:
                continue
            runs_out = notice.document.keeps_wider and span.through and span.change is not notice
            span.cuts.append(Cut(max(at, self._expiry(span)) if runs_out else at, notice))

    def renew(self, renewal: Approval) -> None:
        """Carries on the family's relief that ran to its end."""
        starts_at = renewal.grant.starts_at
        for span in list(self.spans):
            if renewal.renews in span.families and self._is_renewed(span, starts_at):
                own_family = frozenset([renewal.family])
                self._add(
                    Span(renewal, span.entry, starts_at, renewal.grant.through, own_family, carried=True)
                )

    def _is_renewed(self, span: Span, starts_at: datetime) -> bool:
        approved_later = isinstance(span.change, Approval) and span.change.recorded_at > starts_at
        if approved_later or span.starts_at >= starts_at:
            return False
        for at, cause in span.cuts:
            # `Families` tells which withdrawals reach a renewal, but for an amendment's before the upgrade.
            if isinstance(cause, Ending) and cause.families:
                continue
            if at < starts_at and (isinstance(cause, Approval) or at < self._expiry(span)):
                return False
        return True

    def roll_over(self, notice: Publication, periods: ListPeriods, period: ListPeriod) -> None:
        """Carries on what ran to the end of the list's last trading day, and has not been ended since."""
        starts_at = self.clock.start_of(period.first_day)
        earlier = periods.before(period)
        candidates = self.listed
        self.listed = [span for span in candidates if self._expiry(span) > starts_at]
        if earlier is None:
            return
        old_end = self.clock.end_of(periods.last_trading_day(earlier))
        new_end = self.calendar.period_end(period.through)
        families = self.families.of_printed(notice, None)
        for span in candidates:
            expiry = self._expiry(span)
            ran_to_the_end = span.starts_at < old_end <= expiry
            if ran_to_the_end and expiry < new_end and all(cut.at > starts_at for cut in span.cuts):
                start = max(starts_at, expiry)
                self._add(
                    Span(notice, span.entry, start, period.through, families, list(span.cuts), carried=True)
                )

    def _add(self, span: Span) -> None:
        if span.families:
            span.cuts += self.families.cuts(span.change, span.entry, span.families, span.starts_at)
        self.spans.append(span)
        if span.entry.classes:
            self.listed.append(span)

    def _expiry(self, span: Span) -> datetime:
        return self.calendar.period_end(span.through)
