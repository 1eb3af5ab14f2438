"""Turning the tables in a JSON document into lists of objects, whichever way each is laid out.

The layouts are those of pandas' `to_json`, which many APIs share: by column, by index, and as headings
with rows of values.
"""

import re
from collections.abc import Callable, Collection, Iterator
from typing import Any

from widthdesk.tablefiles.header import MAX_COLUMNS
from widthdesk.tablefiles.json_text import BadJson, check_depth
from widthdesk.values.text import quoted

Object = dict[str, Any]

PRICE_KINDS = {f"{whose}{side}" for whose in ("", "national_", "call_", "put_") for side in ("bid", "ask")}
SERIES = re.compile(r"(?:O:|\.)?(?P<root>[A-Z][A-Z.]{0,6})\d?[ _-]*\d{6}[CP]\d[\d.]*")

# What an index may hold.
_TIME = re.compile(r"\d{4}-\d\d-\d\d(?:[T ]\d\d:.*)?|1\d{9}(?:\d{3}){0,3}")
_SYMBOL = re.compile(r"[$^]?[A-Z]{1,5}(?:[./][A-Z])?")
_ANY_SERIES = re.compile(r"[-.]?[A-Z]\D*(?:\d\D*){4}.*")
_NUMBER = re.compile(r"\d+(?:\.\d+)?")
_LABEL = re.compile("bid|ask|offer|price|float|double|decimal|number|currency|string", re.IGNORECASE)


class Records:
    """Rewrites a document's tables. `kind` gives the kind of column that a key names, or nothing."""

    def __init__(self, kind: Callable[[str], str]) -> None:
        self._kind = kind

    def of(self, node: Any, depth: int = 0) -> Any:
        """The node, with each table in it as a list of objects. Raises BadJson."""
        if not isinstance(node, dict | list) or _is_flat(node):
            return node
        check_depth(depth)
        if isinstance(node, list):
            if self._headings(node[0]) and _are_rows(node):
                return _under_headings(self._headings(node[0]), node[1:])
            return [self.of(item, depth + 1) for item in node]
        table = self._from_columns(node) or self._from_headings(node) or self._from_index(node)
        return {
            key: value if self._kind(key) in PRICE_KINDS else self.of(value, depth + 1)
            for key, value in (table or node).items()
            if not self._is_labels(value)
        }

    def _from_columns(self, node: Object) -> Object | None:
        """Reads an object of columns. Each is a list, or an object with the index as its keys."""
        columns = {key: _by_label(value) for key, value in node.items() if isinstance(value, dict | list)}
        prices = [key for key in columns if self._kind(key) in PRICE_KINDS]
        if not prices:
            return None
        index = columns[prices[0]].keys()
        in_lists = isinstance(node[prices[0]], list)
        terms = [
            key
            for key in columns
            if self._kind(key) not in ("", "bid_size", "ask_size", *PRICE_KINDS)
            and (isinstance(node[key], list) if in_lists else not index.isdisjoint(columns[key]))
        ]
        uneven = [key for key in (*prices, *terms) if columns[key].keys() != index]
        # Prices alone may each be a price and a size: [1.2, 10], or {"price": 1.2, "size": 10}.
        if not terms and (in_lists or uneven or not _is_index(index)):
            return None
        if uneven:
            raise BadJson(f"its columns {quoted(prices[0])} and {quoted(uneven[0])} differ in length")
        columns = {key: column for key, column in columns.items() if column.keys() == index}
        rows = [{key: column[label] for key, column in columns.items()} for label in index]
        self._add_index(rows, index)
        return {key: value for key, value in node.items() if key not in columns} | {"": rows}

    def _from_headings(self, node: Object) -> Object | None:
        """Reads rows that have a list of their headings beside them."""
        headings = next(filter(None, map(self._headings, _values_to_two_levels(node))), None)
        if not headings:
            return None
        for key, value in node.items():
            if isinstance(value, list) and value and _are_rows(value) and not self._headings(value[0]):
                rows = _under_headings(headings, value)
                index = node.get("index")
                if isinstance(index, list) and len(index) == len(rows):
                    self._add_index(rows, index)
                return node | {key: rows}
        # In pandas' `table` the rows are objects already, and an index with no name is called index.
        data = node.get("data")
        if isinstance(data, list) and all(isinstance(row, dict) and "index" in row for row in data):
            self._add_index(data, [row["index"] for row in data])
        return None

    def _from_index(self, node: Object) -> Object | None:
        """Reads an object of quotes whose keys are their times, or their series in a vendor's spelling."""
        if not (all(map(_has_time_of_day, node)) or all(map(_ANY_SERIES.fullmatch, node))):
            return None
        rows = list(node.values())
        if any(map(SERIES.fullmatch, node)) or not all(map(self._is_flat_quote, rows)):
            return None
        self._add_index(rows, node.keys())
        return {"": rows}

    def _add_index(self, rows: list[Object], labels: Collection[Any]) -> None:
        """Gives each row its label, under the heading that the labels and the other columns call for."""
        texts = [label for label in labels if isinstance(label, str)]
        if not texts:
            return
        kinds = {self._kind(key) for key in rows[0]}
        if all(map(_TIME.fullmatch, texts)):
            heading = "index" if "date" in kinds else "timestamp"
        elif all(map(_ANY_SERIES.fullmatch, texts)):
            heading = "index" if "series" in kinds else "series"
        elif all(map(_SYMBOL.fullmatch, texts)):
            heading = "index" if kinds & {"series", "symbol", "root"} else "symbol"
        else:
            heading = "index"
        for row, label in zip(rows, labels, strict=True):
            row.setdefault(heading, label)

    def _headings(self, value: Any) -> list[str]:
        """The headings in a list of names, or of objects with a name. Empty unless one is a price's."""
        if not isinstance(value, list) or len(value) > MAX_COLUMNS:
            return []
        names = [item.get("name") if isinstance(item, dict) else item for item in value]
        headings = [name[:200] for name in names if isinstance(name, str)]
        has_price = len(headings) == len(names) and not PRICE_KINDS.isdisjoint(map(self._kind, headings))
        return headings if has_price else []

    def _is_flat_quote(self, value: Any) -> bool:
        return (
            isinstance(value, dict) and _is_flat(value) and not PRICE_KINDS.isdisjoint(map(self._kind, value))
        )

    def _is_labels(self, value: Any) -> bool:
        """Whether an object has the columns' titles or types, like {"bid": "Bid"}, where prices would be."""
        if not self._is_flat_quote(value):
            return False
        prices = [text for key, text in value.items() if self._kind(key) in PRICE_KINDS]
        return all(isinstance(text, str) and _LABEL.search(text) for text in prices)


