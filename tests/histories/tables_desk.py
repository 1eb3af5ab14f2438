"""A random desk that also changes tables, breakers, the calendar and classes, with terms of every shape."""

from contextlib import contextmanager
from dataclasses import replace
from datetime import date, timedelta
from decimal import Decimal

from django.utils import timezone

from circulars.actions.reference import classify, propose_root, set_closure
from circulars.models import ReferenceProposal
from core.models import BackdatedChange
from core.rulebooks import current_rulebook
from core.workflow import workflow_named
from relief.models import Breaker
from tests.circulars.samples import approve_proposal
from tests.histories.days import DAY, DAYS
from tests.histories.decisions import NAMED, Notice
from tests.histories.model import ROWS_A_AND_B, Circular, Model, rg13_018
from tests.histories.random_desk import RandomDesk
from widthdesk.values.listings import Listing, RootAssignment

PHASES = ["opening", "open_outcry", "electronic"]
TIERS = [{"below": "2", "width": "0.7"}, {"through": "5", "width": "6"}, {"width": "2"}]
AMOUNTS = [{"multiple": "1.5"}, {"multiple": "2"}, {"multiple": "3"}, {"width": "7"}, {"tiers": TIERS}]
NEW_AMOUNTS = [{"no_limit": True}, {"multiple": "2", "stacks": True}, {"multiple": "1.5", "stacks": True}]
OEPW = {"all": ["oepw"]}
OTHER_ROWS = [{"all": ["opening", "electronic"]}, {"1": ["opening", "reopening"], "2": PHASES[1:]}]


