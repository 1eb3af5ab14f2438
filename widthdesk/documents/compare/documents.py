"""Two circulars, compared."""

from collections.abc import Iterator
from dataclasses import replace
from datetime import date
from itertools import product

from widthdesk.documents.carry_over import without_past_dates
from widthdesk.documents.compare.changes import DocumentChange, Place, relief_entry
from widthdesk.documents.compare.tables import compare_tables
from widthdesk.documents.parts import CHAIN_NAMES, CHAIN_TABLES, Document, PrintedRelief
from widthdesk.documents.printing.wording import UNSTATED, effective, entry_period
from widthdesk.values.dates import long_date
from widthdesk.values.money import dollars
from widthdesk.values.text import classes_in_words, listed
from widthdesk.values.trading_days import latest_day

_DETAILS = {
    "exchange": "The exchange",
    "through": "The last day",
    "subject": "The subject",
    "issuer": "The issuer",
    "relief_requests_to": "The address for relief requests",
    "leaps_months": "The number of months that makes a series a LEAPS",
    "index_leaps_months": "The number of months that makes an index series a LEAPS",
}
# These differ from one circular to the next as a matter of course, so only a correction reports them.
_CORRECTED = {
    "issued": "The issue date",
    "effective": "The effective date",
    "list_action": "What it does to the list",
    "source": "The source",
    "replaces": "The circular that it replaces",
    "relief_rule": "The rule cited for relief",
    "relief_assumption": "The assumption about its relief",
    "unlisted_relief_through": "The end of relief for unnamed classes",
}


def compare_at_change_over(old: Document, new: Document) -> list[DocumentChange]:
    """What changes when a circular takes over from an earlier one. Any other pair is simply compared.

    Dates that have passed by then, and relief that has ended, are nobody's change.
    """
    day = new.effective
    if old.number == new.number or not (old.tables and new.tables) or day <= old.effective:
        return compare(old, new)
    if old.through and old.through < day:
        old = replace(old, through=None)
    return compare(without_past_dates(old, day), without_past_dates(new, day), since=day)


def compare(old: Document, new: Document, since: date = date.min) -> list[DocumentChange]:
    """Every difference between two circulars: in their days, tables, relief and other details.

    It leaves out the old one's listed days and relief that are over before `since`.
    """
    if old.chain != new.chain:
        return [
            DocumentChange(
                f"The two have no table in common: {old.number} is in the chain “{CHAIN_NAMES[old.chain]}”, "
                f"{new.number} in “{CHAIN_NAMES[new.chain]}”."
            )
        ]
    changes = [*_days(old, new, since)]
    for kind in CHAIN_TABLES[new.chain]:
        changes += compare_tables(kind, old.tables.get(kind), new.tables.get(kind))
    return [*changes, *_relief(old, new, since), *_list_details(old, new), *_details(old, new)]


def _days(old: Document, new: Document, since: date) -> Iterator[DocumentChange]:
    if old.days and not new.days:
        yield DocumentChange(f"It holds on every day, and no longer {old.when}.")
    elif new.days and not old.days:
        yield DocumentChange(f"It holds {new.when}, and no longer on every day.")
    else:
        to_come = {day for day in old.days if day >= since}
        for words, days in [("also", {*new.days} - {*old.days}), ("no longer", to_come - {*new.days})]:
            if days:
                yield DocumentChange(
                    f"It {words} holds on {listed([long_date(day) for day in sorted(days)])}."
                )


def _relief(old: Document, new: Document, since: date) -> Iterator[DocumentChange]:
    for words, place in _relief_only_in(new, old):
        yield DocumentChange(f"Relief is listed for {words}.", new=(place,))
    runs_on = " It still runs to its end." if since > date.min else ""
    for words, place in _relief_only_in(old, new, since):
        yield DocumentChange(f"Relief is no longer listed for {words}.{runs_on}", old=(place,))
    is_redated = bool(new.list_action) and old.when != new.when
    is_reworded = old.relief != new.relief and _granted(old) == _granted(new)
    if old.number == new.number and is_reworded and not is_redated:
        yield DocumentChange("Names, DPMs, grant numbers or the order in the relief table change.")


