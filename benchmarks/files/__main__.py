"""Times `check_quotes` and `quoting_time` against their peers, as whole processes: `make bench-files`."""

import argparse
import os
import tempfile
from itertools import repeat
from pathlib import Path

from benchmarks.files import fix, quoting_time
from benchmarks.files.runner import Measurement, Runner, print_targets, typical

OURS = "widthdesk check_quotes"
DUCKDB = "DuckDB"
UNNUMBERED = "DuckDB without line numbers"
PANDAS = "pandas"
FLOOR = "Polars, only copying the file"
TICKS = "DuckDB, ticks with Unix times"
ISO_TICKS = "DuckDB, ticks with ISO times"
# Each peer's function in `peers.py`.
PEERS = {
    DUCKDB: "with_duckdb",
    UNNUMBERED: "with_duckdb_unnumbered",
    PANDAS: "with_pandas",
    FLOOR: "copy_with_polars",
    TICKS: "ticks_with_duckdb",
    ISO_TICKS: "iso_ticks_with_duckdb",
}
# Each layout's peers, with the most that our time may be over theirs.
LAYOUTS: dict[str, dict[str, float | None]] = {
    "plain": {DUCKDB: None, UNNUMBERED: 1.0, PANDAS: 0.25, FLOOR: None},
    "ticks": {TICKS: 1.5},
    "iso_ticks": {ISO_TICKS: 1.5},
}


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--rows", type=int, default=5_000_000)
    parser.add_argument("--large-rows", type=int, default=20_000_000, help="for memory only; 0 leaves it out")
    parser.add_argument("--rounds", type=int, default=7, help="the median counts; pandas runs once")
    parser.add_argument("--fix-messages", type=int, default=50_000, help="0 leaves FIX out")
    parser.add_argument("--ticks", type=int, default=quoting_time.ROWS, help="0 leaves quoting time out")
    given = parser.parse_args()
    with tempfile.TemporaryDirectory(prefix="widthdesk-bench-") as folder:
        runner = Runner(Path(folder))
        runner.python("-m", "benchmarks.files.data")
        for layout in LAYOUTS:
            compare(runner, layout, rows=given.rows, large_rows=given.large_rows, rounds=given.rounds)
        if given.large_rows:
            print(short_lines(runner, given.large_rows))
        if given.fix_messages:
            print(fix.compare(runner, given.fix_messages, given.rounds))
        if given.ticks:
            quoting_time.compare(runner, given.ticks, min(given.rounds, quoting_time.ROUNDS))


def compare(runner: Runner, layout: str, rows: int, large_rows: int, rounds: int) -> None:
    """Times the check and its peers on quotes in one layout, and prints the figures."""
    warm_up = runner.write_quotes(layout, 2000)
    quotes = runner.write_quotes(layout, rows)
    runs: dict[str, list[Measurement]] = {name: [] for name in (OURS, *LAYOUTS[layout])}
    for name in runs:
        _time(runner, name, warm_up)
    for number in range(rounds):
        for name in runs:
            if name != PANDAS or number == 0:
                runs[name].append(_time(runner, name, quotes))
    results = [_result_path(runner, name) for name in runs if name != FLOOR]
    runner.python("-m", "benchmarks.files.agreement", "verdicts", *results)
    print(f"\n{layout}: {rows:,} rows, {quotes.stat().st_size / 2**20:,.0f} MiB, {os.cpu_count()} cores.")
    print("Where no relief or breaker applies, the peers give every row our verdict.\n")
    runner.delete_csv_files()
    large = _time(runner, OURS, runner.write_quotes(layout, large_rows)) if large_rows else None
    runner.delete_csv_files()
    report({name: typical(times) for name, times in runs.items()}, LAYOUTS[layout], large, large_rows)


def _result_path(runner: Runner, program: str) -> Path:
    return runner.folder / f"{PEERS.get(program, 'ours')}.csv"


def _time(runner: Runner, program: str, quotes: Path) -> Measurement:
    result = _result_path(runner, program)
    result.unlink(missing_ok=True)
    os.sync()  # Else one run would pay for writing out the last one's result.
    if program == OURS:
        run = runner.check_quotes(quotes, "--out", result)
    else:
        run = runner.python("-m", "benchmarks.files.peers", PEERS[program], quotes, result)
    if not result.exists():
        raise SystemExit(f"{program} wrote no result.")
    return run


def short_lines(runner: Runner, rows: int) -> str:
    """Times a file of the shortest possible quotes, which is the hardest case for memory."""
    quotes = runner.folder / "short.csv"
    with quotes.open("wb") as file:
        file.write(b"symbol,bid,ask\n")
        file.writelines(repeat(b"F,1,9\n", rows))
    run = runner.check_quotes(quotes, "--at", "2013-04-01", "--out", _result_path(runner, OURS))
    runner.delete_csv_files()
    return f"\n{rows:,} lines of six bytes: {run.seconds:.2f} seconds, {run.mebibytes:,.0f} MiB."


def report(
    runs: dict[str, Measurement], limits: dict[str, float | None], large: Measurement | None, large_rows: int
) -> None:
    """Prints each program's figures, and then whether each target is met."""
    ours = runs[OURS]
    print("| Program | Seconds | CPU seconds | Peak MiB | Our time over its |\n|---|--:|--:|--:|--:|")
    for name, run in runs.items():
        ratio = "" if name == OURS else f"{ours.seconds / run.seconds:.2f}x"
        print(f"| {name} | {run.seconds:.2f} | {run.cpu_seconds:.2f} | {run.mebibytes:,.0f} | {ratio} |")
    if large:
        figures = f"{large.seconds:.2f} | {large.cpu_seconds:.2f} | {large.mebibytes:,.0f}"
        print(f"| {OURS}, {large_rows:,} rows | {figures} | |")

    targets = []
    for name, limit in limits.items():
        if limit:
            share = ours.seconds / runs[name].seconds
            targets.append((f"At most {limit}x the time of {name}", f"{share:.2f}x", share <= limit))
    targets.append(("Under 1,024 MiB", f"{ours.mebibytes:,.0f} MiB", ours.mebibytes < 1024))
    if large:
        growth = large.mebibytes / ours.mebibytes
        targets.append((f"At most 2x that memory at {large_rows:,} rows", f"{growth:.2f}x", growth <= 2))
    print_targets(targets)


if __name__ == "__main__":
    main()
