"""How long a new process takes to have the rules. Rounds alternate, and the best of each counts."""

import os
import subprocess
import sys
import tempfile
from time import perf_counter

from benchmarks.lookups.in_process import Row, row

ROUNDS = 7
LIBRARY = [sys.executable, "-c", "import widthdesk; widthdesk.bundled()"]
COMMAND = [sys.executable, "-m", "widthdesk_command", "width", "IBM", "1", "--at", "2013-02-01"]


def measure() -> Row:
    with tempfile.TemporaryDirectory(prefix="widthdesk-bench-") as home:
        # A database of the bundled rules alone, which the first round makes.
        environment = os.environ | {"WIDTHDESK_HOME": home, "DATABASE_URL": "", "DJANGO_SETTINGS_MODULE": ""}

        def milliseconds(command: list[str]) -> float:
            start = perf_counter()
            subprocess.run(command, env=environment, check=True, capture_output=True)
            return (perf_counter() - start) * 1e3

        rounds = [(milliseconds(LIBRARY), milliseconds(COMMAND)) for _ in range(ROUNDS)]
    library, command = map(min, zip(*rounds, strict=True))
    return row(
        "`import widthdesk` and `bundled()`; `widthdesk width`",
        library,
        command,
        unit="ms",
        target="at most 1",
    )
