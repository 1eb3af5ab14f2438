"""The library's public API: a book of rules, and the three ways to get one."""

from __future__ import annotations

import os
import re
from collections.abc import Iterable
from datetime import UTC, date, datetime
from decimal import Decimal, getcontext
from functools import cache
from pathlib import Path
from typing import TYPE_CHECKING, Any, TypedDict, Unpack, overload

from widthdesk import parameters
from widthdesk.answers import Apr, Oepw, Width, width_answer
from widthdesk.atomic_write import atomic_write
from widthdesk.bundle import bundled_facts
from widthdesk.engine.rulebook import Rulebook
from widthdesk.exceptions import BadInput, BadValue
from widthdesk.parameters import common_width_question, read_parameters
from widthdesk.rulebook_format import VERSION, Snapshot, Stamp, read_snapshot, write_snapshot
from widthdesk.values.clock import ALWAYS
from widthdesk.values.exchanges import Exchange
from widthdesk.values.money import EXACT, exact
from widthdesk.values.text import quoted

if TYPE_CHECKING:
    import pandas as pd
    import polars as pl

Price = Decimal | str | float
Moment = datetime | date | str
FilePath = str | os.PathLike[str]
TIMEOUT_SECONDS = 60


class CommonOptions(TypedDict, total=False):
    at: Moment | None
    known_at: Moment | None
    exchange: str | None


class WidthOptions(TypedDict, total=False):
    breaker: bool | None
    type: str | None
    strike: Price | None
    underlying_bid: Price | None
    underlying_ask: Price | None
    underlying_last: Price | None


class AprOptions(CommonOptions, total=False):
    booth: bool | None


class OepwOptions(CommonOptions, total=False):
    price: Price | None
    halo: bool | None
    nbbo_bid: Price | None
    nbbo_ask: Price | None


class Book:
    """The rules at one revision. It never changes, so threads can share it.

    Lookups take the API's parameters, and raise BadInput or NoCircular.
    """

    def __init__(self, snapshot: Snapshot, rulebook: Rulebook | None = None) -> None:
        self._snapshot = snapshot
        if rulebook is None:
            rulebook = Rulebook().extended(snapshot.facts, snapshot.through.revision, snapshot.recorded_at)
        self._rulebook = rulebook.by_default(snapshot.default_exchange)

    def __repr__(self) -> str:
        source = self._snapshot.source or "the bundled rules"
        return f"<widthdesk.Book at revision {self.revision} of {source}>"

    def __reduce__(self) -> tuple[type[Book], tuple[Snapshot]]:
        # For process pools. The compiled rulebook holds caches, which can't be pickled.
        return Book, (self._snapshot,)

    @property
    def revision(self) -> int:
        return self._rulebook.revision

    @property
    def exchanges(self) -> list[Exchange]:
        """The exchanges on file. Each has `code`, `name` and `time_zone`."""
        return self._rulebook.exchanges

    @property
    def server(self) -> str | None:
        """The address of the server that it came from, if any."""
        return self._snapshot.source or None

    def width(
        self,
        symbol: str,
        bid: Price,
        ask: Price | None = None,
        *,
        phase: str | None = None,
        at: Moment | None = None,
        known_at: Moment | None = None,
        expiration: date | str | None = None,
        leaps: bool | None = None,
        exchange: str | None = None,
        **others: Unpack[WidthOptions],
    ) -> Width:
        """The widest quote allowed for a bid."""
        book = self._rulebook if exchange is None else self._rulebook.by_exchange.get(str(exchange))
        if book and not others and getcontext().prec >= EXACT.prec:
            # The usual call skips the general reader of parameters, which is slow.
            moment = self._now() if at is None and known_at is None else at
            question = common_width_question(
                book, symbol, bid, ask, phase, moment, known_at, expiration, leaps
            )
            if question:
                return Width(book, question)
        given = {
            "symbol": symbol,
            "bid": bid,
            "ask": ask,
            "phase": phase,
            "at": at,
            "known_at": known_at,
            "expiration": expiration,
            "leaps": leaps,
            "exchange": exchange,
            **others,
        }
        return self._general_width(given)

    @exact
    def _general_width(self, given: dict[str, Any]) -> Width:
        return width_answer(self._rulebook, read_parameters(parameters.WIDTH, given), self._now())

    @exact
    def apr(self, symbol: str, bid: Price, ask: Price | None = None, **options: Unpack[AprOptions]) -> Apr:
        """The acceptable price range for market orders, from the national best bid and offer."""
        values = read_parameters(parameters.APR, {"symbol": symbol, "bid": bid, "ask": ask, **options})
        return Apr(self._rulebook, values, self._now())

    @exact
    def oepw(self, symbol: str, bid: Price, ask: Price, **options: Unpack[OepwOptions]) -> Oepw:
        """The band in which a series may open, from the best quotes."""
        values = read_parameters(parameters.OEPW, {"symbol": symbol, "bid": bid, "ask": ask, **options})
        return Oepw(self._rulebook, values, self._now())

    @exact
    def sheet(self, classes: str | Iterable[str] = (), **options: Unpack[CommonOptions]) -> dict[str, Any]:
        """Every effective table at one moment, as `GET sheet/` gives it: of all classes, or of some."""
        from widthdesk.sheets import sheet_data

        return sheet_data(self._rulebook, classes, options, self._now())

    @overload
    def check(self, quotes: FilePath | pl.DataFrame | pl.LazyFrame, **options: Any) -> pl.DataFrame: ...

    @overload
    def check(self, quotes: pd.DataFrame, **options: Any) -> pd.DataFrame: ...

    @exact
    def check(self, quotes: Any, **options: Any) -> Any:
        """Checks quotes, and gives each with its limit and verdict.

        The options are those of `check_quotes`. In `widthdesk-client`, this needs the extra `files`.
        """
        from widthdesk.quotes.frames import result_frame

        return result_frame(quotes, self._rulebook, options)

    @exact
    def summary(
        self, quotes: FilePath | pl.DataFrame | pl.LazyFrame | pd.DataFrame, **options: Any
    ) -> dict[str, Any]:
        """Checks quotes, and gives the counts, the warnings, and how each column was read.

        It is what `check_quotes --json` prints. In `widthdesk-client`, this needs the extra `files`.
        """
        from widthdesk.quotes.frames import check_source

        return check_source(quotes, self._rulebook, options)

    @exact
    def quoting_time(self, quotes: Any, *, assigned: Any = None, **options: Any) -> Any:
        """The seconds within the limit, too wide and unquoted, for each exchange, day, member and class.

        `quotes` is a path, a pandas or Polars frame, or a list of them, and `assigned` is one of those. The
        options are those of the command `quoting_time`. In `widthdesk-client`, this needs the extra `files`.
        """
        from widthdesk.quotes.frames import quoting_time_frame

        return quoting_time_frame(quotes, assigned, self._rulebook, options)

    @exact
    def quoting_time_summary(self, quotes: Any, *, assigned: Any = None, **options: Any) -> dict[str, Any]:
        """Each member's total for each day, the longest breaches, the warnings, and what was assumed.

        It takes what `quoting_time` does, and is what that command prints with `--json`.
        """
        from widthdesk.quotes.frames import quoting_time_summary

        return quoting_time_summary(quotes, assigned, self._rulebook, options)

    @exact
    def refreshed(self) -> Book:
        """The server's rules now. Only what is new is fetched; with nothing new, this is `self`."""
        held = self._snapshot
        if not held.source:
            return self
        new = _fetch(held.source, after=held.through.revision)
        if new.through == held.through and new.default_exchange == held.default_exchange:
            return self
        if new.after != held.through:
            # The server was restored from a backup, so our revision is none of its own.
            if new.after.revision:
                new = _fetch(held.source, after=0)
            return Book(new)
        rulebook = self._rulebook.extended(new.facts, new.through.revision, new.recorded_at)
        return Book(new._replace(facts=held.facts + new.facts, after=Stamp()), rulebook)

    def save(self, path: FilePath) -> None:
        """Writes the rules to a file for `load`. An earlier file is replaced whole or not at all."""
        with atomic_write(Path(path)) as file:
            file.write(exact(write_snapshot)(self._snapshot))

    def _now(self) -> datetime:
        # Never before the last change, which a server with a faster clock may have stamped.
        return max(datetime.now(UTC), self._rulebook.recorded_at)


