"""The rules of widths, as plainly as they can be put. It shares no code with the product.

It knows only the present record: to ask about an earlier `known_at`, keep a copy from then.
"""

from calendar import FRIDAY
from dataclasses import dataclass, field
from datetime import date, datetime, time, timedelta
from decimal import Decimal
from zoneinfo import ZoneInfo

CHICAGO, NEW_YORK = ZoneInfo("America/Chicago"), ZoneInfo("America/New_York")
DAY = timedelta(days=1)
FOR_EVER = datetime(3000, 1, 1, tzinfo=CHICAGO)
NO_LIMIT = Decimal(10_000_000)
UNDERLYINGS_WIDTH = Decimal("7.5")
ROWS_A_AND_B = {"A": ["opening", "open_outcry"], "B": ["electronic"]}
# META and ZZZQ are not in the directory. Nothing names NEVR, and ROOT is at times another class's root.
NAMED = ["IBM", "KO", "SPX", "UVXY", "META", "ZZZQ"]
CLASSES = [*NAMED, "NEVR", "ROOT"]


def times(width, multiple):
    return min(width * Decimal(multiple), NO_LIMIT)


def own_width(amount, bid):
    return NO_LIMIT if amount.get("no_limit") else tier_width(amount.get("tiers", [amount]), bid)


def tier_width(tiers, bid):
    """Tiers are written as in a circular's YAML, from lowest to highest."""
    for tier in tiers:
        if bid < Decimal(tier.get("below", "Inf")) and bid <= Decimal(tier.get("through", "Inf")):
            return Decimal(tier["width"])


@dataclass(eq=False)
class Circular:
    """`columns` are written as in a circular's YAML, with dates for days. The first is the default.

    A notice has none. The OEPW counts as a phase.
    """

    number: str
    effective: date
    columns: list
    breaker: Decimal | None
    replaces: "Circular | None" = None
    # From when each class's printed relief is withdrawn. No correction forgets these.
    withdrawn: dict = field(default_factory=dict)

    phases: dict = field(default_factory=lambda: ROWS_A_AND_B)
    through: date = date.max
    days: list = field(default_factory=list)
    underlying_exception: bool = True

    def width(self, option_class, group, day, phase, leaps, bid):
        """None where it doesn't cover the series."""
        row = next((row for row, phases in self.phases.items() if phase in phases), None)
        named = [
            column
            for column in self.columns
            if (leaps and column.get("leaps"))
            or group in column.get("groups", [])
            or any(
                member["symbol"] == option_class
                and member.get("starts", date.min) <= day <= member.get("through", date.max)
                for member in column.get("classes", [])
            )
        ] or [column for column in self.columns if column.get("default")]
        if row is None or not named:
            return None
        if any(day < column.get("starts", date.min) for column in named):
            before = self.replaces
            holds = before and day <= before.through
            return before.width(option_class, group, day, phase, leaps, bid) if holds else None
        return max(self._cell(column["rows"][row], row, bid) for column in named)

    def _cell(self, cell, row, bid):
        if "multiple" in cell:
            return times(self._cell(self.columns[0]["rows"][row], row, bid), cell["multiple"])
        return own_width(cell, bid)


@dataclass
class Grant:
    """No classes means all. `through` is a last day, a cycle as (year, month), or None."""

    id: int
    classes: list
    terms: list
    starts: datetime
    through: date | tuple | None
    circular: Circular | None = None
    # Each is a time and its classes, or none for the whole grant.
    withdrawals: list = field(default_factory=list)
    # Whether a circular printed it, or a grant that it amends.
    from_print: bool = False
    excepted: list = field(default_factory=list)

    def withdraw(self, at, classes):
        self.withdrawals.append((at, classes))
        if self.circular:
            for each in classes or self.classes or CLASSES:
                self.circular.withdrawn[each] = min(at, self.circular.withdrawn.get(each, FOR_EVER))

    def withdrawn_from(self, option_class):
        times = [at for at, classes in self.withdrawals if not classes or option_class in classes]
        return min(times, default=FOR_EVER)


def rg13_018():
    row_a = [("2", ".50"), ("5", ".80"), ("10", "1"), ("20", "2"), ("50", "3"), ("100", "5"), ("200", "8")]
    default = {
        "A": [{"below" if edge == "2" else "through": edge, "width": width} for edge, width in row_a],
        "B": [{"through": "100", "width": "5"}, {"through": "200", "width": "8"}],
    }
    ultra = {"tiers": [{"through": "200", "width": "10"}, {"width": "12"}]}
    columns = [
        {
            "default": True,
            "rows": {row: {"tiers": [*tiers, {"width": "12"}]} for row, tiers in default.items()},
        },
        {"leaps": True, "classes": [{"symbol": "SPX"}], "rows": {key: {"multiple": "2"} for key in "AB"}},
        {"groups": ["UltraLong"], "rows": dict.fromkeys("AB", ultra)},
    ]
    return Circular("RG13-018", date(2013, 1, 30), columns, Decimal(3))


