"""Times `check_quotes` against DuckDB and pandas, as whole processes: `make bench-files`."""

import argparse
import os
import statistics
import subprocess
import sys
import tempfile
import time
from itertools import repeat
from pathlib import Path
from typing import NamedTuple

from benchmarks.files import fix

OURS, DUCKDB, UNNUMBERED = "widthdesk check_quotes", "DuckDB", "DuckDB without line numbers"
PANDAS, FLOOR = "pandas", "Polars, only copying the file"
TICKS, ISO_TICKS = "DuckDB, ticks with Unix times", "DuckDB, ticks with ISO times"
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


class Run(NamedTuple):
    seconds: float
    cpu_seconds: float
    mebibytes: float


class Bench:
    """This process stays small: a child's peak memory starts from its parent's."""

    def __init__(self, folder: Path) -> None:
        self.folder = folder
        unwanted = ("DATABASE_URL", "PYTHONDONTWRITEBYTECODE")
        self.environment = {name: value for name, value in os.environ.items() if name not in unwanted}
        self.environment |= {
            "WIDTHDESK_HOME": str(folder / "home"),
            "PYTHONPYCACHEPREFIX": str(folder / "pyc"),
        }

    def python(self, *arguments: object, status: int = 0) -> Run:
        start = time.perf_counter()
        command = [sys.executable, *map(str, arguments)]
        process = subprocess.Popen(command, env=self.environment, stdout=subprocess.DEVNULL)
        _, ending, usage = os.wait4(process.pid, 0)
        seconds = time.perf_counter() - start
        process.returncode = os.waitstatus_to_exitcode(ending)
        if process.returncode != status:
            raise SystemExit(f"{' '.join(command)} ended with status {process.returncode}.")
        unit = 2**20 if sys.platform == "darwin" else 2**10
        return Run(seconds, usage.ru_utime + usage.ru_stime, usage.ru_maxrss / unit)

    def quotes(self, layout: str, rows: int) -> Path:
        path = self.folder / f"{layout}-{rows}.csv"
        self.python("-m", "benchmarks.files.data", layout, rows, path)
        return path

    def clear(self) -> None:
        for path in self.folder.glob("*.csv"):
            path.unlink()

    def result(self, name: str) -> Path:
        return self.folder / f"{PEERS.get(name, 'ours')}.csv"

    def time(self, name: str, quotes: Path) -> Run:
        result = self.result(name)
        result.unlink(missing_ok=True)
        os.sync()  # Else one run would pay for writing out the last one's result.
        if name == OURS:
            # Status 1: some quotes are too wide.
            run = self.python("manage.py", "check_quotes", quotes, "--out", result, status=1)
        else:
            run = self.python("-m", "benchmarks.files.peers", PEERS[name], quotes, result)
        if not result.exists():
            raise SystemExit(f"{name} wrote no result.")
        return run


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--rows", type=int, default=5_000_000)
    parser.add_argument("--large-rows", type=int, default=20_000_000, help="for memory only; 0 leaves it out")
    parser.add_argument("--rounds", type=int, default=7, help="the median counts; pandas runs once")
    parser.add_argument("--fix-messages", type=int, default=50_000, help="0 leaves FIX out")
    given = parser.parse_args()
    with tempfile.TemporaryDirectory(prefix="widthdesk-bench-") as folder:
        bench = Bench(Path(folder))
        bench.python("-m", "benchmarks.files.data")
        for layout in LAYOUTS:
            compare(bench, layout, given.rows, given.large_rows, given.rounds)
        if given.large_rows:
            print(short_lines(bench, given.large_rows))
        if given.fix_messages:
            print(fix.compare(bench, given.fix_messages, given.rounds))


def compare(bench: Bench, layout: str, rows: int, large_rows: int, rounds: int) -> None:
    warm_up, quotes = bench.quotes(layout, 2000), bench.quotes(layout, rows)
    runs: dict[str, list[Run]] = {name: [] for name in (OURS, *LAYOUTS[layout])}
    for name in runs:
        bench.time(name, warm_up)
    for number in range(rounds):
        for name in runs:
            if name != PANDAS or not number:
                runs[name].append(bench.time(name, quotes))
    bench.python("-m", "benchmarks.files.agreement", *(bench.result(name) for name in runs if name != FLOOR))
    print(f"\n{layout}: {rows:,} rows, {quotes.stat().st_size / 2**20:,.0f} MiB, {os.cpu_count()} cores.")
    print("Where no relief or breaker applies, the peers give every row our verdict.\n")
    bench.clear()
    large = bench.time(OURS, bench.quotes(layout, large_rows)) if large_rows else None
    bench.clear()
    report({name: _typical(times) for name, times in runs.items()}, LAYOUTS[layout], large, large_rows)


def short_lines(bench: Bench, rows: int) -> str:
    """The most quotes that a file of its size can hold, which is the hardest case for memory."""
    quotes = bench.folder / "short.csv"
    with quotes.open("wb") as file:
        file.write(b"symbol,bid,ask\n")
        file.writelines(repeat(b"F,1,9\n", rows))
    arguments = (quotes, "--at", "2013-04-01", "--out", bench.result(OURS))
    run = bench.python("manage.py", "check_quotes", *arguments, status=1)
    bench.clear()
    return f"\n{rows:,} lines of six bytes: {run.seconds:.2f} seconds, {run.mebibytes:,.0f} MiB."


def _typical(runs: list[Run]) -> Run:
    seconds, cpu_seconds, mebibytes = zip(*runs, strict=True)
    return Run(statistics.median(seconds), statistics.median(cpu_seconds), max(mebibytes))


def report(runs: dict[str, Run], most: dict[str, float | None], large: Run | None, large_rows: int) -> None:
    ours = runs[OURS]
    print("| Program | Seconds | CPU seconds | Peak MiB | Our time over its |\n|---|--:|--:|--:|--:|")
    for name, run in runs.items():
        ratio = "" if name == OURS else f"{ours.seconds / run.seconds:.2f}x"
        print(f"| {name} | {run.seconds:.2f} | {run.cpu_seconds:.2f} | {run.mebibytes:,.0f} | {ratio} |")
    if large:
        figures = f"{large.seconds:.2f} | {large.cpu_seconds:.2f} | {large.mebibytes:,.0f}"
        print(f"| {OURS}, {large_rows:,} rows | {figures} | |")

    targets = []
    for name, limit in most.items():
        if limit:
            share = ours.seconds / runs[name].seconds
            targets.append((f"At most {limit}x the time of {name}", f"{share:.2f}x", share <= limit))
    targets.append(("Under 1,024 MiB", f"{ours.mebibytes:,.0f} MiB", ours.mebibytes < 1024))
    if large:
        growth = large.mebibytes / ours.mebibytes
        targets.append((f"At most 2x that memory at {large_rows:,} rows", f"{growth:.2f}x", growth <= 2))
    print("\n| Target | Measured | Met |\n|---|--:|---|")
    for target, measured, met in targets:
        print(f"| {target} | {measured} | {'yes' if met else 'NO'} |", flush=True)


if __name__ == "__main__":
    main()
