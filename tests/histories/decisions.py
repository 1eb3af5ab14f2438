"""What people decide about relief, as the model keeps it.

Relief and its amendments are a *family*, named after the first request or after the notice that printed it.
"""

from dataclasses import dataclass
from datetime import date, datetime

# META and ZZZQ are not in the directory. Nothing names NEVR, and ROOT is at times another class's root.
NAMED = ["IBM", "KO", "SPX", "UVXY", "META", "ZZZQ"]
CLASSES = [*NAMED, "NEVR", "ROOT"]
FULL_LISTS = ("replace", "roll_over")


def table_of(term):
    return term.get("table") or "width"


@dataclass(frozen=True)
class Relief:
    """No classes means all but the excepted. `starts` is a moment in a request, and a day in a notice."""

    classes: list
    terms: list
    exchanges: list
    starts: datetime | date | None = None
    through: date | tuple | None = None
    excepted: list | tuple = ()

    @property
    def covered(self):
        return set(self.classes or CLASSES) - set(self.excepted)

    @property
    def lists(self):
        """Each exchange and table that it is for."""
        return {(exchange, table_of(term)) for exchange in self.exchanges for term in self.terms}


@dataclass(frozen=True)
class Notice:
    """A notice, or the relief that a circular prints. `action` is what it does to the list, if anything."""

    number: str
    issued: date
    exchanges: list
    entries: list
    action: str | None = None
    effective: date | None = None
    through: date | None = None
    removed: list | tuple = ()
    keeps_wider: bool = False
    retracted: bool = False
    # When it was first published.
    recorded: datetime | None = None

    @property
    def family(self):
        return self.number

    @property
    def lists(self):
        """The exchanges and tables whose lists it replaces, rolls over or removes from."""
        tables = {table_of(term) for entry in self.entries if entry.classes for term in entry.terms}
        return {(exchange, table) for exchange in self.exchanges for table in tables or ["width"]}


@dataclass(frozen=True)
class Request:
    """A request, and once it is `recorded` a grant. It was last edited or confirmed at `confirmed`."""

    name: str
    family: str
    relief: Relief
    written: datetime
    confirmed: datetime
    recorded: datetime | None = None
    amends: bool = False
    # The classes that were offered to an amendment or a renewal.
    offered: frozenset = frozenset()
    # The family that it renews, and whether it still takes its terms from that.
    renews: str | None = None
    follows: bool = False
    # A notice can print several reliefs. These are the classes of the one that this request goes back to.
    scope: frozenset = frozenset(CLASSES)

    @property
    def starts(self):
        return self.relief.starts or self.recorded

    @property
    def dropped(self):
        return self.offered - self.relief.covered


@dataclass(frozen=True)
class Withdrawal:
    """It is `by_name` unless it was for the whole of the relief."""

    # The classes that it ends, by family.
    classes: dict
    by_name: bool
    at: datetime
    recorded: datetime