def _is_flat(node: Object | list[Any]) -> bool:
    return {dict, list}.isdisjoint(map(type, node.values() if isinstance(node, dict) else node))


def _are_rows(items: list[Any]) -> bool:
    return all(isinstance(item, list) for item in items)


def _is_index(keys: Collection[str]) -> bool:
    return bool(keys) and any(all(map(form.fullmatch, keys)) for form in (_NUMBER, _TIME, _ANY_SERIES))


def _has_time_of_day(key: str) -> bool:
    """Whether a key is a time other than midnight. A date, or a midnight, may be an expiration."""
    if not _TIME.fullmatch(key):
        return False
    if key.isdecimal():
        return int(key[:10]) % 86_400 != 0
    return bool(key[11:19].strip("0:"))


def _by_label(column: Object | list[Any]) -> dict[Any, Any]:
    if isinstance(column, dict):
        return column
    return dict(enumerate(column))


def _values_to_two_levels(node: Object) -> Iterator[Any]:
    for value in node.values():
        yield from value.values() if isinstance(value, dict) else [value]


def _under_headings(headings: list[str], rows: list[list[Any]]) -> list[Object]:
    twice = [heading for heading in headings if heading and headings.count(heading) > 1]
    if twice:
        raise BadJson(f"it has the heading {quoted(twice[0])} twice")
    for number, row in enumerate(rows, 1):
        if len(row) != len(headings):
            raise BadJson(f"row {number} has {len(row)} values, under {len(headings)} headings")
    return [dict(zip(headings, row, strict=True)) for row in rows]
