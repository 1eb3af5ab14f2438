"""Random logs of quotes with the relief and breakers that go with them, and their files."""

from datetime import UTC, date, datetime, time, timedelta
from decimal import Decimal
from itertools import pairwise

from tests.exchanges import flat_circular, tiered_circular
from tests.widthdesk.quotes.other_exchanges import exchange_facts
from tests.widthdesk.quotes.quoting_time.agreement.model import (
    CLASS_OF_ROOT,
    NEW_YORK,
    SIDES,
    Cancel,
    Log,
    Quote,
    Series,
)
from tests.widthdesk.tablefiles import fix_logs
from widthdesk.engine.facts import Breaker, Facts, Grant, Rescission, Withdrawal
from widthdesk.values.clock import ALWAYS
from widthdesk.values.terms import parse_terms

# Around a change of clocks, and around two holidays with their half days.
RUNS_OF_DAYS = [
    [date(2013, 3, 8), date(2013, 3, 9), date(2013, 3, 11)],
    [date(2013, 7, 2), date(2013, 7, 3), date(2013, 7, 4), date(2013, 7, 5)],
    [date(2013, 11, 27), date(2013, 11, 28), date(2013, 11, 29)],
]
# ISE has no circular on the first two of those days.
OTHER_EXCHANGES = exchange_facts(
    {"MIAX": NEW_YORK.key, "ISE": NEW_YORK.key},
    [flat_circular("MIAX", issued="2013-01-02"), tiered_circular("ISE", issued="2013-03-11")],
)
# In July the first expires, the third stops being a LEAPS, and the fourth is one unless it is on an index.
EXPIRATIONS = [date(2013, 7, 3), date(2013, 12, 6), date(2014, 4, 3), date(2014, 6, 20), date(2015, 1, 16)]
BIDS = "0 0.05 1.99 2 3.43 10 100 100.01 250".split()
# On and just over the limits that the tables, breakers and grants give, and one that is crossed.
WIDTHS = "-0.05 0 0.10 0.50 0.80 0.81 1.50 2.40 5 5.01 7.50 8 10 10.01 15 15.01 20 30 45".split()
AMOUNTS = [{"multiple": "1.5"}, {"multiple": "3"}, {"width": "20"}, {"multiple": "2", "stacks": True}]
CLOSES = [time(16), time(16), time(16, 15), time(13), time(14, 30)]


class Chance:
    """Draws the parts of one log. They come from small stocks, so that they often meet."""

    def __init__(self, random, tick):
        self.random, self.tick = random, tick
        self.days = random.choice(RUNS_OF_DAYS)
        self.close = random.choice(CLOSES)
        self.exchanges = ["CBOE", *random.sample(["MIAX", "ISE"], random.choice([0, 1, 1, 2]))]
        self.members = ["NORTH", "SOUTH", "EAST"][: random.randint(1, 3)]
        self.series = [self.new_series(root) for root in random.choices(list(CLASS_OF_ROOT), k=3)]
        self.series += [Series("IBM", EXPIRATIONS[1], "call", strike) for strike in (200, 205)]
        self.moments = []
        for day in self.days:
            close = datetime.combine(day, self.close, NEW_YORK)
            self.moments += [datetime.combine(day, time(9, 30), NEW_YORK), close, close - timedelta(hours=3)]

    def new_series(self, root):
        (expiration,) = self.random.choices(EXPIRATIONS, weights=[1, 5, 2, 1, 1])
        return Series(root, expiration, self.random.choice(["call", "put"]), 200)

    def moment(self):
        """From 08:00 to 17:00 in New York. One in four is an open, a close or a moment drawn before."""
        if self.random.random() < 0.25:
            return self.random.choice(self.moments)
        seconds = self.random.randrange(int(9 * 3600 / self.tick)) * self.tick
        morning = datetime.combine(self.random.choice(self.days), time(8), NEW_YORK)
        self.moments.append(morning + timedelta(seconds=float(seconds)))
        return self.moments[-1]

    def facts(self):
        random, facts = self.random, Facts()
        classes = sorted({series.option_class for series in self.series})
        for number in range(101, 101 + random.randint(1, 4)):
            covered = tuple(random.sample(classes, random.randint(0, len(classes))))
            term = {"phases": ["opening", "electronic"], "series": random.choice(["all", "all", "leaps"])}
            terms = parse_terms([term | random.choice(AMOUNTS)])
            starts, ends = sorted(self.moment().astimezone(UTC) for _ in range(2))
            through = random.choice([None, ends.date()])
            exchanges = tuple(random.sample(self.exchanges, random.randint(1, len(self.exchanges))))
            facts.grants.append(Grant(number, covered, terms, starts, through, "", ALWAYS, exchanges))
            if random.random() < 0.6:
                withdrawn = frozenset(random.sample(covered or classes, random.randint(0, 1)))
                facts.withdrawals.append(Withdrawal(number, ends, withdrawn, ALWAYS))
        for number in range(random.randint(1, 3)):
            starts, ends = sorted(self.moment().astimezone(UTC) for _ in range(2))
            facts.breakers.append(Breaker(number, random.choice(classes), starts, ALWAYS))
            if random.random() < 0.4:
                facts.rescissions.append(Rescission(number, ends, ALWAYS))
        return OTHER_EXCHANGES + facts

    def whose(self):
        return self.random.choice(self.exchanges), self.random.choice(self.members)

    def quote(self, share_empty):
        random = self.random
        bid = Decimal(random.choice(BIDS))
        ask = max(bid + Decimal(random.choice(WIDTHS)), Decimal(0))
        sizes = random.choices([0, 10], weights=[1, 12], k=2)
        sides = [None if random.random() < share_empty else side for side in (bid, ask, *sizes)]
        quote_id = f"Q{random.randrange(4)}"
        return Quote(*self.whose(), self.moment(), random.choice(self.series), quote_id, *sides)

    def cancel(self, quote):
        """One that names a quote, at the same moment or at any other."""
        names = [
            {},
            {"series": quote.series},
            {"option_class": quote.series.option_class},
            {"quote_id": quote.quote_id},
        ]
        at = self.random.choice([quote.at, self.moment()])
        return Cancel(quote.exchange, quote.member, at, **self.random.choice(names))

    def assigned(self):
        """Some of the quoted series and one that is not, for the members and for one who never quotes."""
        series = [*self.series, self.new_series("AAPL")._replace(strike=210)]
        members = [self.whose() for _ in range(12)] + [("CBOE", "ABSENT")]
        return [(exchange, member, self.random.choice(series)) for exchange, member in members]