def _symbols(relief: PrintedRelief) -> list[str]:
    excepted = relief.except_classes
    return [named.symbol for named in relief.classes] or [classes_in_words((), excepted, most=len(excepted))]


def _terms(document: Document, relief: PrintedRelief) -> str:
    terms = UNSTATED if relief.unstated else "; ".join(sorted(map(str, relief.terms)))
    period = entry_period(document, relief)
    # A change to a list notice's own dates is reported once, and not for each of its classes.
    if document.list_action and (relief.starts, relief.through) == (document.effective, document.through):
        period = "for the notice's period"
    words = f"{terms}, {period}"
    if relief.exchanges:
        words += f", on {listed(sorted(relief.exchanges))}"
    if relief.previous:
        words += f", previously {dollars(relief.previous)}"
    return words


def _granted(document: Document) -> set[tuple[str, str]]:
    """A document's relief, as pairs of terms in words and a symbol."""
    pairs: set[tuple[str, str]] = set()
    for relief in document.relief:
        pairs.update(product([_terms(document, relief)], _symbols(relief)))
    return pairs


def _relief_only_in(
    document: Document, other: Document, since: date = date.min
) -> Iterator[tuple[str, Place]]:
    elsewhere = _granted(other)
    for at, relief in enumerate(document.relief):
        terms = _terms(document, relief)
        symbols = [symbol for symbol in _symbols(relief) if (terms, symbol) not in elsewhere]
        if symbols and latest_day(relief.through) >= since:
            yield f"{listed(symbols)}: {terms}", relief_entry(at)


def _list_details(old: Document, new: Document) -> Iterator[DocumentChange]:
    """The differences in what two notices say of the list, apart from their relief."""
    for words, symbols in [
        ("removes", {*new.removed} - {*old.removed}),
        ("no longer removes", {*old.removed} - {*new.removed}),
    ]:
        if symbols:
            yield DocumentChange(f"It {words} {listed(sorted(symbols))}.")
    if (old.exchanges or new.exchanges) and {*old.list_exchanges} != {*new.list_exchanges}:
        yield DocumentChange(f"It is for {listed(new.list_exchanges)}, not {listed(old.list_exchanges)}.")
    if old.keeps_wider != new.keeps_wider:
        runs = "now runs" if new.keeps_wider else "no longer runs"
        yield DocumentChange(f"Earlier relief that is wider {runs} on to its own end.")
    if old.number == new.number and old.follows_list != new.follows_list:
        names = "no longer names" if new.follows_list else "now names"
        yield DocumentChange(f"It {names} its first day. Effective: {effective(new)}.")
    if old.retracted != new.retracted:
        yield DocumentChange(
            "It is retracted, and has no effect." if new.retracted else "It is not retracted."
        )


def _details(old: Document, new: Document) -> Iterator[DocumentChange]:
    correction = old.number == new.number
    for name, words in (_DETAILS | _CORRECTED if correction else _DETAILS).items():
        before, after = getattr(old, name), getattr(new, name)
        if before != after:
            yield DocumentChange(f"{words} changes from {_shown(before)} to {_shown(after)}.")
    if old.underlying_exception != new.underlying_exception:
        may = "may now" if new.underlying_exception else "may no longer"
        yield DocumentChange(f"A series at or in the money {may} be quoted as wide as its underlying.")
    if correction:
        yield from (DocumentChange(f"A note is added: {note}") for note in new.notes if note not in old.notes)
        yield from (
            DocumentChange(f"A note is removed: {note}") for note in old.notes if note not in new.notes
        )


def _shown(value: object) -> str:
    if isinstance(value, date):
        return long_date(value)
    return f"“{value}”" if value and isinstance(value, str) else str(value or "none")
