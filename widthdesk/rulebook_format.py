"""The facts as JSON: what `GET rulebook/` serves and `Book.save` writes. docs/library.md describes it."""

import codecs
from collections.abc import Callable, Collection, Iterable
from datetime import UTC, date, datetime
from functools import lru_cache
from sys import intern
from typing import Any, NamedTuple

import orjson

from widthdesk.documents.read import read_document
from widthdesk.documents.write import document_to_data, format_of
from widthdesk.engine import facts as types
from widthdesk.engine.facts import Facts
from widthdesk.exceptions import BadValue
from widthdesk.values.exchanges import CBOE, Exchange, parse_time_zone
from widthdesk.values.terms import Term, parse_terms, terms_to_data
from widthdesk.values.text import quoted
from widthdesk.values.trading_days import parse_through

FORMAT, VERSION = "widthdesk rulebook", 3
# As dicts, facts take several times the memory of their JSON.
_FACTS_AT_ONCE = 100


class Stamp(NamedTuple):
    """A revision. Its id tells it from another of the same number, as after a restore."""

    revision: int = 0
    id: str = ""


class Snapshot(NamedTuple):
    """The facts recorded in a range of revisions. `source` is the server that they came from."""

    facts: Facts
    after: Stamp
    through: Stamp
    recorded_at: datetime
    source: str = ""
    default_exchange: str = CBOE


class _Field(NamedTuple):
    """How one field of a fact is written and read."""

    write: Callable[[Any], Any]
    read: Callable[[Any], Any]
    # A field of a later format is left out where it has this value, which is what format 1 means.
    usual: Any = None


def _plain(kind: type) -> _Field:
    """A field that JSON holds as it is."""

    def read(value: Any) -> Any:
        if type(value) is not kind:
            raise ValueError(f"{quoted(value)} is not of the type {kind.__name__}")
        return value

    return _Field(lambda value: value, read)


def _day(open_end: date) -> _Field:
    """A date, which is null where it is `open_end`."""
    return _Field(
        lambda day: None if day == open_end else str(day),
        lambda text: open_end if text is None else date.fromisoformat(text),
    )


def _read_moment(text: str) -> datetime:
    moment = datetime.fromisoformat(text)
    if moment.tzinfo is None:
        raise ValueError(f"{quoted(text)} has no offset")
    return moment.astimezone(UTC)


def _read_symbols(symbols: Any) -> tuple[str, ...]:
    return tuple(intern(_TEXT.read(each)) for each in _plain(list).read(symbols))


@lru_cache(maxsize=1024)
def read_terms_json(text: bytes) -> tuple[Term, ...]:
    """Reads a grant's terms. Most grants share their terms with many others, so each is read once."""
    return parse_terms(orjson.loads(text))


_TEXT, _WHOLE, _YES_NO = _plain(str), _plain(int), _plain(bool)
_MOMENT = _Field(datetime.isoformat, _read_moment)
_SYMBOL_SET = _Field(sorted, lambda each: frozenset(_read_symbols(each)))
_THROUGH = _Field(lambda end: end and str(end), lambda text: None if text is None else parse_through(text))
# Each kind of fact, with its fields. All have `recorded_at` too.
_KINDS: dict[str, tuple[type, dict[str, _Field]]] = {
    "classes": (
        types.OptionClass,
        {
            "symbol": _TEXT,
            "name": _TEXT,
            "kind": _TEXT,
            "group": _TEXT,
            "dpm": _TEXT,
            "starts": _day(date.min),
        },
    ),
    "roots": (
        types.Root,
        {
            "root": _TEXT,
            "symbol": _TEXT,
            "starts": _day(date.min),
            "through": _day(date.max),
            "assumed": _YES_NO,
        },
    ),
    "closures": (types.Closure, {"day": _Field(str, date.fromisoformat), "reason": _TEXT, "closed": _YES_NO}),
    "circulars": (types.CircularVersion, {"document": _Field(document_to_data, read_document)}),
    "grants": (
        types.Grant,
        {
            "id": _WHOLE,
            "classes": _Field(list, _read_symbols),
            "terms": _Field(terms_to_data, lambda terms: read_terms_json(orjson.dumps(terms))),
            "starts_at": _MOMENT,
            "through": _THROUGH,
            "circular": _TEXT,
            "exchanges": _Field(list, _read_symbols, (CBOE,)),
            "except_classes": _SYMBOL_SET._replace(usual=frozenset()),
            "circular_exchange": _TEXT._replace(usual=CBOE),
            "part_of": _WHOLE._replace(usual=0),
        },
    ),
    "withdrawals": (
        types.Withdrawal,
        {
            "grant_id": _WHOLE,
            "at": _MOMENT,
            "classes": _SYMBOL_SET,
        },
    ),
    "breakers": (types.Breaker, {"id": _WHOLE, "symbol": _TEXT, "starts_at": _MOMENT}),
    "rescissions": (types.Rescission, {"breaker_id": _WHOLE, "at": _MOMENT}),
    "exchanges": (Exchange, {"code": _TEXT, "name": _TEXT, "time_zone": _Field(str, parse_time_zone)}),
}


def _version_for(facts: Facts) -> int:
    """The earliest version that holds the facts. Each holds the circular format of the same number."""
    if any(grant.part_of for grant in facts.grants):
        return 3
    for_circulars = max((format_of(version.document) for version in facts.circulars), default=1)
    fits_1 = (
        not facts.exchanges
        and all(grant.exchanges == (CBOE,) and not grant.except_classes for grant in facts.grants)
        and all(term.fits_format_1 for terms in {grant.terms for grant in facts.grants} for term in terms)
    )
    return max(for_circulars, 1 if fits_1 else 2)


