"""Fails unless the timed programs did the same work.

`python -m benchmarks.files.agreement WHAT OURS PEER...` compares their `verdicts` or their `seconds`.
"""

import sys

import polars as pl

from benchmarks.files.data import WITH_BREAKERS, WITH_HIGH_BIDS, WITH_RELIEF

_KEYS = ["day", "member", "option_class"]


def verdicts(path: str) -> pl.DataFrame:
    """The verdicts of the classes with no relief or breaker, in the file's order."""
    plain = ~pl.col("option_class").is_in([*WITH_RELIEF, *WITH_BREAKERS])
    return pl.scan_csv(path).filter(plain).select("symbol", "bid", "max_width", "verdict").collect()


def seconds(path: str) -> pl.DataFrame:
    """The quoting time of the classes whose limit is a flat $5. The relief is for the opening alone."""
    flat = ~pl.col("option_class").is_in([*WITH_HIGH_BIDS, *WITH_BREAKERS])
    rows = pl.scan_csv(path, infer_schema_length=None).filter(flat)
    return rows.select(*_KEYS, "series", "^.*_seconds$").sort(_KEYS).collect()


def same_verdicts(our_path: str, peer_path: str) -> bool:
    ours = verdicts(our_path)
    return not ours.is_empty() and ours.equals(verdicts(peer_path))


def same_seconds(our_path: str, peer_path: str) -> bool:
    """Whether every figure is the peer's to the millisecond. The peer's are not rounded."""
    ours, peers = seconds(our_path), seconds(peer_path)
    if ours.is_empty() or not ours.select(_KEYS).equals(peers.select(_KEYS)):
        return False
    differences = ours.drop(_KEYS) - peers.drop(_KEYS)
    return all((column.abs() < 0.0011).all(ignore_nulls=False) for column in differences)


if __name__ == "__main__":
    what, our_path, *peer_paths = sys.argv[1:]
    same = {"verdicts": same_verdicts, "seconds": same_seconds}[what]
    for peer_path in peer_paths:
        if not same(our_path, peer_path):
            raise SystemExit(f"The {what} in {peer_path} differ from ours.")
