"""The desk's own grants, as a circular would print them."""

from collections.abc import Collection

from circulars.clock import NEVER, day_of
from circulars.document.parts import PrintedRelief, ReliefClass
from lookup.rulebooks import current_rulebook, present


def desk_grants(ids: Collection[int] | None) -> dict[int, PrintedRelief]:
    """Those with these ids or, with None, those that have not ended. What is withdrawn is left out."""
    book = current_rulebook()
    now, calendar = present(book), book.editions.latest.calendar
    printed = {}
    for grant in filter(None, map(book.grants_by_id.get, book.grants_by_id if ids is None else ids)):
        if grant.circular or (ids is None and calendar.period_end(grant.through) <= now):
            continue
        withdrawals = book.withdrawals.get(grant.id, ())
        symbols = [s for s in grant.classes if not any(s in withdrawal.classes for withdrawal in withdrawals)]
        if any(not withdrawal.classes for withdrawal in withdrawals) or (grant.classes and not symbols):
            continue
        starts = day_of(grant.starts_at)
        records = [book.find_class(symbol, starts, NEVER).option_class for symbol in symbols]
        classes = tuple(ReliefClass(s, r.name, r.dpm) for s, r in zip(symbols, records, strict=True))
        printed[grant.id] = PrintedRelief(classes, grant.terms, starts, grant.through, not classes, grant.id)
    return printed
