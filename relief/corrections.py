"""What publishing or correcting a circular does to grants. Publishing and a draft's trial both ask here."""

from collections import defaultdict
from collections.abc import Callable, Collection, Iterable, Mapping, Sequence
from dataclasses import replace
from datetime import datetime
from typing import NamedTuple

from circulars.clock import NEVER, start_of
from circulars.document.parts import Document, PrintedRelief
from circulars.terms import PHASES
from circulars.trading_days import latest_end
from relief.facts import Grant, Withdrawal

# Stands for every class that no grant names.
_OTHERS = ""


class GrantChanges(NamedTuple):
    """`added` has each new grant with the withdrawals that it takes over, which still name their old grant.

    New grants have ids below zero.
    """

    added: list[tuple[Grant, list[Withdrawal]]]
    voided: list[Grant]


class EarlierGrant(NamedTuple):
    """`withdrawals` leaves out the one by which a correction voided it, at `voided_at`."""

    grant: Grant
    withdrawals: list[Withdrawal]
    voided_at: datetime

    @classmethod
    def of(
        cls, grant: Grant, withdrawals: Iterable[Withdrawal], published_at: Collection[datetime]
    ) -> "EarlierGrant":
        """`published_at` has the recorded times of the circular's versions. No two changes share one."""
        standing, voided_at = [], NEVER
        for withdrawal in withdrawals:
            # One that is as old as its grant was taken over.
            if withdrawal.recorded_at in published_at and withdrawal.recorded_at > grant.recorded_at:
                voided_at = withdrawal.recorded_at
            else:
                standing.append(withdrawal)
        return cls(grant, standing, voided_at)


def grant_changes(
    document: Document,
    earlier: Sequence[EarlierGrant],
    classes_of: Callable[[PrintedRelief], tuple[str, ...]],
    now: datetime,
) -> GrantChanges:
    """Relief that is printed unchanged keeps its grant. Other relief gets a new one, and the old is voided.

    `earlier` has the grants that the circular's earlier versions made or announced.
    """
    printed = {}
    for index, entry in enumerate(document.relief, 1):
        if entry.grant is None:
            starts_at = start_of(entry.starts)
            grant = Grant(
                -index, classes_of(entry), entry.terms, starts_at, entry.through, document.number, now
            )
            printed[_substance(grant)] = grant
    own = [old.grant for old in earlier if old.grant.circular == document.number and old.voided_at == NEVER]
    unchanged = set(map(_substance, own))
    by_class = defaultdict(list)
    for old in earlier:
        for symbol in old.grant.classes or [_OTHERS]:
            by_class[symbol].append(old)
    return GrantChanges(
        [(new, _kept_withdrawals(new, by_class)) for key, new in printed.items() if key not in unchanged],
        [grant for grant in own if _substance(grant) not in printed],
    )


def _substance(grant: Grant) -> tuple[object, ...]:
    return frozenset(grant.classes), frozenset(grant.terms), grant.starts_at, grant.through


def _kept_withdrawals(new: Grant, by_class: Mapping[str, list[EarlierGrant]]) -> list[Withdrawal]:
    """Each class keeps the withdrawals of the earlier grant that is most like the new one."""
    for_all = by_class.get(_OTHERS, [])
    excepted = (symbol for old in for_all for each in old.withdrawals for symbol in each.classes)
    symbols = set(new.classes or [_OTHERS, *by_class, *excepted])
    kept: dict[Withdrawal, set[str]] = defaultdict(set)
    for symbol in symbols:
        for old in _most_like(new, [*by_class.get(symbol, []), *for_all]):
            for withdrawal in old.withdrawals:
                if not withdrawal.classes or symbol in withdrawal.classes:
                    kept[withdrawal].add(symbol)
    withdrawals = []
    for each in sorted(kept, key=lambda each: (each.at, each.recorded_at, each.grant_id)):
        whole = _OTHERS in kept[each] or (not each.classes and kept[each] == symbols)
        withdrawals.append(
            replace(each, classes=frozenset(() if whole else kept[each]), recorded_at=new.recorded_at)
        )
    return withdrawals


def _most_like(new: Grant, candidates: list[EarlierGrant]) -> list[EarlierGrant]:
    """A circular may print a class twice, and only one of the two be withdrawn. In doubt, both count."""
    if len(candidates) < 2:
        return candidates
    ranks = [
        (
            old.voided_at,
            not _cases(old.grant).isdisjoint(_cases(new)),
            old.grant.starts_at < latest_end(new.through) and new.starts_at < latest_end(old.grant.through),
            bool(old.grant.classes) == bool(new.classes),
            set(old.grant.terms) == set(new.terms),
        )
        for old in candidates
    ]
    best = max(ranks)
    return [old for old, rank in zip(candidates, ranks, strict=True) if rank == best]


def _cases(grant: Grant) -> set[tuple[str, bool]]:
    cases = ((phase, leaps) for phase in PHASES for leaps in (False, True))
    return {case for case in cases if any(term.covers(*case) for term in grant.terms)}
