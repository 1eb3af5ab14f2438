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
    """Starts programs and keeps them running, until its `with` block ends.

    Each child leads a process group, so that its own children can be ended with it.
    """

    def __init__(self, environment: dict[str, str], report: Callable[[str], None]) -> None:
        self.environment = environment
        self.report = report
        self.children: list[Child] = []
        self.stopping = False

    def __enter__(self) -> Self:
        signal.signal(signal.SIGTERM, self._ask_to_stop)
        signal.signal(signal.SIGINT, self._ask_to_stop)
        # Under nohup, a hangup stays ignored.
        if signal.getsignal(signal.SIGHUP) != signal.SIG_IGN:
            signal.signal(signal.SIGHUP, self._ask_to_stop)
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
            self._kill_group(child)
        self._watchdog.communicate()

    def start(self, name: str, command: list[str]) -> Child:
        child = Child(name, command)
        self.children.append(child)
        self._spawn(child)
        return child

    def run(self) -> None:
        """Restarts children that die, until a signal asks it to stop."""
        while not self.stopping:
            for child in self.children:
                self._restart_if_stopped(child)
            time.sleep(0.2)

    def _ask_to_stop(self, *_: object) -> None:
        self.stopping = True

    def _restart_if_stopped(self, child: Child) -> None:
        """Notices a child that has stopped, and starts it after a pause that grows while it keeps failing."""
        now = time.monotonic()
        if child.process is None:
            if now >= child.due_at:
                self._spawn(child)
            return
        status = child.process.poll()
        if status is None:
            return
        self._kill_group(child)
        if now - child.started_at > LONGEST_PAUSE_SECONDS:
            child.pause = 1
        else:
            child.pause = min(max(1, 2 * child.pause), LONGEST_PAUSE_SECONDS)
        child.due_at = now + child.pause
        self.report(f"The {child.name} stopped with status {status}. It starts again in {child.pause:g} s.")

    def _spawn(self, child: Child) -> None:
        child.process = subprocess.Popen(
            child.command, cwd=ROOT, env=self.environment, stdin=subprocess.DEVNULL, start_new_session=True
        )
        child.started_at = time.monotonic()
        self._tell_watchdog()

    def _kill_group(self, child: Child) -> None:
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
