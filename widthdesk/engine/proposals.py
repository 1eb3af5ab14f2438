"""The facts that a change to a class or a root would add. `widthdesk.replay` has those of relief.

Approval stores the facts. A preview adds the same ones to a copy of the rulebook: `book.extended(facts)`.
"""

from datetime import date, datetime

from widthdesk.engine.facts import Facts, OptionClass, Root
from widthdesk.engine.rulebook import Rulebook
from widthdesk.values.listings import Listing, RootAssignment, assignment_rows


def class_facts(book: Rulebook, symbol: str, listing: Listing, now: datetime) -> Facts:
    """A class's kind and group from a day on. One that is listed already keeps its name and DPM."""
    on_file = book.classes.get(symbol)
    named = on_file[0] if on_file else listing
    option_class = OptionClass(
        symbol=symbol,
        recorded_at=now,
        name=named.name,
        kind=listing.kind,
        group=listing.group,
        dpm=named.dpm,
        starts=listing.starts or date.min,
    )
    return Facts(classes=[option_class])


def root_facts(root: str, assignment: RootAssignment, now: datetime) -> Facts:
    """A root's class for a period."""
    roots = [
        Root(
            root=root,
            symbol=row.symbol,
            recorded_at=now,
            starts=row.starts or date.min,
            through=row.through or date.max,
            assumed=row.assumed,
        )
        for row in assignment_rows(assignment)
    ]
    return Facts(roots=roots)
