"""Classes that fit what has been typed, and examples for the empty page."""

from datetime import date, datetime
from pathlib import Path

import orjson

from widthdesk.engine.facts import ClassMatch
from widthdesk.engine.rulebook import Rulebook

MOST = 6
EXAMPLES = orjson.loads((Path(__file__).parent / "examples.json").read_bytes())


def suggest(book: Rulebook, typed: str, day: date, known_at: datetime) -> list[ClassMatch]:
    """The classes whose symbols start with the text,
    shortest first, then those whose names have such a word.
    """
    typed = typed.strip().lstrip("^$.").upper()
    if not typed:
        return []
    symbols = sorted(
        (s for s in {*book.classes, *book.roots} if s.startswith(typed)), key=lambda s: (len(s), s)
    )
    if len(symbols) <= MOST and len(typed) > 2:
        symbols += sorted(
            s for s, records in book.classes.items() if f" {typed}" in f" {records[0].name}".upper()
        )
    found = (book.find_class(symbol, day, known_at) for symbol in list(dict.fromkeys(symbols))[: 2 * MOST])
    return [each for each in found if each.option_class.listed and each.typed != typed][:MOST]
