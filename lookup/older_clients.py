"""What `GET rulebook/` leaves out for a client that can't read format 3.

Such a client has to answer `no_circular` wherever a missing APR table would have decided, and must never
fall back on another figure. It needs nothing of a list's notices but their names: the grants give the widths.
"""

import hashlib
from dataclasses import replace
from datetime import date
from typing import NamedTuple

from widthdesk.documents.parts import (
    APR,
    BANDS,
    OEPW,
    ONLY_ROW,
    Cell,
    CircularTable,
    Column,
    Document,
)
from widthdesk.documents.write import format_of, has_list_fields
from widthdesk.engine.rulebook import Rulebook
from widthdesk.rulebook_format import Snapshot, Stamp
from widthdesk.values.amounts.by_bid import NoLimit
from widthdesk.values.dates import LAST_YEAR

# What a client gets that doesn't ask for a version.
USUAL_VERSION = 2


class Omission(NamedTuple):
    """What is left out on one exchange, besides each APR table that the client can't read."""

    exchange: str
    # The APR tables of the circulars from this day on go too.
    apr_from: date = date.max
    # Every circular of APR and OEPW goes.
    every_band: bool = False
    # Its notices lose what they say of lists, and its grants which relief they are part of.
    lists: bool = False


def omissions_for(rulebook: Rulebook, version: int) -> tuple[Omission, ...]:
    """What a client of that version can't be given, for each exchange that has any such thing."""
    if version > USUAL_VERSION:
        return ()
    omissions = []
    for code, book in rulebook.by_exchange.items():
        omission = _omission_of_bands(book)
        if book.parts or any(has_list_fields(each.document) for each in book.editions.circulars):
            omission = (omission or Omission(code))._replace(lists=True)
        if omission:
            omissions.append(omission)
    return tuple(omissions)


def _omission_of_bands(book: Rulebook) -> Omission | None:
    code = book.exchange.code
    circulars = [each.document for each in book.editions.circulars if each.document.chain == BANDS]
    unreadable = [document for document in circulars if _is_unreadable(document)]
    if not unreadable:
        return None

    omission = Omission(code)
    # A grant goes on multiplying the table under which it began, when a later circular holds.
    if any(term.table == APR and term.multiple for grant in book.own_grants() for term in grant.terms):
        omission = Omission(code, apr_from=min(document.effective for document in unreadable))

    for document in circulars:
        if not _loses_its_apr(document, omission):
            continue
        # On its days the client would answer from the standing circular.
        if document.days:
            return Omission(code, every_band=True)
        # Its stand-in replaces nothing, which would bring back a circular that never came into force.
        if OEPW not in document.tables and _any_is_overtaken(circulars):
            return Omission(code, every_band=True)
    return omission


def _is_unreadable(document: Document) -> bool:
    return format_of(_without_list_fields(document)) > USUAL_VERSION


def _loses_its_apr(document: Document, omission: Omission) -> bool:
    if APR not in document.tables:
        return False
    return _is_unreadable(document) or max(document.days, default=document.effective) >= omission.apr_from


def _any_is_overtaken(circulars: list[Document]) -> bool:
    """Whether a circular takes effect no later than one that it replaces."""
    for newer in circulars:
        if any(older.number == newer.replaces and older.effective >= newer.effective for older in circulars):
            return True
    return False


def leave_out(snapshot: Snapshot, omissions: tuple[Omission, ...]) -> Snapshot:
    """The snapshot without what is omitted."""
    if not omissions:
        return snapshot
    by_exchange = {omission.exchange: omission for omission in omissions}
    circulars = []
    for version in snapshot.facts.circulars:
        if has_list_fields(version.document):
            version = replace(version, document=_without_list_fields(version.document))
        document = version.document
        omission = by_exchange.get(document.exchange)
        if not (document.tables or document.relief):
            continue
        if omission is None or document.chain != BANDS:
            circulars.append(version)
        elif omission.every_band:
            continue
        elif _loses_its_apr(document, omission):
            circulars.append(replace(version, document=_without_apr(document)))
        else:
            circulars.append(version)
    grants = [replace(grant, part_of=0) if grant.part_of else grant for grant in snapshot.facts.grants]
    facts = replace(snapshot.facts, circulars=circulars, grants=grants)
    return snapshot._replace(
        facts=facts, after=_marked(snapshot.after, omissions), through=_marked(snapshot.through, omissions)
    )


def _without_list_fields(document: Document) -> Document:
    """The document as format 2 can hold it, for answers to cite."""
    entries = tuple(
        replace(entry, exchanges=document.exchanges_of(entry), previous=None)
        for entry in document.relief
        if not (entry.unstated or document.retracted)
    )
    return replace(
        document,
        relief=entries,
        list_action="",
        exchanges=(),
        removed=(),
        keeps_wider=False,
        follows_list=False,
        retracted=False,
    )


def _without_apr(document: Document) -> Document:
    """The circular with only its OEPW.

    One that has no OEPW still has to end the circular before it. It becomes a stand-in, whose one column
    hasn't started, and which has no earlier circular to answer until it does.
    """
    if OEPW in document.tables:
        return replace(document, tables={OEPW: document.tables[OEPW]})
    never = Column(1, {ONLY_ROW: Cell(value=NoLimit())}, default=True, starts=date(LAST_YEAR, 12, 31))
    return replace(document, tables={OEPW: CircularTable((never,))}, replaces="")


def _marked(stamp: Stamp, omissions: tuple[Omission, ...]) -> Stamp:
    """Gives a revision an id for each set of omissions, so that a client fetches all when they change."""
    if not stamp.revision:
        return stamp
    mark = hashlib.sha256(repr(omissions).encode()).hexdigest()[:8]
    return Stamp(stamp.revision, f"{stamp.id}-{mark}")