class Model:
    """One exchange, with what all share."""

    def __init__(self, zone):
        self.zone = zone
        # The standing circulars of widths, and those of the OEPW.
        self.circulars, self.bands = [], []
        self.notices, self.for_listed_days = [], []
        self.grants = []
        # By id: the class, its trigger and its rescission.
        self.breakers = {}
        self.closures = set()
        # Later entries lie over earlier ones.
        self.listings = [("SPX", date.min, "index", ""), ("UVXY", date.min, "etf", "UltraLong")]
        self.roots = [("SPXW", date.min, date.max, "SPX")]

    def midnight(self, day):
        return datetime.combine(day, time.min, self.zone)

    def day_of(self, moment):
        return moment.astimezone(self.zone).date()

    def amend(self, old, new, written, approved):
        """The old grant runs until the new one takes over, and its withdrawals stand."""
        for at, classes in old.withdrawals:
            if at > written or (classes and not new.classes):
                covered = [each for each in classes if each in (new.classes or CLASSES)]
                new.withdrawals += [(at, covered)] if covered or not classes else []
        old.withdraw(approved if approved < old.starts else max(approved, new.starts), [])
        new.from_print = old.from_print
        self.grants.append(new)

    def print_relief(self, circular, grants):
        """Publishes a circular's relief, in place of whatever an earlier version printed."""
        for grant in grants:
            grant.from_print, covered = True, grant.classes or CLASSES
            grant.withdrawals = [(at, [each]) for each, at in circular.withdrawn.items() if each in covered]
        self.grants = [grant for grant in self.grants if grant.circular is not circular] + grants

    def is_open(self, day):
        return day.weekday() < 5 and day not in self.closures

    def last_day(self, through):
        if not isinstance(through, tuple):
            return through or FOR_EVER.date()
        third_week = [date(*through, number) for number in range(15, 22)]
        [day] = [each for each in third_week if each.weekday() == FRIDAY]
        while not self.is_open(day):
            day -= DAY
        return day

    def has_breaker(self, option_class, at):
        for symbol, triggered, rescinded in self.breakers.values():
            if symbol == option_class and triggered <= at < rescinded:
                last = self.day_of(triggered) + DAY
                while not self.is_open(last):
                    last += DAY
                if self.day_of(at) <= last:
                    return True
        return False

    def width(self, symbol, at, phase, months_left, bid, in_the_money=False):
        """The widest quote allowed, or None where no circular covers it."""
        day, chain = self.day_of(at), self.bands if phase == "oepw" else self.circulars
        option_class = symbol = symbol.rstrip("0123456789")
        for root, first, last, its_class in self.roots:
            if root == symbol and first <= day <= last:
                option_class = its_class
        kind, group = "stock", ""
        for listed, first, *place in self.listings:
            if listed == option_class and first <= day:
                kind, group = place
        leaps = months_left >= (12 if kind == "index" else 9)
        breaker = kind != "index" and self.has_breaker(option_class, at)

        def under(circular):
            width = circular.width(option_class, group, day, phase, leaps, bid)
            return width and times(width, circular.breaker if breaker and circular.breaker else 1)

        standing = _standing(chain, day)
        listing_the_day = [each for each in self.for_listed_days[::-1] if day in each.days]
        answering = next((each for each in [*listing_the_day, standing] if each and under(each)), None)
        if answering is None:
            return None
        widths, stacking = [under(answering)], [1]
        for grant in self.grants:
            if (grant.classes and option_class not in grant.classes) or option_class in grant.excepted:
                continue
            if not (
                grant.starts <= at < grant.withdrawn_from(option_class)
                and day <= self.last_day(grant.through)
            ):
                continue
            own, first_day = grant.circular, self.day_of(grant.starts)
            if own not in chain or day < own.effective:
                own = _standing(chain, first_day) or next((c for c in chain if c.effective > first_day), None)
            earlier = own and own is not standing and own.effective <= day
            base = (earlier and under(own)) or widths[0]
            for term in grant.terms:
                series = ("all", "leaps" if leaps else "near")
                if phase in term.get("phases", [term.get("table")]) and term.get("series", "all") in series:
                    if term.get("stacks"):
                        stacking.append(Decimal(term["multiple"]))
                    elif "multiple" in term:
                        widths.append(times(base, term["multiple"]))
                    else:
                        widths.append(own_width(term, bid))
        exception = in_the_money and all(each.underlying_exception for each in (standing, answering) if each)
        return max(times(max(widths), max(stacking)), UNDERLYINGS_WIDTH * exception)


def _standing(chain, day):
    last = [None, *(circular for circular in chain if circular.effective <= day)][-1]
    return last if last and day <= last.through else None
