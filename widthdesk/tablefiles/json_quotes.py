"""Finding the quotes in a JSON document, however they are nested, and making each a flat row of cells."""

import re
from collections.abc import Iterator
from functools import lru_cache
from typing import Any

from widthdesk.tablefiles.header import MAX_COLUMNS, KindOf
from widthdesk.tablefiles.json_records import PRICE_KINDS, SERIES, Object
from widthdesk.tablefiles.json_text import BadJson, check_depth
from widthdesk.tablefiles.keyed import LONGEST_CELL, Cells

SYMBOL_KINDS = ("series", "symbol", "root")
NESTED = "(a nested value)"
MOST_INHERITED = 300  # They are copied for each quote.

# What a key can imply about the quotes under it, such as their expiration or strike.
_MEANINGFUL_KEY = re.compile(
    r"(?P<expiration>\d{4}-\d\d-\d\d|\d\d?/\d\d?/\d{2,4}|20\d{6}|1\d{9}(?:000)?)(?:[:T ].*)?"
    r"|\$?(?P<strike>\d{1,5}(?:\.\d+)?)"
    r"|(?P<type>(?i:call|put)|[CP]$)(?i:s|_?(?:exp_?date_?map|options|chain|contracts))?"
    rf"|(?P<series>{SERIES.pattern})"
    r"|(?P<symbol>[$^]?[A-Z]{1,5}(?:[./][A-Z])?)"
)
_UNDERLYING = re.compile("underl|stock|spot", re.IGNORECASE)


@lru_cache(maxsize=4096)
def _implied_by(key: str) -> Cells:
    """By kind, what a key such as `2025-03-21:18` or `calls` says of the quotes under it."""
    match = _MEANINGFUL_KEY.fullmatch(key)
    groups = match.groupdict() if match else {}
    return {kind: text for kind, text in groups.items() if text and kind != "root"}


