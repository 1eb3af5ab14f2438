"""The rules of widths, as plainly as they can be put. It shares no code with the product.

It knows only the present record: to ask about an earlier `known_at`, keep a copy from then.
"""

from dataclasses import dataclass, field
from datetime import date, datetime, time, timedelta
from decimal import Decimal
from zoneinfo import ZoneInfo

CHICAGO = ZoneInfo("America/Chicago")
DAY = timedelta(days=1)
FOR_EVER = datetime(3000, 1, 1, tzinfo=CHICAGO)
# META and ZZZQ are not in the directory. Nothing names NEVR, and ROOT is at times another class's root.
NAMED = ["IBM", "KO", "SPX", "UVXY", "META", "ZZZQ"]
CLASSES = [*NAMED, "NEVR", "ROOT"]


def midnight(day):
    return datetime.combine(day, time.min, CHICAGO)


def day_of(moment):
    return moment.astimezone(CHICAGO).date()


def tier_width(tiers, bid):
    """Tiers are written as in a circular's YAML, from lowest to highest."""
    for tier in tiers:
        if bid < Decimal(tier.get("below", "Inf")) and bid <= Decimal(tier.get("through", "Inf")):
            return Decimal(tier["width"])


@dataclass
class Circular:
    """`columns` are written as in a circular's YAML, with dates for days. The first is the default."""

    number: str
    effective: date
    columns: list
    breaker: Decimal | None
    replaces: "Circular | None" = None
    # From when each class's printed relief is withdrawn. No correction forgets these.
    withdrawn: dict = field(default_factory=dict)

    def width(self, option_class, group, day, row, leaps, bid):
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
        ] or self.columns[:1]
        if any(day < column.get("starts", date.min) for column in named):
            return self.replaces.width(option_class, group, day, row, leaps, bid)
        return max(self._cell(column["rows"][row], row, bid) for column in named)

    def _cell(self, cell, row, bid):
        if "multiple" in cell:
            return Decimal(cell["multiple"]) * self._cell(self.columns[0]["rows"][row], row, bid)
        return tier_width(cell.get("tiers", [cell]), bid)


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
        {"rows": {row: {"tiers": [*tiers, {"width": "12"}]} for row, tiers in default.items()}},
        {"leaps": True, "classes": [{"symbol": "SPX"}], "rows": {key: {"multiple": "2"} for key in "AB"}},
        {"groups": ["UltraLong"], "rows": dict.fromkeys("AB", ultra)},
    ]
    return Circular("RG13-018", date(2013, 1, 30), columns, Decimal(3))


class Model:
    def __init__(self):
        self.circulars = [rg13_018()]
        self.grants = []
        # By id: the class, its trigger and its rescission.
        self.breakers = {}
        self.closures = set()
        # Later entries lie over earlier ones.
        self.listings = [("SPX", date.min, "index", ""), ("UVXY", date.min, "etf", "UltraLong")]
        self.roots = [("SPXW", date.min, date.max, "SPX")]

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
            return through or day_of(FOR_EVER)
        day = next(day for n in range(15, 22) if (day := date(*through, n)).weekday() == 4)
        while not self.is_open(day):
            day -= DAY
        return day

    def has_breaker(self, option_class, at):
        for symbol, triggered, rescinded in self.breakers.values():
            if symbol == option_class and triggered <= at < rescinded:
                last = day_of(triggered) + DAY
                while not self.is_open(last):
                    last += DAY
                if day_of(at) <= last:
                    return True
        return False

    def in_force(self, day):
        return [circular for circular in self.circulars if circular.effective <= day][-1]

    def width(self, symbol, at, phase, months_left, bid):
        day, row = day_of(at), "B" if phase == "electronic" else "A"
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
            width = circular.width(option_class, group, day, row, leaps, bid)
            return width * circular.breaker if breaker and circular.breaker else width

        widths = [under(self.in_force(day))]
        for grant in self.grants:
            if grant.classes and option_class not in grant.classes:
                continue
            if not (
                grant.starts <= at < grant.withdrawn_from(option_class)
                and day <= self.last_day(grant.through)
            ):
                continue
            own = grant.circular
            if own is None or day < own.effective:
                own = self.in_force(day_of(grant.starts))
            for term in grant.terms:
                if phase in term["phases"] and term["series"] in ("all", "leaps" if leaps else "near"):
                    if "multiple" in term:
                        widths.append(Decimal(term["multiple"]) * under(own))
                    else:
                        widths.append(tier_width(term.get("tiers", [term]), bid))
        return max(widths)
