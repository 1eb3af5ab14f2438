"""The rules on changing relief and on lists, put plainly. It shares no code with the product.

It works everything out afresh from the decisions. So to undo one is to delete it, and to correct a notice
is to put another in its place.
"""

from collections import Counter
from dataclasses import dataclass, replace
from datetime import date, datetime
from functools import partial
from typing import NamedTuple

from tests.histories.days import DAY, FOR_EVER
from tests.histories.decisions import CLASSES, FULL_LISTS, Notice, Relief, Request, Withdrawal, table_of


@dataclass
class Stretch:
    """One class's relief on one exchange and table. `expires` is its own end, and `ended` one put to it."""

    source: Notice | Request
    relief: Relief
    place: tuple
    symbol: str
    terms: list
    starts: datetime
    expires: datetime
    ended: datetime
    # Relief for all classes is outside the list.
    listed: bool
    # Whether a list notice ended it before it expired.
    replaced: bool = False
    # Whether its source is a rollover that doesn't print it.
    carried: bool = False

    @property
    def ends(self):
        return min(self.expires, self.ended)


class Period(NamedTuple):
    first_day: date
    notice: Notice


class ReliefModel:
    """`stretches` has all the relief that the decisions give. A *place* is an exchange and a table."""

    def __init__(self, decisions, calendar):
        self.calendar = calendar
        self.notices = [each for each in decisions if isinstance(each, Notice) and not each.retracted]
        self.requests = [each for each in decisions if isinstance(each, Request)]
        self.withdrawals = [each for each in decisions if isinstance(each, Withdrawal)]
        self.stretches = []
        for _, take_effect in sorted(self._turns(), key=lambda turn: turn[0]):
            take_effect()

    def running(self, place, symbol, at):
        return [
            each
            for each in self.stretches
            if each.symbol == symbol and each.place == place and each.starts <= at < each.ends
        ]

    # Families: withdrawals, amendments and renewals.

    def _withdrawals(self, family, symbol, until):
        """A family's withdrawals of a class, but those that an amendment had overridden by then."""
        found = [each for each in self.withdrawals if symbol in each.classes.get(family, ())]
        for renewal in self.requests:
            if renewal.name == family and renewal.renews:
                for each in self._withdrawals(renewal.renews, symbol, renewal.recorded):
                    if each.recorded < renewal.recorded and not _confirms(renewal, each, symbol):
                        found.append(replace(each, at=min(each.at, renewal.starts)))
        for amendment in self._amendments(family):
            if amendment.recorded <= until:
                found = [each for each in found if not _restores(amendment, each, symbol)]
        return found

    def _amendments(self, family):
        return [each for each in self.requests if each.amends and each.family == family]

    def _later_amendments(self, member):
        return [each for each in self._amendments(member.family) if each.recorded > member.recorded]

    def _ended(self, member, symbol, starts):
        """When its family's withdrawals and amendments end a member's relief for a class."""
        ends = [withdrawal.at for withdrawal in self._withdrawals(member.family, symbol, member.recorded)]
        for amendment in self._later_amendments(member):
            if symbol in amendment.relief.covered | amendment.dropped:
                has_started = starts <= amendment.recorded
                ends.append(max(amendment.recorded, amendment.starts) if has_started else amendment.recorded)
        return min(ends, default=FOR_EVER)

    def _grant(self, source, relief, place, starts, through):
        terms = [term for term in relief.terms if table_of(term) == place[1]]
        for symbol in sorted(relief.covered):
            ended = self._ended(source, symbol, starts)
            expires = self.calendar.end(through)
            listed = bool(relief.classes)
            self.stretches.append(
                Stretch(source, relief, place, symbol, terms, starts, expires, ended, listed)
            )

    def _approve(self, request):
        if request.follows:
            self._renew(request)
            return
        for place in request.relief.lists:
            self._grant(request, request.relief, place, request.starts, request.relief.through)

    def _renew(self, renewal):
        expires = self.calendar.end(renewal.relief.through)
        for symbol in sorted(self._renewable(renewal) - renewal.dropped):
            earlier = [
                each
                for each in self.stretches
                if each.source.family == renewal.renews
                and each.symbol == symbol
                and each.starts < renewal.starts
            ]
            latest = max((each.source for each in earlier), key=lambda each: each.recorded, default=None)
            if latest is None or any(symbol in each.dropped for each in self._later_amendments(latest)):
                continue
            ended = self._ended(renewal, symbol, renewal.starts)
            for old in earlier:
                if old.source is latest and not old.replaced:
                    new = replace(old, source=renewal, starts=renewal.starts, expires=expires, ended=ended)
                    self.stretches.append(new)

    def _renewable(self, renewal):
        """Of a notice's classes, only those that it prints with the renewed ones."""
        if any(request.name == renewal.renews for request in self.requests):
            return set(CLASSES)
        entries = [entry for each in self.notices if each.number == renewal.renews for entry in each.entries]
        return renewal.scope.union(*(entry.covered for entry in entries if entry.covered & renewal.scope))

    # Lists.

    def _turns(self):
        """Each thing that was decided, with its place in the order: first day, issue, recording."""
        day_of = self.calendar.day_of
        for request in self.requests:
            order = (day_of(request.starts), day_of(request.recorded), request.recorded)
            yield order, partial(self._approve, request)
        for notice in self.notices:
            for place in notice.lists if notice.action else ():
                day = self._first_day(notice, place)
                yield (day, notice.issued, notice.recorded), partial(self._change_list, notice, place, day)
            for entry in notice.entries:
                for place in entry.lists:
                    day = self._entrys_first_day(notice, entry, place)
                    yield (day, notice.issued, notice.recorded), partial(self._print, notice, entry, place)
                    if notice.action == "replace" and day < self._first_day(notice, place):
                        order = (self._first_day(notice, place), notice.issued, notice.recorded)
                        yield order, partial(self._put_back, notice, entry, place)

    def _change_list(self, notice, place, day):
        on_list = [each for each in self.stretches if each.listed and each.place == place]
        for stretch in on_list:
            is_replaced = notice.action == "replace" and stretch.source is not notice
            if is_replaced or stretch.symbol in notice.removed:
                self._end_for_good(stretch, notice, day)
        if notice.action == "roll_over":
            self._roll_over(notice, place, day, on_list)

    def _roll_over(self, notice, place, day, on_list):
        last_day = self._last_day_before(notice, place, day)
        if last_day is None:
            return
        old_end = self.calendar.end(self.calendar.open_day_until(last_day))
        printed = set()
        for entry in notice.entries:
            if place in entry.lists and self._entrys_first_day(notice, entry, place) <= day:
                printed.update(entry.classes)
        for old in on_list:
            if old.starts < old_end <= old.ends and old.symbol not in printed:
                starts = max(self.calendar.midnight(day), old.expires)
                ended = min(old.ended, self._ended(notice, old.symbol, starts))
                expires = self.calendar.end(notice.through)
                if starts < min(ended, expires):
                    new = replace(old, source=notice, starts=starts, expires=expires, ended=ended)
                    new.carried = True
                    self.stretches.append(new)

    def _print(self, notice, entry, place):
        day = self._entrys_first_day(notice, entry, place)
        through = entry.through or notice.through
        if notice.action and entry.classes:
            through = through or self.last_day_for_change(place, day)
            if through is None:
                # The list has lapsed, and the change could not have been approved.
                return
            for old in self.stretches:
                is_printed_here = old.source is notice and not old.carried
                if old.listed and old.place == place and old.symbol in entry.classes and not is_printed_here:
                    self._end_for_good(old, notice, day)
        self._grant(notice, entry, place, self.calendar.midnight(day), through)

    def _put_back(self, notice, entry, place):
        """A full list holds from its first day, whatever notices did to an entry that started sooner."""
        starts = self.calendar.midnight(self._first_day(notice, place))
        for old in list(self.stretches):
            is_the_entrys = old.source is notice and old.relief is entry and old.place == place
            if is_the_entrys and old.replaced and starts < old.expires:
                ended = self._ended(notice, old.symbol, starts)
                self.stretches.append(replace(old, starts=starts, ended=ended, replaced=False))

    def _end_for_good(self, stretch, notice, day):
        at = self.calendar.midnight(day)
        if notice.keeps_wider and stretch.expires < FOR_EVER and stretch.source is not notice:
            at = stretch.expires
        stretch.replaced = stretch.replaced or at < stretch.expires
        stretch.ended = min(stretch.ended, at)

    # A list's days.

    def last_day_for_change(self, place, day):
        """The end of a change that states none, or None if the list has lapsed."""
        day = self.calendar.open_day_from(day)
        last_day = self._last_day(self._periods(place), place, day)
        return last_day if last_day and day <= last_day else None

    def _entrys_first_day(self, notice, entry, place):
        if entry.starts in (None, notice.effective or notice.issued):
            return self._first_day(notice, place)
        return entry.starts

    def _first_day(self, notice, place):
        if notice.action in FULL_LISTS:
            return next(each.first_day for each in self._periods(place) if each.notice is notice)
        return notice.effective or notice.issued

    def _periods(self, place):
        """The full lists, in the order in which they count."""
        full_lists = [each for each in self.notices if each.action in FULL_LISTS and place in each.lists]
        periods = []
        for notice in sorted(full_lists, key=lambda each: (each.effective or each.issued, each.issued)):
            first_day = notice.effective or notice.issued
            running_until = None if notice.effective else self._last_day(periods, place, first_day)
            if running_until and first_day <= running_until < notice.through:
                days = (first_day + DAY * n for n in range(1, (running_until - first_day).days + 1))
                if sum(map(self.calendar.is_open, days)) <= 10:
                    first_day = running_until + DAY
            periods.append(Period(first_day, notice))
            periods.sort(key=lambda each: (each.first_day, each.notice.issued, each.notice.recorded))
        return periods

    def _last_day_before(self, notice, place, day):
        periods = self._periods(place)
        index = periods.index(Period(day, notice))
        return periods[index - 1].notice.through if index else self._commonest_end(place, day - DAY)

    def _last_day(self, periods, place, day):
        started = [each for each in periods if each.first_day <= day]
        return started[-1].notice.through if started else self._commonest_end(place, day)

    def _commonest_end(self, place, day):
        """The day on which most entries end. Those that were over when the list lapsed don't count."""
        stated = [(self.calendar.day_of(each.starts), each.relief) for each in self.requests]
        for notice in self.notices:
            if notice.action not in FULL_LISTS:
                for entry in notice.entries:
                    first_day = entry.starts or notice.effective or notice.issued
                    stated.append((first_day, replace(entry, through=entry.through or notice.through)))
        ends, commonest = Counter(), None
        for first_day, relief in sorted(stated, key=lambda each: each[0]):
            if first_day <= day and relief.classes and relief.through and place in relief.lists:
                if commonest and commonest < first_day:
                    ends = Counter({end: count for end, count in ends.items() if end >= first_day})
                ends[self.calendar.last_day(relief.through)] += len(relief.classes)
                commonest = max(ends, key=lambda end: (ends[end], end))
        return commonest


def _confirms(request, withdrawal, symbol):
    """Whether its writers asked for the class although they knew of the withdrawal."""
    if withdrawal.recorded > request.confirmed:
        return False
    if request.relief.classes:
        return symbol in request.relief.classes
    return symbol in request.relief.covered and not withdrawal.by_name


def _restores(amendment, withdrawal, symbol):
    lay_ahead = withdrawal.at > max(withdrawal.recorded, amendment.written)
    return _confirms(amendment, withdrawal, symbol) and not lay_ahead
