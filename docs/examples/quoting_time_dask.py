"""Each member's share of each day, on Dask: `python quoting_time_dask.py RULES FILE...`."""

import sys

import polars as pl
from dask.distributed import Client

import widthdesk

if __name__ == "__main__":
    book = widthdesk.load(sys.argv[1])  # Saved by widthdesk.connect(URL).save(RULES).
    with Client() as client:  # The cluster at DASK_SCHEDULER_ADDRESS, or else this machine's cores.
        # A file has all of a day's quotes, or all of that day's in some classes.
        parts = client.map(book.quoting_time, sys.argv[2:], by="member")
        rows = pl.concat(client.gather(parts))
    within, open_ = pl.sum("within_seconds"), pl.sum("open_seconds")
    share = within.cast(pl.Float64) / open_.cast(pl.Float64)
    known = ~pl.col("share").has_nulls()  # A class has no share if no circular covered its quotes.
    days = rows.group_by("exchange", "day", "member").agg(open_, within, share=pl.when(known).then(share))
    print(days.sort("exchange", "day", "member").write_csv(), end="")
