"""Fails unless the timed programs did the same work: `python -m benchmarks.files.agreement OURS PEER...`."""

import sys

import polars as pl

from benchmarks.files.data import WITH_BREAKERS, WITH_RELIEF


def verdicts(path: str) -> pl.DataFrame:
    """The verdicts of the classes with no relief or breaker, in the file's order."""
    plain = ~pl.col("option_class").is_in([*WITH_RELIEF, *WITH_BREAKERS])
    return pl.scan_csv(path).filter(plain).select("symbol", "bid", "max_width", "verdict").collect()


if __name__ == "__main__":
    ours = verdicts(sys.argv[1])
    for peer in sys.argv[2:]:
        if ours.is_empty() or not ours.equals(verdicts(peer)):
            raise SystemExit(f"The verdicts in {peer} differ from ours.")
