"""Matching a FIX log's cancels with the quotes that they end."""

import polars as pl

from widthdesk.quotes.limits.cases import Cases

# What a cancel can name. It ends each earlier quote of its session that agrees in all that it does name.
_NAMED = ["member", "option_class", "root", "expiration", "type", "strike", "quote_id"]
_IN_TIME = ["micros", "row"]


class Cancels:
    """The cancels of a log, as `QuoteFile` sets them aside."""

    def __init__(self, batches: list[pl.DataFrame], cases: Cases) -> None:
        self._cases = cases
        rows = pl.concat(batches, how="diagonal", rechunk=True)
        names_series = pl.any_horizontal(pl.col("expiration", "type", "strike").is_not_null())
        if "member" not in rows:
            rows = rows.with_columns(member=pl.lit(0, pl.Int64))
        rows = rows.with_columns(option_class=self._classes(rows))
        # A symbol alone names its whole class, with every root.
        self._rows = rows.select(
            *_IN_TIME,
            "session",
            "expiration",
            "type",
            "strike",
            member=pl.col("member").replace(0, None),
            option_class=pl.when(~names_series).then("option_class"),
            root=pl.when(names_series).then(pl.col("root").replace(0, None)),
            quote_id=pl.col("quote_id").replace("", None),
        )
        shapes = self._rows.select(pl.col(_NAMED).is_not_null()).unique().rows(named=True)
        self._shapes = [[name for name in _NAMED if shape[name]] for shape in shapes]

    def first_after(self, quotes: pl.DataFrame) -> pl.DataFrame:
        """For each quote, the `micros` and `row` of the first cancel that ends it. Nulls if none does."""
        if "session" not in quotes:
            return quotes.select(_IN_TIME).clear(quotes.height)
        quotes = quotes.with_columns(option_class=self._classes(quotes)).select(self._rows.columns)
        events = pl.concat([quotes.with_row_index("quote"), self._rows], how="diagonal").sort(_IN_TIME)
        events = events.with_row_index("place")
        nearest = []
        for named in self._shapes:
            has_shape = [pl.col(name).is_not_null() == (name in named) for name in _NAMED]
            place = pl.when(pl.col("quote").is_null(), *has_shape).then("place")
            nearest.append(place.backward_fill().over("session", *named))
        places = events.select("quote", place=pl.min_horizontal(nearest)).drop_nulls("quote").sort("quote")
        return events.select(pl.col(_IN_TIME).gather(places["place"]))

    def _classes(self, rows: pl.DataFrame) -> pl.Series:
        """Each row's class. One with no root has none."""
        no_root = pl.when(pl.col("root") == 0).then(pl.lit("no root"))
        spans, _ = self._cases.locate(rows.with_columns(problem=pl.coalesce("problem", no_root)))
        return self._cases.classes(spans)