def _write_facts(facts: list[Any], own: dict[str, _Field]) -> list[dict[str, Any]]:
    fields = {**own, "recorded_at": _MOMENT}
    rows = []
    for fact in facts:
        row = {}
        for name, field in fields.items():
            value = getattr(fact, name)
            if field.usual is None or value != field.usual:
                row[name] = field.write(value)
        rows.append(row)
    return rows


def write_grants(grants: Iterable[types.Grant]) -> list[dict[str, Any]]:
    return _write_facts(list(grants), _KINDS["grants"][1])


def read_grants(rows: Any) -> list[types.Grant]:
    return _read_facts(rows, *_KINDS["grants"])


def write_snapshot(snapshot: Snapshot) -> bytes:
    """Writes the earliest format that holds the facts, so that clients which read only that go on working."""
    writer = SnapshotWriter()
    writer.add(snapshot)
    return writer.joined()


class SnapshotWriter:
    """Writes snapshots that follow one another as one. Each fact is written once, when it is added.

    The JSON is kept in pieces, and each goes through `pack`, which can compress it.
    """

    def __init__(self, pack: Callable[[bytes], bytes] = bytes) -> None:
        self._pack = pack
        # The earliest version that holds the facts so far.
        self._version = 1
        self._header: dict[str, Any] = {}
        # For each kind of fact, the JSON between the brackets of its list.
        self._pieces: dict[str, list[bytes]] = {kind: [] for kind in _KINDS}

    def add(self, snapshot: Snapshot) -> None:
        for kind, (_, own) in _KINDS.items():
            facts = getattr(snapshot.facts, kind)
            pieces = self._pieces[kind]
            for start in range(0, len(facts), _FACTS_AT_ONCE):
                rows = orjson.dumps(_write_facts(facts[start : start + _FACTS_AT_ONCE], own))
                comma = b"," if pieces else b""
                pieces.append(self._pack(comma + rows[1:-1]))
        self._version = max(self._version, _version_for(snapshot.facts))
        self._header = {
            "format": FORMAT,
            "version": max(self._version, 1 if snapshot.default_exchange == CBOE else 2),
            "default_exchange": snapshot.default_exchange,
            "revision": snapshot.through.revision,
            "revision_id": snapshot.through.id,
            "after": self._header.get("after", snapshot.after.revision),
            "after_id": self._header.get("after_id", snapshot.after.id),
            "recorded_at": snapshot.recorded_at.isoformat(),
            "source": snapshot.source or None,
        }

    def joined(self) -> bytes:
        """All the pieces, one after another."""
        header = dict(self._header)
        kinds = list(_KINDS)
        if header["version"] == 1:
            del header["default_exchange"]
            kinds.remove("exchanges")
        pieces = [self._pack(orjson.dumps(header).removesuffix(b"}"))]
        opening = ',"facts":{'
        for kind in kinds:
            pieces.append(self._pack(f'{opening}"{kind}":['.encode()))
            pieces += self._pieces[kind]
            opening = "],"
        pieces.append(self._pack(b"]}}"))
        return b"".join(pieces)


def read_snapshot(content: bytes) -> Snapshot:
    """Reads a rulebook's JSON. A BadValue has the rest of a sentence that starts with where it came from."""
    try:
        return _read_snapshot(content)
    except RecursionError:
        raise BadValue("is damaged: it is nested too deeply.") from None


def _read_snapshot(content: bytes) -> Snapshot:
    try:
        data = orjson.loads(content.removeprefix(codecs.BOM_UTF8))
    except orjson.JSONDecodeError:
        raise BadValue("is cut short, or is not JSON in UTF-8.") from None
    if not isinstance(data, dict) or data.get("format") != FORMAT:
        raise BadValue("is not a rulebook.")
    if data.get("version") not in range(1, VERSION + 1):
        raise BadValue(f"is in format {quoted(data.get('version'))}, which needs a later widthdesk.")
    try:
        if data["version"] == 1:
            data |= {"default_exchange": CBOE, "facts": {"exchanges": [], **data["facts"]}}
        _require_only(data["facts"], _KINDS)
        return Snapshot(
            facts=Facts(**{kind: _read_facts(data["facts"][kind], *shape) for kind, shape in _KINDS.items()}),
            after=Stamp(_WHOLE.read(data["after"]), _TEXT.read(data["after_id"])),
            through=Stamp(_WHOLE.read(data["revision"]), _TEXT.read(data["revision_id"])),
            recorded_at=_read_moment(data["recorded_at"]),
            source=_TEXT.read(data["source"] or ""),
            default_exchange=_TEXT.read(data["default_exchange"]),
        )
    except KeyError as missing:
        raise BadValue(f"is damaged: the field {missing} is missing.") from None
    except (TypeError, ValueError, OverflowError) as error:
        raise BadValue(f"is damaged: {str(error).rstrip('.')}.") from None


def _read_facts(rows: Any, kind: type, own: dict[str, _Field]) -> list[Any]:
    fields = {**own, "recorded_at": _MOMENT}
    facts = []
    for row in _plain(list).read(rows):
        _require_only(row, fields)
        given = ((name, field) for name, field in fields.items() if field.usual is None or name in row)
        facts.append(kind(**{name: field.read(row[name]) for name, field in given}))
    return facts


def _require_only(data: Any, names: Collection[str]) -> None:
    """Refuses a field that this release doesn't know, since it might change a width."""
    unknown = [name for name in data if name not in names]
    if unknown:
        raise ValueError(f"{quoted(min(unknown))} is not a field of this format")