@cache
@exact
def bundled() -> Book:
    """The rules that ship with widthdesk, with no database."""
    return Book(Snapshot(bundled_facts(), after=Stamp(), through=Stamp(1), recorded_at=ALWAYS))


@exact
def connect(url: str) -> Book:
    """A server's rules, answered in this process. Raises ConnectionError if they can't be fetched."""
    source = url.strip().rstrip("/").removesuffix("/api/v1")
    return Book(_fetch(source, after=0))


@exact
def load(path: FilePath) -> Book:
    """The rules that `Book.save` wrote, or that `GET rulebook/` served."""
    try:
        snapshot = read_snapshot(Path(path).read_bytes())
        if snapshot.after.revision:
            raise BadValue(f"holds only what came after revision {snapshot.after.revision}.")
    except OSError as error:
        raise BadInput({"path": [f"{path} can't be opened: {error.strerror}. Check the path."]}) from None
    except BadValue as error:
        raise BadInput({"path": [f"{path} {error} Give a file as `Book.save` wrote it."]}) from None
    return Book(snapshot)


def _fetch(source: str, after: int, ask_for_version: bool = True) -> Snapshot:
    """Downloads the facts that a server recorded after a revision."""
    from http.client import HTTPException
    from urllib.error import HTTPError
    from urllib.request import urlopen

    # With no password in it, the address is safe to save and to show.
    if not re.fullmatch(r"https?://[^\s@?#]+", source):
        remedy = "Give one like http://127.0.0.1:8000, with no password and no query."
        without_password = source.rpartition("@")[2]
        raise BadInput({"url": [f"{quoted(without_password)} is not a server's address. {remedy}"]})
    url = f"{source}/api/v1/rulebook/?after={after}"
    if ask_for_version:
        url += f"&version={VERSION}"
    try:
        with urlopen(url, timeout=TIMEOUT_SECONDS) as response:
            return read_snapshot(response.read())._replace(source=source)
    except HTTPError as error:
        error.close()
        if error.code == 400 and ask_for_version:
            # A server that has only versions 1 and 2 refuses the parameter.
            return _fetch(source, after, ask_for_version=False)
        if error.code == 404:
            remedy = "Check the address, and that the server is up to date."
        else:
            remedy = "Try again."
        raise ConnectionError(f"{url} answered {error.code} {error.reason}. {remedy}") from None
    except (OSError, HTTPException) as error:
        raise ConnectionError(f"{url} can't be reached: {getattr(error, 'reason', error)}.") from None
    except BadValue as error:
        raise ConnectionError(f"The answer from {url} {error}") from None
