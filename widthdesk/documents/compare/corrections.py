"""Slips in a correction: it was written from an old version, or it is another notice altogether."""

from collections import defaultdict
from collections.abc import Hashable
from dataclasses import replace

from widthdesk.documents.compare.documents import compare
from widthdesk.documents.parts import NOTICES, Document
from widthdesk.values.text import some_of


def taken_back(earlier: Document, latest: Document, correction: Document) -> list[str]:
    """The changes by which a correction of `latest` goes back to what `earlier` said, as sentences."""
    was, now, new = _by_class(earlier), _by_class(latest), _by_class(correction)
    symbols = set()
    for key in now.keys() | new.keys():
        if new.get(key) == was.get(key) != now.get(key):
            symbols.add(key[0])
    sentences = [f"The relief for {some_of(sorted(symbols))} changes back."] if symbols else []
    going_back = _changes_beside_relief(latest, earlier)
    return sentences + [text for text in _changes_beside_relief(latest, correction) if text in going_back]


def voided_as_by_another(latest: Document, correction: Document) -> list[str]:
    """The classes that a correction drops, if it seems to be another notice under this one's number.

    It does if it drops every class, or has another issue date.
    """
    named = {symbol for symbol, _ in _by_class(latest)}
    dropped = named - {symbol for symbol, _ in _by_class(correction)}
    seems_another = dropped == named or correction.issued != latest.issued
    return sorted(dropped) if latest.chain == NOTICES and seems_another else []


def _by_class(document: Document) -> dict[tuple[str, str], set[Hashable]]:
    """What a document says of each class, by aspect, so that an old figure shows beside a new date."""
    said: dict[tuple[str, str], set[Hashable]] = defaultdict(set)
    for relief in document.relief:
        for symbol in [each.symbol for each in relief.classes] or ["all classes"]:
            said[symbol, "amounts"].update(term.amount for term in relief.terms)
            said[symbol, "coverage"].update(term.coverage for term in relief.terms)
            said[symbol, "starts"].add(relief.starts)
            said[symbol, "through"].add(relief.through)
            said[symbol, "exchanges"].update(document.exchanges_of(relief))
        for symbol in relief.except_classes:
            said[symbol, "excepted"].add(True)
    for symbol in document.removed:
        said[symbol, "removed"].add(True)
    return dict(said)


def _changes_beside_relief(old: Document, new: Document) -> list[str]:
    changes = compare(replace(old, relief=(), removed=()), replace(new, relief=(), removed=()))
    return [change.text for change in changes]
