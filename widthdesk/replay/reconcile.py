"""The grants and withdrawals that make the stored relief what the replay says it should be.

It only adds, so every earlier answer stays on record. A stored grant is kept for a class if it is right, or
only has to end sooner. Otherwise it is withdrawn from its start, and a new grant takes its place.
"""

from collections import defaultdict
from collections.abc import Iterable, Mapping
from dataclasses import dataclass, field, replace
from datetime import datetime
from typing import NamedTuple

from widthdesk.engine.active_relief import withdrawn_from
from widthdesk.engine.facts import UNLISTED, Facts, Grant, Withdrawal
from widthdesk.engine.rulebook import Rulebook
from widthdesk.replay.changes import Approval, Ending, Publication, ReliefChange, Undoing
from widthdesk.replay.families import Cut
from widthdesk.replay.lists import ListKey
from widthdesk.replay.log import Story
from widthdesk.replay.timelines import Span
from widthdesk.values.clock import NEVER
from widthdesk.values.terms import Term
from widthdesk.values.trading_days import Through, latest_end


class Shape(NamedTuple):
    """What a grant gives, whatever its classes. `owner` is the desk's relief, or the notice."""

    owner: Story
    terms: frozenset[Term]
    starts_at: datetime
    through: Through


@dataclass
class _Wanted:
    """One class's share of a grant that should be on file. Entry 0 is relief that was carried on."""

    shape: Shape
    entry: int
    terms: tuple[Term, ...]
    ends_at: datetime
    cut: Cut | None
    exchanges: list[str] = field(default_factory=list)


class _End(NamedTuple):
    """A withdrawal to add, but for its classes."""

    grant_id: int
    at: datetime
    reason: str = ""
    replaced_by: int | None = None
    taken_from: int | None = None
    # Whether someone withdrew these classes by name, so that the record should name them too.
    by_name: bool = False


