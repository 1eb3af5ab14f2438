"""A desk that acts at random, through the API where there is one, and tells the model what it did."""

import json
from datetime import date, timedelta
from decimal import Decimal

from django.utils import timezone

from circulars.actions.reference import classify, propose_root, set_closure
from circulars.models import ReferenceProposal
from tests.circulars.samples import approve_proposal
from tests.histories.model import (
    CHICAGO,
    DAY,
    FOR_EVER,
    NAMED,
    NEW_YORK,
    ROWS_A_AND_B,
    Circular,
    Grant,
    Model,
    rg13_018,
)
from widthdesk.values.listings import Listing, RootAssignment

# Around a change of clocks, on March 11, and the end of a cycle, on the 16th. No holiday falls near.
DAYS = [date(2040, 3, 5) + DAY * n for n in range(17)]
PHASES = ["opening", "open_outcry", "electronic"]
TIERS = [{"below": "2", "width": "0.7"}, {"through": "5", "width": "6"}, {"width": "2"}]
AMOUNTS = [{"multiple": "1.5"}, {"multiple": "2"}, {"multiple": "3"}, {"width": "7"}, {"tiers": TIERS}]
NEW_AMOUNTS = [{"no_limit": True}, {"multiple": "2", "stacks": True}, {"multiple": "1.5", "stacks": True}]
OEPW = {"all": ["oepw"]}
OTHER_ROWS = [{"all": ["opening", "electronic"]}, {"1": ["opening", "reopening"], "2": PHASES[1:]}]


class Refused(Exception):
    """There was nothing to act on, or the product would not have it. Nothing has changed."""


