"""Chooses a desk's steps at random: requests, withdrawals, undoings, notices, lists and corrections."""

from contextlib import suppress
from dataclasses import replace
from datetime import date, datetime, timedelta
from itertools import count
from typing import NamedTuple

from django.utils import timezone

from tests.histories.days import DAYS
from tests.histories.decisions import FULL_LISTS, NAMED, Notice, Relief, Request
from tests.histories.desk import Refused

# Fridays, a Sunday, a Wednesday, and a day that is over ten trading days from the rest.
LIST_ENDS = [DAYS[4], DAYS[6], DAYS[11], DAYS[16], date(2040, 4, 27)]


class Step(NamedTuple):
    """A call of one of the desk's methods, and when it was made."""

    at: datetime
    action: str
    arguments: tuple


class RandomDesk:
    """Its relief is of flat widths for a few classes, so that changes often meet. `steps` has those made."""

    classes = NAMED[:4]
    edits_renewals = True
    withdraws_wholly = True

    def __init__(self, desk, random, clock):
        self.desk, self.calendar = desk, desk.calendar
        self.random, self.clock = random, clock
        self.grid = [self.calendar.midnight(day) + timedelta(minutes=m) for day in DAYS for m in (0, 615)]
        self.steps = []
        # The moments at which it acted.
        self.moments = []
        self._numbers = count(1)

    def act(self, first, counts):
        """Tries the `first` actions, then each other one so many times. Yields those not refused."""
        actions = [action for action, times in counts.items() for _ in range(times)]
        for action in [*first, *self.random.sample(actions, len(actions))]:
            self.wait()
            with suppress(Refused):
                getattr(self, action)()
                yield action

    def wait(self):
        self.clock.shift(timedelta(minutes=self.pick([1, 60, 420, 1020])))

    def do(self, action, *arguments):
        self.clock.shift(timedelta(minutes=1))
        getattr(self.desk, action)(*arguments)
        self.moments.append(timezone.now())
        self.steps.append(Step(timezone.now(), action, arguments))

    def pick(self, choices):
        if not choices:
            raise Refused
        return self.random.choice(choices)

    def one_in(self, number):
        return self.random.randrange(number) == 0

    def name(self, letter):
        return f"{letter}-{next(self._numbers):03}"

    def grant(self):
        name = self.name("GRANT")
        starts = self.pick([None, self.pick(self.grid[:20])])
        self.do("request", name, self.relief(self.some_classes(), self.exchanges(), starts, self.through()))
        self.do("approve", name)

    def amend(self):
        name, target = self.name("AMENDMENT"), self._target()
        self.do("amend", name, target, self.amended(self.desk.decisions[target[0]]))
        self._approve_or_leave(name)

    def renew(self):
        name = self.name("RENEWAL")
        self.do("renew", name, self._target(), self.pick([None, None, DAYS[16], (2040, 4)]))
        if self.edits_renewals and self.one_in(4):
            renewal = self.desk.pending[name]
            edits = [{"terms": self.terms()}, {"through": (2040, 4)}, self._other_scope(renewal)]
            self.do("edit", name, self.pick(edits))
        self._approve_or_leave(name)

    def approve_what_waits(self):
        name = self.pick(list(self.desk.pending))
        try:
            self.do("approve", name)
        except Refused:
            self.do("edit", name, {})
            self.do("approve", name)

    def withdraw(self):
        name, symbol = target = self._target()
        if symbol is None:
            symbol = self.pick(self.desk.decisions[name].relief.classes or self.classes)
        classes = [] if self.withdraws_wholly and self.one_in(4) else [symbol]
        now = timezone.now()
        past = [at for at in self.grid if at < now]
        at = self.pick([None, self.pick(self.grid), self.pick(past), self.pick(past)])
        self.do("withdraw", self.name("WITHDRAWAL"), target, classes, at, self.one_in(2))

    def undo(self):
        self.do("undo", self.pick(list(self.desk.undoable)))

    def publish_a_notice(self):
        self.do("publish", self.notice(self.name("NOTICE"), None))

    def publish_a_change(self):
        self.do("publish", self.notice(self.name("CHANGE"), "change"))

    def publish_a_full_list(self):
        self.do("publish", self.notice(self.name("LIST"), "replace"))

    def publish_a_rollover(self):
        self.do("publish", self.notice(self.name("ROLLOVER"), "roll_over"))

    def correct(self):
        self.do("publish", self.corrected(self.pick(self.notices())))

    def retract(self):
        self.do("publish", replace(self.pick(self.notices()), retracted=True))

    def notices(self):
        return [each for each in self.desk.decisions.values() if isinstance(each, Notice)]

    def notice(self, number, action, issued=None):
        """Nothing makes it follow what is on file, so notices come in any order."""
        issued = issued or self.pick(DAYS[:12])
        effective = self.pick([None, self.pick(DAYS[:13]), self.pick(DAYS[:13])])
        through = None
        if action == "roll_over" and self.one_in(2):
            effective = self.pick([DAYS[7], DAYS[14]])
        first_day = effective or issued
        if action in FULL_LISTS:
            first_open_day = self.calendar.open_day_from(first_day)
            through = self.pick([day for day in LIST_ENDS if day >= first_open_day][:3])
        notice = Notice(number, issued, self.exchanges(), [], action, effective, through)
        classes = self.random.sample(self.classes, len(self.classes))
        groups = self.pick([[classes[:1]], [classes[:2]], [classes[:1], classes[1:3]]])
        if action:
            removed = classes[-1:] if self.one_in(3) else []
            notice = replace(notice, removed=removed, keeps_wider=self.one_in(6))
            if (removed and action == "change" and self.one_in(2)) or (
                action == "roll_over" and self.one_in(2)
            ):
                groups = []
        elif self.one_in(6):
            groups = [[]]
        return replace(notice, entries=[self.entry(notice, group) for group in groups])

    def entry(self, notice, classes):
        first_day = notice.effective or notice.issued
        days = [day for day in DAYS if first_day <= day <= (notice.through or date.max)]
        starts = self.pick(days) if self.one_in(6) else None
        through = None
        if self.one_in(6 if notice.through else 2) or (not notice.action and self.one_in(2)):
            ends = [day for day in days if day >= (starts or first_day)]
            through = self.pick([day for day in ends if day in LIST_ENDS or self.one_in(6)] or ends)
        if notice.action == "replace" and self.one_in(3):
            # As in a downloaded list, whose rows keep their own first days.
            starts = self.pick([day for day in DAYS if day < first_day] or [starts])
        exchanges = [self.pick(notice.exchanges)] if self.one_in(8) else notice.exchanges
        return self.relief(classes, exchanges, starts, through)

    def corrected(self, notice):
        """The same notice with one thing changed, or with everything."""
        entries = [
            replace(each, classes=each.classes[::-1], terms=each.terms[::-1]) for each in notice.entries
        ]
        named = {symbol for entry in entries for symbol in entry.classes}
        unnamed = [each for each in self.classes if each not in named and each not in notice.removed]
        what = self.pick(self.corrections(notice))
        if what == "everything" or not entries:
            return self.notice(notice.number, notice.action)
        first = entries[0]
        if what == "terms":
            entries[0] = replace(first, terms=self.terms())
        elif what == "period":
            entries[0] = replace(self.entry(notice, first.classes), terms=first.terms)
        elif what == "more" and first.classes:
            entries[0] = replace(first, classes=[*first.classes, *unnamed[:1]])
        elif what == "fewer":
            entries[0] = replace(first, classes=first.classes[:1])
        return replace(notice, entries=entries, retracted=False)

    def amended(self, old):
        """An amendment's changes."""
        options = {"terms": self.terms(), "through": self.through(), "starts": self.pick(self.grid)}
        changes = dict(self.random.sample(sorted(options.items()), self.pick([1, 2])))
        if isinstance(old, Request) and self.one_in(2):
            changes |= self._other_scope(old)
        return changes

    def corrections(self, notice):
        """The rules don't say which relief was amended or renewed, once its classes are all regrouped."""
        kinds = ["order", "terms", "terms", "period", "more", "fewer"]
        return kinds if self.has_requests(notice) else [*kinds, "everything"]

    def has_requests(self, notice):
        targets = [step.arguments[1] for step in self.steps if step.action in ("amend", "renew")]
        return any(name == notice.number for name, _ in targets)

    def relief(self, classes, exchanges, starts, through):
        excepted = self.random.sample(self.classes, self.pick([0, 1])) if not classes else []
        return Relief(classes, self.terms(), exchanges, starts, through, excepted)

    def some_classes(self):
        return self.random.sample(self.classes, self.pick([0, 1, 2, 2, 3, 3]))

    def exchanges(self):
        return self.pick([["HOME"], ["HOME"], ["HOME"], ["HOME", "SISTER"]])

    def terms(self):
        width = {"phases": ["electronic"], "width": str(self.random.randrange(6, 50))}
        oepw = {"table": "oepw", "width": str(self.random.randrange(6, 50))}
        return self.pick([[width]] * 8 + [[oepw], [width, oepw]])

    def through(self):
        return self.pick([None, (2040, 3), (2040, 4), *LIST_ENDS[:4]])

    def _other_scope(self, old):
        """Other classes or exchanges. No class is added to printed relief, which might print it too."""
        if self.one_in(4):
            return {"exchanges": self.exchanges()}
        if len(old.scope) > len(NAMED):
            return {"classes": self.some_classes()}
        return {"classes": [self.pick(sorted(old.scope))]}

    def _approve_or_leave(self, name):
        if not self.one_in(3):
            self.wait()
            self.do("approve", name)

    def _target(self):
        """Some relief that has not ended, with a leaning to the latest."""
        targets = []
        for stretch in self.desk.relief_model().stretches:
            if stretch.symbol in self.classes and (stretch.ends > timezone.now() or self.one_in(4)):
                source = stretch.source
                is_printed = isinstance(source, Notice)
                target = (source.number, stretch.symbol) if is_printed else (source.name, None)
                targets.append((source.recorded, target))
        targets.sort(key=str)
        return self.pick(self.pick([targets, targets[-4:]]))[1]
