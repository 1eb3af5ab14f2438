"""The rules of widths, as plainly as they can be put. It shares no code with the product.

It knows only the present record: to ask about an earlier `known_at`, keep a copy from then.
"""

from dataclasses import dataclass, field
from datetime import date
from decimal import Decimal

from tests.histories.days import DAY, FOR_EVER

NO_LIMIT = Decimal(10_000_000)
UNDERLYINGS_WIDTH = Decimal("7.5")
ROWS_A_AND_B = {"A": ["opening", "open_outcry"], "B": ["electronic"]}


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

    The OEPW counts as a phase.
    """

    number: str
    effective: date
    columns: list
    breaker: Decimal | None
    replaces: "Circular | None" = None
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

    def __init__(self, exchange, calendar):
        self.exchange, self.calendar = exchange, calendar
        # The standing circulars of widths, and those of the OEPW.
        self.circulars, self.bands = [], []
        self.for_listed_days = []
        # Each is a class, a trigger, and when it is rescinded or, if it is recorded, None.
        self.breakers = []
        # Later entries lie over earlier ones.
        self.listings = [("SPX", date.min, "index", ""), ("UVXY", date.min, "etf", "UltraLong")]
        self.roots = [("SPXW", date.min, date.max, "SPX")]

    def has_breaker(self, option_class, at):
        rescinded = {}
        for symbol, triggered, rescinded_at in self.breakers:
            if symbol == option_class and rescinded_at is None:
                rescinded[triggered] = FOR_EVER
            elif symbol == option_class and triggered in rescinded:
                rescinded[triggered] = min(rescinded[triggered], rescinded_at)
        for triggered, rescinded_at in rescinded.items():
            last_day = self.calendar.open_day_from(self.calendar.day_of(triggered) + DAY)
            if triggered <= at < min(rescinded_at, self.calendar.end(last_day)):
                return True
        return False

    def width(self, relief, symbol, at, phase, months_left, bid, in_the_money=False):
        """The widest quote allowed under a ReliefModel's relief, or None where no circular covers it."""
        day, chain = self.calendar.day_of(at), self.bands if phase == "oepw" else self.circulars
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
        place = (self.exchange, "oepw" if phase == "oepw" else "width")
        for stretch in relief.running(place, option_class, at):
            own = next((each for each in chain if each.number == getattr(stretch.source, "number", "")), None)
            if own is None or day < own.effective:
                first_day = self.calendar.day_of(stretch.starts)
                own = _standing(chain, first_day) or next((c for c in chain if c.effective > first_day), None)
            earlier = own and own is not standing and own.effective <= day
            base = (earlier and under(own)) or widths[0]
            for term in stretch.terms:
                series = ("all", "leaps" if leaps else "near")
                if phase in term.get("phases", ["oepw"]) and term.get("series", "all") in series:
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
