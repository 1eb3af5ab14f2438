"""Classes that fit what has been typed, and examples for the empty page."""

from datetime import date, datetime
from itertools import islice
from pathlib import Path
from typing import Any

import orjson

from widthdesk.documents.parts import WIDTHS
from widthdesk.engine.facts import ClassMatch
from widthdesk.engine.rulebook import Rulebook
from widthdesk.engine.steps.relief import relief_name
from widthdesk.values.clock import NEVER

MOST_SUGGESTIONS = 6
# The examples of each exchange whose circulars are bundled.
EXAMPLES = orjson.loads((Path(__file__).parent / "examples.json").read_bytes())
ANY_CLASS = "IBM"


def examples(book: Rulebook) -> list[dict[str, Any]]:
    """Questions that show an exchange's rules: its latest relief, and its latest table."""
    code = book.exchange.code
    if code in EXAMPLES:
        return EXAMPLES[code]
    standing = book.editions.latest.chains[WIDTHS].circulars
    if not standing:
        return []
    found = []
    newest_first = (grant for grant in reversed(book.grants_by_id.values()) if code in grant.exchanges)
    for grant in islice(newest_first, 3):
        day = max(book.clock.day_of(grant.starts_at), standing[0].document.effective)
        symbol = grant.classes[0] if grant.classes else ANY_CLASS
        found.append((relief_name(book, grant, NEVER), f"{symbol} 1.50 2.50", day))
    latest = standing[-1].document
    found.append((f"A quote under {latest.number}", f"{ANY_CLASS} 1.50 2.50", latest.effective))
    found.append(("A class alone: its whole table", ANY_CLASS, latest.effective))
    return [{"shows": shows, "query": {"q": q, "at": str(day)}} for shows, q, day in found]


def suggest(book: Rulebook, typed: str, day: date, known_at: datetime) -> list[ClassMatch]:
    """Classes that fit what was typed, from the directory and from the exchange's relief.

    First come those whose symbols start with it, shortest first; then those whose names have such a word.
    """
    typed = typed.strip().lstrip("^$.").upper()
    if not typed:
        return []
    symbols = [symbol for symbol in {*book.classes, *book.roots, *book.grants} if symbol.startswith(typed)]
    symbols.sort(key=lambda symbol: (len(symbol), symbol))
    if len(symbols) <= MOST_SUGGESTIONS and len(typed) > 2:
        symbols += sorted(
            symbol for symbol, records in book.classes.items() if f" {typed}" in f" {records[0].name}".upper()
        )
    suggestions = []
    for symbol in list(dict.fromkeys(symbols))[: 2 * MOST_SUGGESTIONS]:
        found = book.find_class(symbol, day, known_at)
        if symbol != typed and (found.option_class.listed or symbol in book.grants):
            suggestions.append(found)
    return suggestions[:MOST_SUGGESTIONS]