class TablesDesk(RandomDesk):
    """CBOE's desk, with the shapes of its five circulars; or HOME's, in New York, with every shape."""

    classes = NAMED

    def __init__(self, desk, random, clock, clerk, approver):
        super().__init__(desk, random, clock)
        self.exchange, self.every_shape = desk.exchange, desk.exchange != "CBOE"
        self.clerk, self.approver = clerk, approver
        self.model = Model(desk.exchange, desk.calendar)
        # Each backdated breaker, rescission or closure, with the model's list and its entry in that.
        self.backdated = []

    def set_up(self):
        for code in ("HOME", "SISTER"):
            self._send("exchanges/", {"code": code, "name": code, "time_zone": "ET"})
        if not self.every_shape:
            self.model.circulars.append(rg13_018())
            return
        first = Circular("N-0", DAYS[0], *self._table(DAYS[0], ROWS_A_AND_B))
        band = Circular(
            "B-0", DAYS[0], [{"default": True, "rows": {"all": {"tiers": TIERS}}}], None, phases=OEPW
        )
        for chain, circular in [(self.model.circulars, first), (self.model.bands, band)]:
            self._publish(circular)
            chain.append(circular)

    def grant_elsewhere(self):
        name = self.name("ELSEWHERE")
        exchange = self.pick(["SISTER", "CBOE" if self.every_shape else "HOME"])
        relief = self.relief(self.some_classes(), [exchange], self.grid[0], None)
        self.do("request", name, replace(relief, terms=[{"phases": PHASES, "width": "77"}]))
        self.do("approve", name)

    def publish_for_listed_days(self):
        phases, count = self.pick([OEPW, *OTHER_ROWS]), len(self.model.for_listed_days)
        rows = {row: {"width": self.pick(["0.1", "8"])} for row in phases}
        column = {"classes": [{"symbol": each} for each in self.random.sample(NAMED, 3)], "rows": rows}
        days = self.random.sample(DAYS[4:], 4)
        circular = Circular(f"D-{count}", DAYS[count], [column], None, phases=phases, days=days)
        self._publish(circular)
        self.model.for_listed_days.append(circular)

    def publish(self):
        last = self.model.circulars[-1]
        effective = self.pick([day for day in DAYS[3:] if day > last.effective][:5])
        phases = self.pick([ROWS_A_AND_B, *OTHER_ROWS] if self.every_shape else [ROWS_A_AND_B])
        number = f"N-{len(self.model.circulars)}"
        circular = Circular(number, effective, *self._table(effective, phases), last, phases=phases)
        if self.every_shape:
            circular.through = self.pick([date.max, effective + 4 * DAY])
            circular.underlying_exception = self.pick([True, False])
        self._publish(circular, self._printed(number))
        self.model.circulars.append(circular)

    def correct(self):
        notice = self.pick([each for each in self.notices() if each.entries or each.action])
        circular = next((each for each in self.model.circulars if each.number == notice.number), None)
        if circular is None:
            self.do("publish", self.corrected(notice))
            return
        if self.one_in(3):
            circular.columns, circular.breaker = self._table(circular.effective, circular.phases)
        entries = self.corrected(notice).entries
        self._publish(circular, [replace(each, starts=each.starts or notice.issued) for each in entries])

    def trigger_breaker(self):
        symbol = self.pick(NAMED)
        at = self.pick([at for at in self.grid[1::2] if at < timezone.now() + DAY][-8:])
        self._change_breaker("breakers/", {"symbol": symbol, "triggered_at": at}, (symbol, at, None))

    def rescind_breaker(self):
        breaker = self.pick(list(Breaker.objects.order_by("pk")))
        at = breaker.triggered_at + timedelta(hours=self.pick([0, 3, 24]))
        entry = (breaker.symbol, breaker.triggered_at, at)
        self._change_breaker(f"breakers/{breaker.pk}/rescind/", {"reason": "Erroneous", "at": at}, entry)
        self.moments.append(at)

    def close_or_reopen_a_day(self):
        day = self.pick([date(2040, 3, 8), date(2040, 3, 12), date(2040, 3, 16)])
        entry = (day, self.calendar.is_open(day))
        with self._noting(self.calendar.closures, entry):
            set_closure(self.clerk, day, "Storm", closed=entry[1])
        self.desk.log.append(f"closure: {entry}")

    def undo_breaker_or_closure(self):
        change, entries, entry = self.pick(self.backdated)
        workflow_named(change.kind).reject(self.approver, change.pk, "Not so")
        self.backdated.remove((change, entries, entry))
        entries[:] = [each for each in entries if each is not entry]
        self.desk.log.append(f"undone: {entry}")

    def reclassify(self):
        symbol, day = self.pick(["KO", "ZZZQ"]), self.pick(DAYS)
        kind, group = self.pick([("etf", "UltraLong"), ("index", ""), ("stock", "")])
        self._settle(
            classify(self.clerk, symbol, Listing(kind=kind, group=group, starts=day), "Reclassified")
        )
        self.model.listings.append((symbol, day, kind, group))
        self.desk.log.append(f"listing: {self.model.listings[-1]}")

    def move_root(self):
        symbol, (first, last) = self.pick(["IBM", "SPX", "UVXY"]), sorted(self.random.sample(DAYS, 2))
        self._settle(propose_root(self.clerk, "ROOT", RootAssignment(symbol, first, last), "Renamed"))
        self.model.roots.append(("ROOT", first, last, symbol))
        self.desk.log.append(f"root: {self.model.roots[-1]}")

    def relief(self, classes, exchanges, starts, through):
        relief = super().relief(classes, exchanges, starts, through)
        return relief if self.every_shape else replace(relief, excepted=[])

    def exchanges(self):
        return self.pick([["HOME"], ["SISTER", "HOME"]]) if self.every_shape else [self.exchange]

    def terms(self):
        series = self.pick([["all"], ["all"], ["near"], ["near", "leaps"]])
        phases = [PHASES, PHASES[:1], PHASES[1:]]
        amounts = AMOUNTS
        if self.every_shape:
            phases.append(["reopening", "electronic"])
            amounts = AMOUNTS + NEW_AMOUNTS
        terms = [{"phases": self.pick(phases), "series": each, **self.pick(amounts)} for each in series]
        oepw_term = {"table": "oepw", **self.pick(amounts)}
        if self.pick([False, self.every_shape]):
            terms.append(oepw_term)
        return terms

    def through(self):
        return self.pick([None, (2040, 3), (2040, 4), self.pick(DAYS[10:])])

    def _table(self, effective, phases):
        def rows():
            widths = [self.pick(["0.25", "0.6", "1.1", "4", "9"]) for _ in range(3)]
            tiers = [{self.pick(["below", "through"]): "2", "width": widths[0]}, {"width": widths[1]}]
            flat_amounts = [{"width": widths[2]}] * 3
            if self.every_shape:
                flat_amounts.append({"no_limit": True})
            flat = self.pick(flat_amounts)
            return dict(zip(phases, [{"tiers": tiers}, flat], strict=False))

        def member(symbol):
            first, last = (effective + DAY * days for days in sorted(self.random.sample(range(6), 2)))
            period = [{}, {"starts": first}, {"through": last}, {"starts": first, "through": last}]
            return {"symbol": symbol, **self.pick(period)}

        late = self.pick([{}, {}, {"starts": effective + 2 * DAY}])
        columns = [
            {"default": True, "rows": rows()},
            {
                "leaps": True,
                "classes": [member("SPX")],
                "rows": {key: {"multiple": "2", "of": 1} for key in phases},
            },
            {"groups": ["UltraLong"], "rows": rows()},
            {"classes": [member(each) for each in self.random.sample(NAMED, 2)], "rows": rows(), **late},
        ]
        return columns, self.pick([None, Decimal(2), Decimal(4)])

    def _printed(self, number):
        """Relief may start before its circular does."""
        entries = self.notice(number, None).entries
        return [replace(entry, starts=self.pick(DAYS[:9]), through=self.through()) for entry in entries]

    def _publish(self, circular, entries=()):
        breaker = {"breaker": True, "rows": {key: {"multiple": circular.breaker} for key in circular.phases}}
        table = {"columns": [*circular.columns, breaker] if circular.breaker else circular.columns}
        if circular.phases == OEPW:
            fields = {"chain": "bands", "tables": {"oepw": table}}
        else:
            fields = {"chain": "widths", "tables": {"width": table | {"phases": circular.phases}}}
        fields |= {
            "replaces": circular.replaces and circular.replaces.number,
            "effective": circular.effective,
            "through": circular.through if circular.through < date.max else None,
            "days": circular.days,
            "underlying_exception": circular.underlying_exception,
        }
        self.do("publish", Notice(circular.number, DAYS[0], [self.exchange], list(entries)), fields)

    def _change_breaker(self, route, body, entry):
        with self._noting(self.model.breakers, entry):
            self._send(route, body)

    @contextmanager
    def _noting(self, entries, entry):
        """Tells the model of the block's change, if it made one, and remembers how to undo that."""
        revision, earlier = current_rulebook().revision, BackdatedChange.objects.count()
        yield
        if current_rulebook().revision > revision:
            entries.append(entry)
        if BackdatedChange.objects.count() > earlier:
            self.backdated.append((BackdatedChange.objects.latest("pk"), entries, entry))

    def _send(self, route, body):
        self.desk.send(self.desk.clerk, route, body)

    def _settle(self, outcome):
        if isinstance(outcome, ReferenceProposal):
            approve_proposal(self.approver, outcome.pk, outcome.version)
