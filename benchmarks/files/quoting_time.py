"""Times `quoting_time` against a window function in DuckDB: `python -m benchmarks.files.quoting_time`."""

import argparse
import os
import tempfile
from pathlib import Path

from benchmarks.files.runner import Measurement, Runner, print_targets, typical

ROWS = 20_000_000
ROUNDS = 3


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--rows", type=int, default=ROWS)
    parser.add_argument("--rounds", type=int, default=ROUNDS, help="the median counts")
    parser.add_argument("--keep", type=Path, metavar="FOLDER", help="keep the ticks here, and use them again")
    given = parser.parse_args()
    with tempfile.TemporaryDirectory(prefix="widthdesk-bench-") as temporary:
        folder = (given.keep or Path(temporary)).resolve()
        folder.mkdir(parents=True, exist_ok=True)
        runner = Runner(folder)
        if not (folder / "home").exists():
            runner.python("-m", "benchmarks.files.data")
        compare(runner, given.rows, given.rounds)


def compare(runner: Runner, rows: int, rounds: int) -> None:
    """Times both programs, fails unless they agree, and prints the figures."""
    ours, peers = runner.folder / "our-seconds.csv", runner.folder / "duckdb-seconds.csv"
    warm_up = runner.write_quotes("members", 2000)
    _time_ours(runner, warm_up, ours)
    _time_duckdb(runner, warm_up, peers)
    quarter = _time_ours(runner, runner.write_quotes("members", rows // 4), ours)

    ticks = runner.write_quotes("members", rows)
    our_runs, peer_runs = [], []
    for _ in range(rounds):
        our_runs.append(_time_ours(runner, ticks, ours))
        peer_runs.append(_time_duckdb(runner, ticks, peers))
    runner.python("-m", "benchmarks.files.agreement", "seconds", ours, peers)
    result = ours.read_bytes()

    shuffled_ticks = runner.write_quotes("shuffled", rows)
    shuffled = _time_ours(runner, shuffled_ticks, ours)
    peer_shuffled = _time_duckdb(runner, shuffled_ticks, peers)
    if ours.read_bytes() != result:
        raise SystemExit("The shuffled ticks give another result.")

    print(f"\nQuoting time: {rows:,} ticks, {ticks.stat().st_size / 2**20:,.0f} MiB, {os.cpu_count()} cores.")
    print("Where the limit is a flat $5, DuckDB gives every class our seconds.\n")
    in_order, peer = typical(our_runs), typical(peer_runs)
    print("| Program | Seconds | CPU seconds | Peak MiB |\n|---|--:|--:|--:|")
    for name, run in (
        ("widthdesk quoting_time", in_order),
        ("DuckDB", peer),
        (f"widthdesk quoting_time, {rows // 4:,} ticks", quarter),
        ("widthdesk quoting_time, shuffled", shuffled),
        ("DuckDB, shuffled", peer_shuffled),
    ):
        print(f"| {name} | {run.seconds:.2f} | {run.cpu_seconds:.2f} | {run.mebibytes:,.0f} |")
    ratio = in_order.seconds / peer.seconds
    growth = in_order.mebibytes / quarter.mebibytes
    print_targets(
        [
            ("At most 1.5x the time of DuckDB, toward 1.0x", f"{ratio:.2f}x", ratio <= 1.5),
            ("Under 1,024 MiB", f"{in_order.mebibytes:,.0f} MiB", in_order.mebibytes < 1024),
            ("At most 2x the memory of a quarter of the ticks", f"{growth:.2f}x", growth <= 2),
        ]
    )


def _time_ours(runner: Runner, ticks: Path, result: Path) -> Measurement:
    result.unlink(missing_ok=True)
    os.sync()  # Else this run would pay for writing out the ticks.
    return runner.python("manage.py", "quoting_time", ticks, "--by", "member", "--out", result)


def _time_duckdb(runner: Runner, ticks: Path, result: Path) -> Measurement:
    result.unlink(missing_ok=True)
    os.sync()
    return runner.python("-m", "benchmarks.files.peers", "quoting_time_with_duckdb", ticks, result)


if __name__ == "__main__":
    main()
