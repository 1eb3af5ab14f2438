"""Kills what `serve` started if `serve` itself is killed, and so can't.

Each line of input lists the process groups that are running. The input ends when `serve` does.
"""

import os
import signal
import sys
from contextlib import suppress


def signal_group(group: int, number: int) -> None:
    # macOS gives a PermissionError for a group whose members have all exited.
    with suppress(ProcessLookupError, PermissionError):
        os.killpg(group, number)


if __name__ == "__main__":
    latest = ""
    for line in sys.stdin:
        latest = line
    for group in latest.split():
        signal_group(int(group), signal.SIGKILL)