class Desk:
    """CBOE's desk, with the shapes of its five circulars; or HOME's, in New York, with every shape."""

    def __init__(self, exchange, random, clock, api, clerk, approver):
        self.exchange, self.every_shape = exchange, exchange != "CBOE"
        self.random, self._clock = random, clock
        self.clerk, self.approver = clerk, approver
        self._clients = {user: api(user) for user in (clerk, approver)}
        self.model = Model(NEW_YORK if self.every_shape else CHICAGO)
        self.grid = [self.model.midnight(day) + timedelta(minutes=m) for day in DAYS for m in (0, 615)]
        # The moments at which the desk acted, and what it sent, to show when a test fails.
        self.moments, self.log = [], []

    def set_up(self):
        for code in ("HOME", "SISTER"):
            self._post(self.clerk, "exchanges/", {"code": code, "name": code, "time_zone": "ET"}, False)
        if not self.every_shape:
            return self.model.circulars.append(rg13_018())
        first = Circular("N-0", DAYS[0], *self._table(DAYS[0], ROWS_A_AND_B))
        band = Circular(
            "B-0", DAYS[0], [{"default": True, "rows": {"all": {"tiers": TIERS}}}], None, phases=OEPW
        )
        for chain, circular in [(self.model.circulars, first), (self.model.bands, band)]:
            self._publish(circular, [], correction=False)
            chain.append(circular)

    def grant_elsewhere(self):
        """The model never hears of it."""
        exchange = self.pick(["SISTER", "CBOE" if self.every_shape else "HOME"])
        asked = {
            "classes": self._classes(),
            "terms": [{"phases": PHASES, "width": "77"}],
            "starts": self.grid[0],
        }
        self._approve(self._post(self.clerk, "relief/", _body(asked) | {"exchanges": [exchange]}), **asked)

    def publish_a_notice(self):
        notice = Circular(f"NOTICE-{len(self.model.notices)}", DAYS[0], [], None)
        self._publish(notice, self._printed(notice), correction=False)
        self.model.notices.append(notice)

    def publish_for_listed_days(self):
        phases, count = self.pick([OEPW, *OTHER_ROWS]), len(self.model.for_listed_days)
        rows = {row: {"width": self.pick(["0.1", "8"])} for row in phases}
        column = {"classes": [{"symbol": each} for each in self.random.sample(NAMED, 3)], "rows": rows}
        days = self.random.sample(DAYS[4:], 4)
        circular = Circular(f"D-{count}", DAYS[count], [column], None, phases=phases, days=days)
        self._publish(circular, [], correction=False)
        self.model.for_listed_days.append(circular)

    def wait(self):
        self._clock.shift(timedelta(minutes=self.pick([1, 60, 420, 1020])))
        self.moments.append(timezone.now())

    def grant(self):
        asked = {"classes": self._classes(), "terms": self._terms(), "through": self._through()}
        asked["starts"] = self.pick([None, self.pick(self.grid[:20])])
        asked["excepted"] = self._excepted(asked["classes"])
        request = self._post(self.clerk, "relief/", _body(asked) | {"exchanges": self._exchanges()})
        self.model.grants.append(self._approve(request, **asked))

    def withdraw(self):
        grant = self.pick(self.model.grants)
        at = self.pick([None, self.pick(self.grid), self.pick(self.grid[16:])])
        classes = self.pick([[], *[[self.pick(grant.classes or NAMED)]] * 3])
        body = {"reason": "Calm", "at": at, "classes": classes or None}
        self._post(self.approver, f"relief/{grant.id}/withdraw/", body)
        grant.withdraw(at or timezone.now(), classes)

    def amend(self):
        now = timezone.now()
        old = self.pick([grant for grant in self.model.grants if grant.withdrawals] or self.model.grants)
        options = {"terms": self._terms(), "through": self._through(), "starts": self.pick(self.grid)}
        # The model holds printed relief's withdrawals by class, so it can't tell what an added class gets.
        if not old.from_print:
            options["classes"] = self._classes()
        changes = dict(self.random.sample(sorted(options.items()), self.pick([1, 2])))
        request = self._post(self.clerk, f"relief/{old.id}/amend/", _body(changes))
        same = {
            "classes": [each for each in old.classes if old.withdrawn_from(each) > now],
            "terms": old.terms,
            "through": old.through,
            "starts": old.starts if now < old.starts else None,
            "excepted": [] if changes.get("classes") else old.excepted,
        }
        self.wait()
        self.model.amend(old, self._approve(request, **same | changes), now, timezone.now())

    def renew(self):
        old, now = self.pick([grant for grant in self.model.grants if grant.through]), timezone.now()
        [request] = self._post(self.clerk, "relief/renew/", {"ids": [old.id]})
        starts = max(now, self.model.midnight(self.model.last_day(old.through) + DAY))
        cycles = [(2040, month) for month in (3, 4, 5, 6)]
        through = next(cycle for cycle in cycles if self.model.day_of(starts) <= self.model.last_day(cycle))
        classes = [each for each in old.classes if not any(each in named for _, named in old.withdrawals)]
        new = self._approve(request, classes, old.terms, starts, through, old.excepted)
        new.withdrawals = [] if old.classes else list(old.withdrawals)
        self.model.grants.append(new)

    def publish(self):
        last = self.model.circulars[-1]
        effective = self.pick([day for day in DAYS[3:] if day > last.effective][:5])
        phases = self.pick([ROWS_A_AND_B, *OTHER_ROWS] if self.every_shape else [ROWS_A_AND_B])
        number = f"N-{len(self.model.circulars)}"
        circular = Circular(number, effective, *self._table(effective, phases), last, phases=phases)
        if self.every_shape:
            circular.through = self.pick([date.max, effective + 4 * DAY])
            circular.underlying_exception = self.pick([True, False])
        self._publish(circular, self._printed(circular), correction=False)
        self.model.circulars.append(circular)

    def correct(self):
        circulars = self.model.circulars[1:] + self.model.notices
        circular = self.pick([each for each in circulars if each.withdrawn] or circulars)
        printed = [
            Grant(
                id=0,
                classes=grant.classes[::-1],
                terms=grant.terms[::-1],
                starts=grant.starts,
                through=grant.through,
                circular=circular,
                excepted=grant.excepted,
            )
            for grant in self.model.grants
            if grant.circular is circular
        ]
        what = self.pick(["order", "table", "terms", "through", "everything"])
        if what == "table" and circular.columns:
            circular.columns, circular.breaker = self._table(circular.effective, circular.phases)
        for grant in printed[:1] if what in ("terms", "through") else []:
            setattr(grant, what, self._terms() if what == "terms" else self._through())
        self._publish(circular, self._printed(circular) if what == "everything" else printed, correction=True)

    def trigger_breaker(self):
        symbol, at = (
            self.pick(NAMED),
            self.pick([at for at in self.grid[1::2] if at < timezone.now() + DAY][-8:]),
        )
        breaker = self._post(self.clerk, "breakers/", {"symbol": symbol, "triggered_at": at})
        self.model.breakers.setdefault(breaker["id"], [symbol, at, FOR_EVER])

    def rescind_breaker(self):
        pk = self.pick(list(self.model.breakers))
        breaker = self.model.breakers[pk]
        at = breaker[1] + timedelta(hours=self.pick([0, 3, 24]))
        self._post(self.clerk, f"breakers/{pk}/rescind/", {"reason": "Erroneous", "at": at})
        breaker[2] = min(breaker[2], at)
        self.moments.append(at)

    def close_or_reopen_a_day(self):
        day = self.pick([date(2040, 3, 8), date(2040, 3, 12), date(2040, 3, 16)])
        set_closure(self.clerk, day, "Storm", day not in self.model.closures)
        self.model.closures ^= {day}
        self.log.append(f"closures: {self.model.closures}")

    def reclassify(self):
        symbol, day = self.pick(["KO", "ZZZQ"]), self.pick(DAYS)
        kind, group = self.pick([("etf", "UltraLong"), ("index", ""), ("stock", "")])
        self._settle(
            classify(self.clerk, symbol, Listing(kind=kind, group=group, starts=day), "Reclassified")
        )
        self.model.listings.append((symbol, day, kind, group))
        self.log.append(f"listing: {self.model.listings[-1]}")

    def move_root(self):
        symbol, (first, last) = self.pick(["IBM", "SPX", "UVXY"]), sorted(self.random.sample(DAYS, 2))
        self._settle(propose_root(self.clerk, "ROOT", RootAssignment(symbol, first, last), "Renamed"))
        self.model.roots.append(("ROOT", first, last, symbol))
        self.log.append(f"root: {self.model.roots[-1]}")

    def pick(self, choices):
        if not choices:
            raise Refused
        return self.random.choice(choices)

    def _classes(self):
        return self.random.sample(NAMED, self.pick([0, 1, 2, 3]))

    def _excepted(self, classes):
        return self.random.sample(NAMED, self.pick([0, 2])) if self.every_shape and not classes else []

    def _exchanges(self):
        return self.pick([["HOME"], ["SISTER", "HOME"]]) if self.every_shape else [self.exchange]

    def _terms(self):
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

    def _through(self):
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

    def _printed(self, circular):
        """No class stands in two entries. Relief may start before its circular does."""
        classes = self.random.sample(NAMED, 4)
        return [
            Grant(
                id=0,
                classes=each,
                terms=self._terms(),
                starts=self.model.midnight(self.pick(DAYS[:9])),
                through=self._through(),
                circular=circular,
                excepted=self._excepted(each),
            )
            for each in self.pick([[[]], [classes[:2]], [classes[:1], classes[1:]]])
        ]

    def _publish(self, circular, printed, correction):
        breaker = {"breaker": True, "rows": {key: {"multiple": circular.breaker} for key in circular.phases}}
        entries = [
            _fields({name: getattr(each, name) for name in ("classes", "terms", "through", "excepted")})
            | {"starts": self.model.day_of(each.starts), "exchanges": self._exchanges()}
            for each in printed
        ]
        table = {"columns": [*circular.columns, breaker] if circular.breaker else circular.columns}
        if not circular.columns:
            kind = {"chain": "notices"}
        elif circular.phases == OEPW:
            kind = {"chain": "bands", "tables": {"oepw": table}}
        else:
            kind = {"chain": "widths", "tables": {"width": table | {"phases": circular.phases}}}
        body = kind | {
            "exchange": self.exchange,
            "number": circular.number,
            "correction": correction,
            "replaces": circular.replaces and circular.replaces.number,
            "issued": DAYS[0],
            "effective": circular.effective,
            "through": circular.through if circular.through < date.max else None,
            "days": circular.days,
            "underlying_exception": circular.underlying_exception,
            "relief": entries,
        }
        version = self._post(self.clerk, "circulars/", body, may_refuse=False)["version"]
        route = f"circulars/{circular.number}/approve/?exchange={self.exchange}"
        self._post(self.approver, route, {"version": version}, False)
        query = {"q": circular.number, "exchange": self.exchange}
        listed = self._clients[self.clerk].get("/api/v1/relief/", query).json()["results"]
        ids = {
            frozenset(each["classes"]): each["id"]
            for each in listed[::-1]
            if each["circular"] == circular.number
        }
        for grant in printed:
            grant.id = ids[frozenset(grant.classes)]
        self.model.print_relief(circular, printed)

    def _approve(self, request, classes, terms, starts, through=None, excepted=()):
        self._post(self.approver, f"relief/{request['id']}/approve/", {"version": request["version"]})
        return Grant(request["id"], classes, terms, starts or timezone.now(), through, excepted=excepted)

    def _settle(self, outcome):
        if isinstance(outcome, ReferenceProposal):
            approve_proposal(self.approver, outcome.pk, outcome.version)

    def _post(self, user, route, body, may_refuse=True):
        text = json.dumps(body, default=str)
        response = self._clients[user].post(f"/api/v1/{route}", text, content_type="application/json")
        self.log.append(f"{timezone.localtime()} {route} {text}: {response.status_code}")
        if may_refuse and response.status_code in (400, 409):
            raise Refused
        assert response.status_code in (200, 201), response.text
        return response.json()


def _fields(relief):
    fields = dict(relief)
    if "classes" in fields:
        fields["all_classes"] = not fields["classes"]
    if "excepted" in fields:
        fields["except_classes"] = fields.pop("excepted")
    if isinstance(fields.get("through"), tuple):
        fields["through"] = "{}-{:02}".format(*fields["through"])
    return fields


def _body(relief):
    return _fields(relief) | {"explanation": "Volatile"}
