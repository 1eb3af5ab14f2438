"""Parsing JSON and JSON Lines within limits. Numbers stay text, so that they keep their digits."""

import json
import re
from collections.abc import Iterator
from itertools import islice
from typing import Any

from widthdesk.tablefiles.table import TableError, size_text
from widthdesk.values.text import quoted

# The limits on one document, which is held in memory whole. In JSON Lines, each line is a document.
MAX_SIZE = 64 * 2**20
MAX_VALUES = 4_000_000
MAX_DEPTH = 20

# JSON under a comment or in a code fence is recognised, to be refused as what it is.
_START = re.compile(r'(?:(?:```|//|/\*|#).*\n)?(?:[\s\[]*\{\s*["}]|\s*\[\s*\[\s*["\dn-])|\s*\[\s*\]\s*$')
_WHOLE_LINE = re.compile(r'\{\s*".*\}|\[\s*\{.*\]')
_NOT_SPACE = re.compile(r"\S")
# A pair of surrogates is a character. One alone, or a NUL, can't be stored.
_ESCAPE = re.compile(r"(\\\\|\\ud[89ab]..\\ud[c-f]..)|\\u(?:0000|d[89a-f][0-9a-f]{2})", re.IGNORECASE)


class BadJson(ValueError):
    """A JSON text can't be read. The message is a clause, like “it is nested too deeply”."""


TOO_DEEP = f"it is nested more than {MAX_DEPTH} deep"


def check_depth(depth: int) -> None:
    if depth >= MAX_DEPTH:
        raise BadJson(TOO_DEEP)


def is_json(head: str) -> bool:
    return bool(_START.match(head)) or is_json_lines(iter([head]))


def is_json_lines(chunks: Iterator[str]) -> bool:
    """Whether most of the first lines are whole objects. Some may be damaged."""
    whole: list[bool] = []
    stripped = (line.strip() for line in texts(chunks, by_line=True))
    filled = (line for line in stripped if line)
    for line in islice(filled, 20):
        if not whole and line.endswith(("[", "{", ",")):
            return False
        whole.append(bool(_WHOLE_LINE.fullmatch(line)))
    return len(whole) > 1 and 2 * sum(whole) >= len(whole)


def texts(chunks: Iterator[str], by_line: bool) -> Iterator[str]:
    """Joins the chunks into lines, or into one whole text. Raises TableError if one is too large."""
    held: list[str] = []
    for chunk in chunks:
        first, *others = chunk.split("\n") if by_line else [chunk]
        held.append(first)
        if sum(map(len, held)) > MAX_SIZE:
            raise _too_large(size_text(MAX_SIZE))
        if others:
            yield "".join(held)
            yield from others[:-1]
            held = others[-1:]
    yield "".join(held)


def documents(text: str) -> list[Any]:
    """The values in a text: several where answers were saved one after another. Raises BadJson."""
    if len(text) > MAX_VALUES and sum(map(text.count, ",[{")) > MAX_VALUES:
        raise _too_large(f"{MAX_VALUES:,} values")
    if "\\u" in text:
        text = _ESCAPE.sub(lambda escape: escape[1] or r"\ufffd", text)
    found = []
    try:
        start = _NOT_SPACE.search(text)
        while start:
            if start[0] not in "[{":
                raise json.JSONDecodeError("Expecting an object", text, start.start())
            value, end = _DECODER.raw_decode(text, start.start())
            found.append(value)
            start = _NOT_SPACE.search(text, end)
    except json.JSONDecodeError as error:
        place = f"column {error.colno}"
        if "\n" in text:
            place = f"line {error.lineno}, {place}"
        raise BadJson(f"it is damaged or cut short at {place} ({error.msg.removesuffix(' at')})") from None
    except RecursionError:
        raise BadJson(TOO_DEEP) from None
    return found


def _too_large(limit: str) -> TableError:
    return TableError(
        f"A JSON document is over the limit of {limit}. Split it, or save it as JSON Lines, "
        "with one quote on each line."
    )


def _object(pairs: list[tuple[str, Any]]) -> Any:
    """Builds an object, and refuses a key that has two different values."""
    found = dict(pairs)
    if len(found) < len(pairs):
        for key, value in pairs:
            if found[key] != value:
                raise BadJson(f"an object has the key {quoted(key)} twice")
    # Yahoo can write each number as {"raw": 1.5, "fmt": "1.50"}.
    return found["raw"] if "fmt" in found and "raw" in found else found


_DECODER = json.JSONDecoder(
    object_pairs_hook=_object, parse_float=str, parse_int=str, parse_constant=str, strict=False
)
