"""Which classes' widths a draft would change."""

from collections import defaultdict
from dataclasses import dataclass, replace
from datetime import date

from circulars.clock import NEVER, ONE_DAY
from circulars.compare.cells import difference_in_words, differences
from circulars.document.parts import ROW_NAMES, TABLE_ROWS, WIDTH, Document
from core.values import plain
from lookup.engine.columns import Standard, standard_for
from lookup.engine.edition import NoCircular
from lookup.engine.facts import INDEX
from lookup.engine.rulebook import Found, Rulebook

# No symbol is spelled like this, so it is answered as an unlisted stock.
UNLISTED = "?"
# Each case, such as a row, with its changes.
Lines = tuple[tuple[str, str], ...]


@dataclass
class Classes:
    """The classes in one row of a draft's review."""

    symbols: list[str]

    @property
    def unlisted_too(self) -> bool:
        return UNLISTED in self.symbols

    @property
    def listed(self) -> list[str]:
        return [symbol for symbol in self.symbols if symbol != UNLISTED]


@dataclass
class ClassChange(Classes):
    """Classes whose tables change alike."""

    day: date
    lines: Lines


def by_series(name: str, near: str, leaps: str) -> Lines:
    """One line where near-term series and LEAPS change alike, and else one for each that changes."""
    lines = [(name, near)] if near == leaps else [(f"{name}, near term", near), (f"{name}, LEAPS", leaps)]
    return tuple(line for line in lines if line[1])


def days_to_compare(before: Rulebook, after: Rulebook, document: Document) -> list[date]:
    """Those on which something starts under the draft, or under the version that it corrects."""
    days = set()
    for book in (before, after):
        if in_force := book.editions.latest.chains[document.chain].by_number.get(document.number):
            start = in_force.document.effective
            last = in_force.successor.effective - ONE_DAY if in_force.successor else date.max
            days |= {start, *(day for day in in_force.change_days if start < day <= last)}
    return sorted(days)


def alike_classes(
    books: list[Rulebook], chain: str, day: date, symbols: list[str]
) -> list[tuple[Found, list[str]]]:
    """One class to stand for each set that the chain's circulars can't tell apart."""
    named = {s for book in books for each in book.editions.latest.chains[chain].circulars for s in each.named}
    sets: dict[object, tuple[Found, list[str]]] = {}
    for symbol in symbols or sorted({UNLISTED, *books[0].classes, *named}):
        found = books[0].find_class(symbol, day, NEVER)
        record = found.option_class
        key = symbol if {symbol, record.symbol} & named else (record.group, record.kind == INDEX)
        sets.setdefault(key, (found, []))[1].append(symbol)
    return list(sets.values())


def class_changes(before: Rulebook, after: Rulebook, document: Document) -> list[ClassChange]:
    """A later day lists only the classes whose change is another from then on."""
    changes = []
    said: dict[str, Lines] = {}
    for day in days_to_compare(before, after, document):
        by_lines: dict[Lines, list[str]] = defaultdict(list)
        for found, symbols in alike_classes([before, after], document.chain, day, []):
            lines = _lines(before, after, document, found, day)
            if lines != said.get(symbols[0], ()):
                by_lines[lines] += symbols
            said |= dict.fromkeys(symbols, lines)
        changes += sorted(
            (ClassChange(sorted(symbols), day, lines) for lines, symbols in by_lines.items()),
            key=lambda change: len(change.symbols),
        )
    return changes


def _lines(before: Rulebook, after: Rulebook, document: Document, found: Found, day: date) -> Lines:
    lines: list[tuple[str, str]] = []
    for kind in document.tables:
        for row in TABLE_ROWS[kind]:
            name = ROW_NAMES.get(row, kind.upper())
            near, leaps = (
                _change(*(_standard(b, document, kind, row, found, day, is_leaps) for b in (before, after)))
                for is_leaps in (False, kind == WIDTH)
            )
            lines += by_series(name, near, leaps)
            if kind == WIDTH and found.option_class.kind != INDEX:
                old, new = (
                    _breaker(_standard(b, document, kind, row, found, day, False)) for b in (before, after)
                )
                lines += [(f"{name}, during a breaker", f"{old}x becomes {new}x")] * bool(old and old != new)
    return tuple(lines)


def _standard(
    book: Rulebook, document: Document, kind: str, row: str, found: Found, day: date, leaps: bool
) -> Standard | None:
    try:
        in_force = book.editions.latest.chains[document.chain].on(day)
        return standard_for(in_force, kind, row, found, day, leaps, breaker=True)
    except NoCircular:
        return None


def _breaker(standard: Standard | None) -> str:
    return "" if standard is None else plain(standard.breaker.multiple) if standard.breaker else "1"


def _change(old: Standard | None, new: Standard | None) -> str:
    if old is None or new is None:
        return (
            "" if old is new else "no longer covered by any circular" if old else "covered for the first time"
        )
    tables = (replace(standard, breaker=None).tiers() for standard in (old, new))
    return "; ".join(difference_in_words(*found) for found in differences(*tables))