def random_log(random, tick, *, updates, with_cancels, with_assigned):
    chance = Chance(random, tick)
    facts = chance.facts()
    rows = [chance.quote(0.3 if updates else 0.04) for _ in range(random.choice([40, 120, 300]))]
    for quote in random.sample(rows, len(rows) // 8):
        rival = chance.quote(0)  # Of the same series, at the same time.
        rows.append(quote._replace(bid=rival.bid, ask=rival.ask))
    if with_cancels:
        rows += [chance.cancel(quote) for quote in random.sample(rows, len(rows) // 6)]
    random.shuffle(rows)
    if random.random() < 0.3:
        rows.sort(key=lambda row: row.at)
    return Log(
        rows,
        facts,
        tick,
        phase=random.choice(["electronic", "electronic", "opening"]),
        close=chance.close,
        updates=updates,
        all_series=random.random() < 0.4,
        assigned=chance.assigned() if with_assigned else None,
    )


def in_parts(random, rows):
    """The rows as those of one to three files."""
    cuts = sorted(random.sample(range(5, len(rows), 5), random.randint(0, 2)))
    return [rows[start:end] for start, end in pairwise([0, *cuts, len(rows)])]


def symbol(series):
    return f"{series.root}{series.expiration:%y%m%d}{series.type[0].upper()}{series.strike * 1000:08}"


def as_csv(quotes):
    lines = [",".join(["venue", "member", "time", "symbol", *SIDES])]
    for quote in quotes:
        sides = ["" if getattr(quote, side) is None else str(getattr(quote, side)) for side in SIDES]
        at = quote.at.isoformat(timespec="milliseconds")
        lines.append(",".join([quote.exchange, quote.member, at, symbol(quote.series), *sides]))
    return "\n".join(lines).encode() + b"\n"


def assigned_csv(assigned, exchange_heading, member_heading):
    lines = [f"{exchange},{member},{symbol(series)}\n" for exchange, member, series in assigned]
    return "".join([f"{exchange_heading},{member_heading},symbol\n", *lines]).encode()


def as_fix(rows):
    messages = []
    for number, row in enumerate(rows, 1):
        kind, fields = ("Z", _cancel_fields(row)) if isinstance(row, Cancel) else ("S", _quote_fields(row))
        sent = f"{row.at.astimezone(UTC):%Y%m%d-%H:%M:%S.%f}"[:-3]
        session = {"sender": row.member, "target": row.exchange, "number": number, "sent": sent}
        messages.append(fix_logs.message(kind, *fields, **session))
    return fix_logs.log(*messages)


def _series_fields(series):
    is_call = int(series.type == "call")
    return f"55={series.root}|167=OPT|541={series.expiration:%Y%m%d}|201={is_call}|202={series.strike}"


def _quote_fields(quote):
    sides = {132: quote.bid, 133: quote.ask, 134: quote.bid_size, 135: quote.ask_size}
    given = [f"{tag}={value}" for tag, value in sides.items() if value is not None]
    return [f"117={quote.quote_id}", _series_fields(quote.series), *given]


def _cancel_fields(cancel):
    if cancel.series:
        return ["117=C|298=1|295=1", _series_fields(cancel.series)]
    if cancel.option_class:
        return [f"117=C|298=3|295=1|311={cancel.option_class}"]
    if cancel.quote_id:
        return [f"117={cancel.quote_id}|298=5"]
    return ["117=C|298=4"]