class QuoteFinder:
    """Finds the quotes in parsed JSON.

    An object is a quote if no quotes lie under it. It inherits the values of the objects above it.
    """

    def __init__(self, kind_of: KindOf) -> None:
        @lru_cache(maxsize=2 * MAX_COLUMNS)
        def kind(key: str) -> str:
            if "." in key and _UNDERLYING.match(key):
                return "the underlying's"
            return kind_of(key) or kind_of(key.rpartition(".")[2]) or ""

        self.kind = kind

    def quotes(self, node: Any, above: Cells, implied: Cells, depth: int = 0) -> Iterator[Cells]:
        """The cells of each quote in or under a node. Raises BadJson.

        `above` has the values to inherit, and `implied` what the keys above say.
        """
        check_depth(depth)
        if not isinstance(node, dict):
            if isinstance(node, list):
                for item in node:
                    yield from self.quotes(item, above, implied, depth + 1)
            return
        branches = {}
        if not {dict, list}.isdisjoint(map(type, node.values())):  # Most objects are flat.
            branches = self._branches(node, depth)
        own = _flat({key: value for key, value in node.items() if key not in branches}, "", depth)
        if len(above) > MOST_INHERITED:
            raise BadJson(f"the objects above a quote have more than {MOST_INHERITED} keys")
        is_quote = (self.has_price(own) and self.is_option(own)) if branches else bool(own)
        if is_quote:
            yield self._with_implied(above | own, implied)
        if branches:
            above = above | self._to_inherit(own, is_quote)
        for key, value in branches.items():
            # Keys that count from 0 are no strikes, and of two dates only the inner is an expiration.
            implied_here = {} if "0" in branches else _implied_by(key)
            outer = {}
            if "expiration" in implied and "expiration" in implied_here:
                outer["key"] = implied["expiration"]
            # A book's deeper levels are no quotes.
            best = value[:1] if key == "levels" and isinstance(value, list) else value
            found = self.quotes(best, above | outer, implied | implied_here, depth + 1)
            if key.lower().startswith("underl"):
                found = filter(self.is_option, found)
            yield from found

    def has_price(self, node: Object) -> bool:
        return not PRICE_KINDS.isdisjoint(map(self.kind, node))

    def is_size_update(self, node: Object) -> bool:
        """Whether an object gives a symbol's bid or ask a size. A stream may send that with no price."""
        kinds = set(map(self.kind, node))
        return not kinds.isdisjoint(("bid_size", "ask_size")) and not kinds.isdisjoint(SYMBOL_KINDS)

    def is_option(self, node: Object) -> bool:
        return any(
            self.kind(key) == "strike" or SERIES.fullmatch(value)
            for key, value in node.items()
            if value and isinstance(value, str)
        )

    def _branches(self, node: Object, depth: int) -> Object:
        """The values that hold quotes of their own, rather than a part of this object's."""
        nested = {key: value for key, value in node.items() if isinstance(value, dict | list)}
        nested = {key: value for key, value in nested.items() if self.kind(key) not in PRICE_KINDS}
        priced = {key: value for key, value in nested.items() if self._holds_price(value, depth)}
        found = {key for key, value in priced.items() if self._is_branch(key, value, depth + 1)}
        if nested and not self.has_price(node):
            # A contract that nobody quotes is still one. And a lone quote may have a wrapper.
            found |= {key for key in nested if _implied_by(key).keys() - {"symbol"}}
            if not found:
                found = {key for key, value in priced.items() if self._is_wrapper(key, value)}
        return {key: value for key, value in nested.items() if key in found}

    def _is_wrapper(self, key: str, value: Object | list[Any]) -> bool:
        return not _UNDERLYING.match(key) and any(self.kind(name) in SYMBOL_KINDS for name in value)

    def _is_branch(self, key: str, value: Object | list[Any], depth: int) -> bool:
        if isinstance(value, list) or _implied_by(key):
            return True
        if not (self.has_price(value) or _UNDERLYING.match(key)):
            return True
        return self.is_option(value) or bool(self._branches(value, depth))

    def _holds_price(self, value: Any, depth: int) -> bool:
        if not isinstance(value, dict | list):
            return False
        check_depth(depth)
        if isinstance(value, dict) and (self.has_price(value) or self.is_size_update(value)):
            return True
        items = value.values() if isinstance(value, dict) else value
        return any(self._holds_price(item, depth + 1) for item in items)

    def _to_inherit(self, own: Cells, is_quote: bool) -> Cells:
        """The values that an object hands down to the quotes under it.

        If it has a bid and an ask but is no quote itself, they are the underlying's.
        """
        priced = {key.rpartition(".")[0] for key in own if self.kind(key) in PRICE_KINDS}
        inherited = {}
        for key, text in own.items():
            owner, _, name = key.rpartition(".")
            if owner in priced and not is_quote:
                inherited[f"underlying.{name}"] = text
            is_shared = self.kind(key) not in PRICE_KINDS and (is_quote or (self.kind(key) and not owner))
            if owner not in priced or is_shared:
                inherited[key] = text
        return {key: text for key, text in inherited.items() if text != NESTED}

    def _with_implied(self, cells: Cells, implied: Cells) -> Cells:
        """Adds what only the keys above say.

        A date that is not needed as the expiration goes under `key`, since it could be the quote's own.
        """
        if not implied:
            return cells
        own = {self.kind(key): text for key, text in cells.items() if text}
        if own.get("type", "").lower()[:1] not in ("c", "p"):  # It may say "option".
            own.pop("type", None)
        has_series = any(map(SERIES.fullmatch, cells.values()))
        new = {kind: text for kind, text in implied.items() if not (has_series or kind in own)}
        if "expiration" in implied and "expiration" not in new:
            cells.setdefault("key", implied["expiration"])
        if "series" in new:
            return cells | {"symbol": new["series"]}
        return cells | new


def _flat(node: Object, prefix: str, depth: int) -> Cells:
    """An object's values as text, with nested objects' keys joined by dots."""
    check_depth(depth)
    cells = {}
    for key, value in node.items():
        name = (prefix + key)[:200]
        if isinstance(value, str):
            cells[name] = value[:LONGEST_CELL]
        elif isinstance(value, dict):
            cells |= _flat(value, f"{name}.", depth + 1)
        elif isinstance(value, list):
            cells[name] = NESTED
        elif value is None:
            cells[name] = ""
        else:
            cells[name] = str(value).lower()
    return cells