class Reconciler:
    """Takes one class after another, UNLISTED first, and then gives the facts for them all."""

    def __init__(self, book: Rulebook, change: ReliefChange) -> None:
        self.book = book
        self.change = change
        self._shapes: dict[int, Shape] = {}
        # The grants to add, and their classes so far. An approved request has a grant whatever comes of it.
        self._new: dict[int, Grant] = {}
        self._new_ids: dict[object, int] = {}
        self._classes: dict[int, list[str]] = defaultdict(list)
        self._ends: dict[_End, list[str]] = defaultdict(list)
        # When the withdrawals for all classes that are to be added end each grant.
        self._whole_ends: dict[int, datetime] = {}
        self._new_for_all: list[Grant] = []
        if isinstance(change, Approval):
            self._new[change.grant.id] = change.grant

    def add(self, symbol: str, stored: Iterable[Grant], spans: Mapping[ListKey, list[Span]]) -> None:
        """Compares the grants that cover a class with its replayed relief."""
        grants = list(stored)
        if isinstance(self.change, Approval) and self.change.covers(symbol):
            grants.append(self.change.grant)
        if symbol != UNLISTED:
            grants += self._new_for_all
        by_shape: dict[Shape, list[Grant]] = defaultdict(list)
        for grant in grants:
            by_shape[self._shape_of(grant)].append(grant)
        ends = {grant.id: self._stored_end(grant, symbol) for grant in grants}
        spare = {grant.id: grant for grant in grants if ends[grant.id] > grant.starts_at}

        successors: dict[Shape, int] = {}
        for wanted in sorted(self._wanted(spans), key=lambda each: each.ends_at, reverse=True):
            alike = by_shape[wanted.shape]
            fitting = [
                grant
                for grant in alike
                if grant.id in spare
                and set(grant.exchanges) == set(wanted.exchanges)
                and ends[grant.id] >= wanted.ends_at
            ]
            if fitting:
                grant = min(fitting, key=lambda each: ends[each.id])
                del spare[grant.id]
                if wanted.ends_at < ends[grant.id]:
                    self._end(grant, symbol, wanted.cut)
            elif wanted.ends_at > wanted.shape.starts_at:
                grant = self._new_grant(symbol, wanted, alike)
                successors.setdefault(wanted.shape, grant.id)
                if wanted.ends_at < NEVER:
                    self._end(grant, symbol, wanted.cut)
        for grant in spare.values():
            self._void(grant, symbol, successors.get(self._shape_of(grant)))

    def facts(self) -> Facts:
        grants = dict(self._new)
        for grant_id, symbols in self._classes.items():
            if UNLISTED in symbols:
                grants[grant_id] = replace(grants[grant_id], except_classes=frozenset(symbols) - {UNLISTED})
            else:
                grants[grant_id] = replace(grants[grant_id], classes=tuple(symbols))
        withdrawals: list[Withdrawal] = []
        added: dict[int, list[Withdrawal]] = defaultdict(list)
        for end in sorted(self._ends, key=lambda each: each.at):
            grant = grants.get(end.grant_id) or self.book.grants_by_id[end.grant_id]
            earlier = [*self.book.withdrawals.get(grant.id, ()), *added[grant.id]]
            classes = frozenset(self._ends[end])
            if UNLISTED in classes or (not end.by_name and _leaves_none(grant, earlier, classes, end.at)):
                classes = frozenset()
            withdrawal = Withdrawal(
                grant_id=grant.id,
                at=end.at,
                classes=classes,
                recorded_at=self.change.recorded_at,
                reason=end.reason,
                replaced_by=end.replaced_by,
                taken_from=end.taken_from,
            )
            withdrawals.append(withdrawal)
            added[grant.id].append(withdrawal)
        return Facts(grants=list(grants.values()), withdrawals=withdrawals)

    def _wanted(self, spans: Mapping[ListKey, list[Span]]) -> Iterable[_Wanted]:
        """Joins the spans of an entry's tables, and then of its exchanges, where they end together."""
        tables: dict[object, tuple[str, Span, datetime, set[str]]] = {}
        for (exchange, table), own_spans in spans.items():
            for span in own_spans:
                cut = span.cut
                ends_at = self._effective(cut.at, span.through, exchange) if cut else NEVER
                entry = (span.entry.circular_exchange, span.entry.circular, span.entry.id)
                key = (exchange, _owner(span.change), entry, span.starts_at, span.through, ends_at)
                tables.setdefault(key, (exchange, span, ends_at, set()))[-1].add(table)

        # Two entries can be carried on alike, and then the one that lasts longer is enough.
        seen = set()
        found: dict[object, _Wanted] = {}
        for exchange, span, ends_at, own in sorted(tables.values(), key=lambda each: each[2], reverse=True):
            terms = tuple(term for term in span.entry.terms if term.table in own)
            shape = Shape(_owner(span.change), frozenset(terms), span.starts_at, span.through)
            number = 0 if span.carried else span.entry.id
            if (shape, number, exchange) not in seen:
                seen.add((shape, number, exchange))
                wanted = _Wanted(shape, number, terms, ends_at, span.cut)
                found.setdefault((shape, number, ends_at), wanted).exchanges.append(exchange)
        return found.values()

    def _effective(self, at: datetime, through: Through, exchange: str) -> datetime:
        """An early end, or NEVER if the relief is sure to have expired by then."""
        return at if at < latest_end(through, self.book.on(exchange).clock) else NEVER

    def _stored_end(self, grant: Grant, symbol: str) -> datetime:
        at = withdrawn_from(self.book.withdrawals.get(grant.id, ()), symbol, NEVER)
        at = min(at, self._whole_ends.get(grant.id, NEVER))
        return at if at == NEVER else self._effective(at, grant.through, grant.exchanges[0])

    def _shape_of(self, grant: Grant) -> Shape:
        if grant.id not in self._shapes:
            owner = (grant.circular_exchange, grant.circular) if grant.circular else grant.relief_id
            self._shapes[grant.id] = Shape(owner, frozenset(grant.terms), grant.starts_at, grant.through)
        return self._shapes[grant.id]

    def _new_grant(self, symbol: str, wanted: _Wanted, alike: list[Grant]) -> Grant:
        """Puts a class into the new grant for what is wanted. If it is `alike`, it is the same relief."""
        owner = wanted.shape.owner
        if isinstance(owner, int):
            part_of = owner
        else:
            part_of = min((grant.relief_id for grant in alike if grant.id > 0), default=0)
        key = (wanted.shape, wanted.entry, frozenset(wanted.exchanges), part_of, symbol == UNLISTED)
        if key not in self._new_ids:
            grant = Grant(
                id=-1 - len(self._new_ids),
                classes=(),
                terms=wanted.terms,
                starts_at=wanted.shape.starts_at,
                through=wanted.shape.through,
                circular="",
                recorded_at=self.change.recorded_at,
                exchanges=tuple(wanted.exchanges),
                part_of=part_of,
            )
            if not isinstance(owner, int):
                grant = replace(grant, circular_exchange=owner[0], circular=owner[1])
            self._new_ids[key] = grant.id
            self._new[grant.id] = grant
            if symbol == UNLISTED:
                self._new_for_all.append(grant)
        self._classes[self._new_ids[key]].append(symbol)
        return self._new[self._new_ids[key]]

    def _end(self, grant: Grant, symbol: str, cut: Cut | None) -> None:
        assert cut
        end = _End(grant.id, cut.at)
        match cut.cause:
            case Approval(grant=amendment):
                end = end._replace(reason=f"Replaced by relief {amendment.id}.", replaced_by=amendment.id)
            case Publication(document=document):
                end = end._replace(reason=f"Replaced or removed by notice {document.number}.")
            case Ending() if cut.cause is self.change:
                end = end._replace(by_name=bool(cut.cause.classes))
            case Ending(relief=relief, classes=classes):
                reason = f"Taken over from relief {relief}."
                end = end._replace(reason=reason, taken_from=relief, by_name=bool(classes))
        self._add_end(end, symbol)

    def _void(self, grant: Grant, symbol: str, successor: int | None) -> None:
        if grant in self._new_for_all:
            # After UNLISTED, a new grant's classes are its exceptions.
            self._classes[grant.id].append(symbol)
        else:
            self._add_end(_End(grant.id, grant.starts_at, self._why_void(grant), successor), symbol)

    def _why_void(self, grant: Grant) -> str:
        match self.change:
            case Publication(document=document) if grant.granted_by(document):
                if document.retracted:
                    return f"{document.name} is retracted."
                return f"The correction of {document.number} no longer grants it."
            case Publication(document=document):
                return f"This follows from notice {document.number}."
            case Approval(grant=approved):
                return f"This follows from relief {approved.id}."
            case Undoing(relief=relief):
                return f"A withdrawal from relief {relief} is undone."
        # A withdrawal's own reason is private, and is added when it is stored.
        return ""

    def _add_end(self, end: _End, symbol: str) -> None:
        self._ends[end].append(symbol)
        if symbol == UNLISTED:
            self._whole_ends[end.grant_id] = end.at


def _owner(change: Approval | Publication) -> Story:
    return change.key if isinstance(change, Publication) else change.grant.id


def _leaves_none(grant: Grant, earlier: list[Withdrawal], classes: frozenset[str], at: datetime) -> bool:
    """Whether a grant has no class left at a moment, once these are withdrawn too."""
    if not grant.classes:
        return False
    return all(symbol in classes or withdrawn_from(earlier, symbol, NEVER) <= at for symbol in grant.classes)
