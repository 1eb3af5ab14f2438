"""Runs several programs, starts again one that dies, and ends them all with itself."""

import signal
import subprocess
import sys
import time
from collections.abc import Callable
from contextlib import suppress
from dataclasses import dataclass
from pathlib import Path
from typing import Self

from config import watchdog

# The folder that holds our packages. Granian and Celery import from their working folder first.
ROOT = Path(__file__).resolve().parent.parent
# Short, because a job that is cut off is taken up again from our tables.
GRACE_SECONDS = 3
LONGEST_PAUSE_SECONDS = 30


@dataclass
class Child:
    name: str
    command: list[str]
    process: subprocess.Popen[bytes] | None = None
    started_at: float = 0
    due_at: float = 0
    pause: float = 0


class Supervisor:
    """Each child leads a process group, so that its own children can be ended with it."""

    def __init__(self, environment: dict[str, str], report: Callable[[str], None]) -> None:
        self.environment, self.report = environment, report
        self.children: list[Child] = []
        self.stopping = False

    def __enter__(self) -> Self:
        for number in (signal.SIGTERM, signal.SIGINT, signal.SIGHUP):
            # Under nohup, a hangup stays ignored.
            if number != signal.SIGHUP or signal.getsignal(number) != signal.SIG_IGN:
                signal.signal(number, self._ask_to_stop)
        command = [sys.executable, "-I", watchdog.__file__]
        self._watchdog = subprocess.Popen(command, stdin=subprocess.PIPE, bufsize=0, start_new_session=True)
        return self

    def __exit__(self, *_: object) -> None:
        running = [child for child in self.children if child.process]
        for child in running:
            assert child.process
            child.process.terminate()
        deadline = time.monotonic() + GRACE_SECONDS
        for child in running:
            assert child.process
            with suppress(subprocess.TimeoutExpired):
                child.process.wait(max(0, deadline - time.monotonic()))
            self._clear_away(child)
        self._watchdog.communicate()

    def start(self, name: str, command: list[str]) -> Child:
        self.children.append(Child(name, command))
        self._spawn(self.children[-1])
        return self.children[-1]

    def run(self) -> None:
        """Restarts children that die, until a signal asks it to stop."""
        while not self.stopping:
            for child in self.children:
                self._tend(child)
            time.sleep(0.2)

    def _ask_to_stop(self, *_: object) -> None:
        self.stopping = True

    def _tend(self, child: Child) -> None:
        now = time.monotonic()
        if child.process is None:
            if now >= child.due_at:
                self._spawn(child)
        elif (status := child.process.poll()) is not None:
            self._clear_away(child)
            ran_well = now - child.started_at > LONGEST_PAUSE_SECONDS
            child.pause = 1 if ran_well else min(max(1, 2 * child.pause), LONGEST_PAUSE_SECONDS)
            child.due_at = now + child.pause
            self.report(
                f"The {child.name} stopped with status {status}. It starts again in {child.pause:g} s."
            )

    def _spawn(self, child: Child) -> None:
        child.process = subprocess.Popen(
            child.command, cwd=ROOT, env=self.environment, stdin=subprocess.DEVNULL, start_new_session=True
        )
        child.started_at = time.monotonic()
        self._tell_watchdog()

    def _clear_away(self, child: Child) -> None:
        assert child.process
        watchdog.signal_group(child.process.pid, signal.SIGKILL)
        child.process.wait()
        child.process = None
        self._tell_watchdog()

    def _tell_watchdog(self) -> None:
        assert self._watchdog.stdin
        groups = " ".join(str(child.process.pid) for child in self.children if child.process)
        with suppress(BrokenPipeError):
            self._watchdog.stdin.write(f"{groups}\n".encode())
