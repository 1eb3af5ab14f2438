"""Running totals and examples, in memory that doesn't grow with the file."""

from collections import Counter
from collections.abc import Iterator
from decimal import Decimal
from typing import Any

import polars as pl

from widthdesk.quotes.cells.columns import as_indexes
from widthdesk.quotes.cells.prices import to_ticks
from widthdesk.quotes.limits.spans import Spans, SymbolSpan
from widthdesk.quotes.reading import ROWS_SHOWN
from widthdesk.quotes.report.lookups import lookup_parameters
from widthdesk.quotes.verdicts import CROSSED, OK, TOO_WIDE, UNREADABLE, VERDICTS
from widthdesk.values.money import NO_LIMIT

WORST_SHOWN = 20
TENTHS = 21  # Bars of a tenth of the limit each, up to twice the limit, and one for all beyond.


class Tally:
    """Counts the verdicts, and keeps the worst quotes and the first bad rows."""

    def __init__(self, spans: Spans) -> None:
        self.on_the_limit = 0
        self.no_limit = 0
        self.by_underlying = 0  # The quotes that passed only by the underlying's width.
        self.shares: Counter[int] = Counter()  # By the width's share of the limit, in tenths.
        self.bad_rows: list[dict[str, Any]] = []
        self._spans = spans
        self._counts: Counter[int] = Counter()  # By span and verdict.
        self._worst: list[dict[str, Any]] = []

    def add(self, judged: pl.DataFrame) -> None:
        verdict, width, limit = judged["verdict"], judged["width"], judged["limit"]
        self._counts.update(dict((judged["span"] * len(VERDICTS) + verdict).value_counts().iter_rows()))
        unlimited = limit == to_ticks(NO_LIMIT)
        if unlimited.any():
            self.no_limit += int((unlimited & (verdict == OK)).sum())
            limit = limit.set(unlimited, None)
        # Floats serve only to rank and to chart: each verdict is already made.
        share = (width * 10).cast(pl.Float64) / limit.set(limit == 0, 1).cast(pl.Float64)
        tenths = as_indexes(share.ceil().set(share > TENTHS, TENTHS).filter(verdict <= TOO_WIDE))
        for bar, count in tenths.value_counts().iter_rows():
            if bar is not None:
                self.shares[max(bar, 1)] += count
        self.on_the_limit += int((width == limit).sum())
        if "table_limit" in judged:
            self.by_underlying += int(((verdict == OK) & (width > judged["table_limit"])).sum())
        self._keep_worst(judged, share)
        self._keep_bad_rows(judged)

    def _keep_worst(self, judged: pl.DataFrame, share: pl.Series) -> None:
        threshold = self._worst[-1]["share"] if len(self._worst) == WORST_SHOWN else 0
        worse = (judged["verdict"] == TOO_WIDE) & (share > threshold)
        if worse.any():
            rows = judged.with_columns(share=share).filter(worse)
            self._worst += rows.top_k(WORST_SHOWN, by=["share", "line"], reverse=[False, True]).to_dicts()
            self._worst.sort(key=lambda row: (-row["share"], row["line"], row["type"] or 0))
            del self._worst[WORST_SHOWN:]

    def _keep_bad_rows(self, judged: pl.DataFrame) -> None:
        room = ROWS_SHOWN - len(self.bad_rows)
        if room == 0:
            return
        bad = (judged["verdict"] == CROSSED) | (judged["verdict"] == UNREADABLE)
        if bad.any():
            self.bad_rows += [_bad_row(row) for row in judged.filter(bad).head(room).to_dicts()]

    def verdicts(self) -> dict[str, int]:
        totals = dict.fromkeys(VERDICTS, 0)
        for key, count in self._counts.items():
            totals[VERDICTS[key % len(VERDICTS)]] += count
        return totals

    def classes(self) -> list[dict[str, Any]]:
        """The counts for each class, those with the most quotes too wide first."""
        rows: dict[str, dict[str, Any]] = {}
        for span, verdict, count in self._by_span():
            symbol = span.option_class.symbol
            row = rows.setdefault(symbol, {"option_class": symbol, "listed": True, **_no_quotes()})
            row["listed"] &= span.option_class.listed
            row["quotes"] += count
            row["verdicts"][verdict] += count
        return sorted(rows.values(), key=lambda row: (-row["verdicts"]["too_wide"], row["option_class"]))

    def exchanges(self) -> list[dict[str, Any]]:
        """The counts for each exchange that has a readable quote."""
        rows: dict[str, dict[str, Any]] = {}
        for span, verdict, count in self._by_span():
            code, zone = span.book.exchange.code, span.book.exchange.time_zone
            row = rows.setdefault(code, {"exchange": code, "time_zone": zone, **_no_quotes()})
            row["quotes"] += count
            row["verdicts"][verdict] += count
        return [rows[code] for code in sorted(rows)]

    def spans(self) -> list[SymbolSpan]:
        """The spans that have a quote."""
        return [span for span, _, _ in self._by_span()]

    def too_wide_in_doubt(self) -> int:
        """How many quotes are too wide for a limit that may be wider than it is on file."""
        return sum(
            count for span, verdict, count in self._by_span() if span.missing and verdict == "too_wide"
        )

    def _by_span(self) -> Iterator[tuple[SymbolSpan, str, int]]:
        for key, count in self._counts.items():
            number, verdict = divmod(key, len(VERDICTS))
            span = self._spans.spans[number]
            if span is not None:
                yield span, VERDICTS[verdict], count

    def worst(self) -> list[dict[str, Any]]:
        """The quotes that are furthest over their limits, each with the lookup that explains it."""
        return [self._offender(row) for row in self._worst]

    def _offender(self, row: dict[str, Any]) -> dict[str, Any]:
        span = self._spans.spans[row["span"]]
        assert span is not None
        lookup = lookup_parameters(row, span, at=row["at"])
        return {
            **{name: row[name] for name in ("line", "symbol", "option_class", "max_width", "basis")},
            **{name: lookup[name] for name in ("exchange", "at", "phase", "bid", "ask")},
            "width": row["width_text"],
            "percent_of_limit": round(100 * Decimal(row["width_text"]) / Decimal(row["max_width"])),
            "lookup": lookup,
        }


def _no_quotes() -> dict[str, Any]:
    return {"quotes": 0, "verdicts": dict.fromkeys(VERDICTS, 0)}


def _bad_row(row: dict[str, Any]) -> dict[str, Any]:
    reason = row["problem"] or f"the ask, {row['ask_text']}, is below the bid, {row['bid_text']}"
    return {"line": row["line"], "verdict": VERDICTS[row["verdict"]], "reason": reason}
