"""What became of a published notice's relief: the classes for which it was since withdrawn or replaced."""

from collections import defaultdict
from collections.abc import Iterator
from datetime import datetime
from typing import NamedTuple

from widthdesk.documents.parts import REPLACE, Document
from widthdesk.documents.printing.wording import exchanges_covered
from widthdesk.engine.active_relief import grant_end, grants_during
from widthdesk.engine.citations import published_in
from widthdesk.engine.facts import UNLISTED, Grant
from widthdesk.engine.lists_on_file import ListsOnFile
from widthdesk.engine.rulebook import Rulebook
from widthdesk.values.clock import INSTANT, NEVER
from widthdesk.values.terms import SCOPE_WORDS, WIDTH

WITHDRAWN, REPLACED, REMOVED = "withdrawn", "replaced", "removed"


class Cause(NamedTuple):
    """Why relief ends early: WITHDRAWN, REPLACED by a notice or by the desk's `relief`, or REMOVED."""

    outcome: str
    # The notice's exchange, number and name.
    notice: tuple[str, str, str] | None = None
    relief: int | None = None


class EarlyEnd(NamedTuple):
    """Classes whose relief ends sooner than a notice says. No `classes` means all of them."""

    at: datetime
    cause: Cause
    # Like “on the APR”, if the relief is not on widths.
    bands: str
    classes: tuple[str, ...]
    # Empty if it is so on every exchange that the notice covers.
    exchanges: tuple[str, ...]


def early_ends(book: Rulebook, document: Document) -> list[EarlyEnd]:
    """The early ends of the relief that a document's latest version grants or announces, earliest first."""
    if document.retracted:
        return []
    versions = book.on(document.exchange).editions.circulars
    corrected_at = {each.recorded_at for each in versions if each.document.number == document.number}
    codes = exchanges_covered(document)
    exchanges_by_end: dict[EarlyEnd, list[str]] = defaultdict(list)
    for code in codes:
        for end in _OnOneExchange(book.on(code), document, corrected_at).early_ends():
            exchanges_by_end[end].append(code)
    ends = []
    for end, own_codes in exchanges_by_end.items():
        ends.append(end if own_codes == codes else end._replace(exchanges=tuple(own_codes)))
    return sorted(ends, key=lambda end: (end.at, end.classes))


class _OnOneExchange:
    """A document's relief on one exchange, by everything on record."""

    def __init__(self, book: Rulebook, document: Document, corrected_at: set[datetime]) -> None:
        self.book = book
        self.document = document
        self.corrected_at = corrected_at
        self.edition = book.editions.latest
        self.lists = book.derived(ListsOnFile, NEVER)
        # The notices that can take a class off the list, by the moment at which they do.
        self.removers: dict[datetime, list[Document]] = defaultdict(list)
        for notice in self.lists.documents.values():
            if notice.removed or notice.list_action == REPLACE:
                first_day = self.lists.first_day(notice, notice.effective)
                self.removers[book.clock.start_of(first_day)].append(notice)

    def early_ends(self) -> Iterator[EarlyEnd]:
        classes_by_end: dict[EarlyEnd, set[str]] = defaultdict(set)
        for (symbol, bands), grants in self._grants_by_class().items():
            ends = [(grant, grant_end(self.book, self.edition, grant, symbol, NEVER)) for grant in grants]
            # A grant that never applied may only have given way to another of the same relief.
            applied = [(grant, ends_at) for grant, ends_at in ends if ends_at > grant.starts_at]
            for grant, ends_at in applied or ends[-1:]:
                if self._is_sooner_than_printed(grant, symbol, ends_at):
                    at = max(ends_at, grant.starts_at)
                    end = EarlyEnd(at, self._cause(grant, symbol, at), bands, classes=(), exchanges=())
                    classes_by_end[end].add(symbol)
        for end, classes in classes_by_end.items():
            yield end if UNLISTED in classes else end._replace(classes=tuple(sorted(classes)))

    def _grants_by_class(self) -> dict[tuple[str, str], list[Grant]]:
        """Its grants for each class and band, oldest first, without those that a correction took back."""
        announced = self.document.announced_grants
        found = defaultdict(list)
        for grant in self.book.own_grants():
            if not (grant.granted_by(self.document) or grant.relief_id in announced):
                continue
            symbols = set(grant.classes) or {UNLISTED, *self.book.left_out_of(grant)} - grant.except_classes
            for withdrawal in self.book.withdrawals.get(grant.id, ()):
                is_correction = withdrawal.recorded_at in self.corrected_at
                came_later = withdrawal.recorded_at > grant.recorded_at
                if is_correction and came_later and withdrawal.at <= grant.starts_at:
                    symbols = symbols - withdrawal.classes if withdrawal.classes else set()
            for symbol in symbols:
                found[symbol, _bands_of(grant)].append(grant)
        return found

    def _is_sooner_than_printed(self, grant: Grant, symbol: str, ends_at: datetime) -> bool:
        calendar = self.edition.calendar
        if ends_at >= calendar.period_end(grant.through):
            return False
        if grant.granted_by(self.document):
            return True
        # An announcement leaves out, or gives the last day of, a class that was withdrawn before it.
        for entry in self.document.relief:
            names_it = any(each.symbol == symbol for each in entry.classes)
            covers_it = names_it or (entry.all_classes and symbol not in entry.except_classes)
            if entry.grant == grant.relief_id and covers_it:
                end_of_last_day = self.book.clock.end_of(self.book.clock.day_of(ends_at - INSTANT))
                return entry.through == grant.through or end_of_last_day < calendar.period_end(entry.through)
        return False

    def _cause(self, grant: Grant, symbol: str, at: datetime) -> Cause:
        for other, _ in grants_during(self.book, symbol, at, at, NEVER):
            same_kind = bool(other.classes) == bool(grant.classes) and _bands_of(other) == _bands_of(grant)
            if same_kind and other.starts_at == at and not other.granted_by(self.document):
                notice = published_in(self.book, other, NEVER)
                return Cause(REPLACED, _named(notice)) if notice else Cause(REPLACED, relief=other.relief_id)
        for notice in self.removers.get(at, ()):
            takes_it_off = notice.list_action == REPLACE or symbol in notice.removed
            if grant.classes and takes_it_off and not grant.granted_by(notice):
                return Cause(REMOVED, _named(notice))
        return Cause(WITHDRAWN)


def _bands_of(grant: Grant) -> str:
    tables = sorted({term.table for term in grant.terms})
    return "" if WIDTH in tables else " and ".join(SCOPE_WORDS[table] for table in tables)


def _named(notice: Document) -> tuple[str, str, str]:
    return notice.exchange, notice.number, notice.name
