"""Running each timed program as a process of its own, and measuring it."""

import os
import statistics
import subprocess
import sys
import time
from collections.abc import Iterable
from pathlib import Path
from typing import NamedTuple


class Measurement(NamedTuple):
    seconds: float
    cpu_seconds: float
    mebibytes: float


def typical(runs: Iterable[Measurement]) -> Measurement:
    """The median times of some runs, and their highest memory."""
    seconds, cpu_seconds, mebibytes = zip(*runs, strict=True)
    return Measurement(statistics.median(seconds), statistics.median(cpu_seconds), max(mebibytes))


def print_targets(targets: Iterable[tuple[str, str, bool]]) -> None:
    """Prints each target, what was measured, and whether that meets it."""
    print("\n| Target | Measured | Met |\n|---|--:|---|")
    for target, measured, met in targets:
        print(f"| {target} | {measured} | {'yes' if met else 'NO'} |", flush=True)


class Runner:
    """Runs Python programs, with their files and their database in one folder.

    Keep the calling process small: a child's peak memory starts from its parent's.
    """

    def __init__(self, folder: Path) -> None:
        self.folder = folder
        unwanted = ("DATABASE_URL", "PYTHONDONTWRITEBYTECODE")
        self.environment = {name: value for name, value in os.environ.items() if name not in unwanted}
        self.environment |= {
            "WIDTHDESK_HOME": str(folder / "home"),
            "PYTHONPYCACHEPREFIX": str(folder / "pyc"),
        }

    def python(self, *arguments: object, status: int = 0) -> Measurement:
        """Runs Python with these arguments. Ends the benchmark unless it exits with `status`."""
        start = time.perf_counter()
        command = [sys.executable, *map(str, arguments)]
        process = subprocess.Popen(command, env=self.environment, stdout=subprocess.DEVNULL)
        _, wait_status, usage = os.wait4(process.pid, 0)
        seconds = time.perf_counter() - start
        process.returncode = os.waitstatus_to_exitcode(wait_status)
        if process.returncode != status:
            raise SystemExit(f"{' '.join(command)} ended with status {process.returncode}.")
        unit = 2**20 if sys.platform == "darwin" else 2**10
        return Measurement(seconds, usage.ru_utime + usage.ru_stime, usage.ru_maxrss / unit)

    def check_quotes(self, quotes: Path, *options: object) -> Measurement:
        """Runs the file check, whose exit status is 1 because some of the quotes are too wide."""
        return self.python("manage.py", "check_quotes", quotes, *options, status=1)

    def write_quotes(self, layout: str, rows: int) -> Path:
        """The file of these quotes, which is written unless the folder has it."""
        path = self.folder / f"{layout}-{rows}.csv"
        if not path.exists():
            unfinished = path.with_suffix(".part")
            self.python("-m", "benchmarks.files.data", layout, rows, unfinished)
            unfinished.rename(path)
        return path

    def delete_csv_files(self) -> None:
        for path in self.folder.glob("*.csv"):
            path.unlink()
