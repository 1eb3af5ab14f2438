"""Runs a file's parser in a child process, under a cap on memory and time.

A small file can unpack to any size, and a parser written in Rust aborts its whole process when memory runs
out. The child is a limit and not a sandbox: it has its parent's rights.
"""

import faulthandler
import logging
import os
import pickle
import signal
import subprocess
import sys
import tempfile
import traceback
from collections.abc import Callable
from contextlib import suppress
from pathlib import Path
from typing import IO, Any, NamedTuple, Self, TypeVar

from widthdesk.exceptions import BadInput, BadValue
from widthdesk.tablefiles.table import TableError, size_text
from widthdesk.tablefiles.unpacking import is_binary

T = TypeVar("T")

# With its parent's own memory, the child stays within 1 GiB.
MAX_MEMORY_BYTES = 640 * 2**20
MAX_SECONDS = 30
# What a file of no fixed limit gets on top, by its size. A large workbook is loaded whole.
_MEMORY_TIMES = 64
_MOST_MEMORY_BYTES = 8 * 2**30
_SECONDS_PER_MB = 60
TABLE_REMEDY = "Delete any stray cells and very long texts, split it, or save it as CSV."
SHORT_TEXT_BYTES = 256 * 2**10
# What a call returns takes memory in the parent, where nothing else caps it.
_MAX_ANSWER_BYTES = 128 * 2**20
_STDERR_BYTES = 2**16
_LONGEST_ERROR = 200
# Threads' stacks and allocators' arenas count toward the cap, so they must not grow with the cores.
_CHILD_SETTINGS = {
    "POLARS_MAX_THREADS": "2",
    "OPENBLAS_NUM_THREADS": "1",
    "MALLOC_ARENA_MAX": "2",
    "_RJEM_MALLOC_CONF": "narenas:1,dirty_decay_ms:10000",
    "RUST_BACKTRACE": "0",
}
# How Python, Rust and C libraries say that they were refused memory.
_OUT_OF_MEMORY = ("memoryerror", "memory allocation", "allocate memory", "out of memory", "not enough memory")

logger = logging.getLogger(__name__)


class Cap(NamedTuple):
    """The memory that a child may take, and the time for each call."""

    memory_bytes: int
    seconds: float


class OverCap(TableError):
    """Reading the file took more memory or time than its cap. Another try would end the same way."""


class ParserFault(TableError):
    """The child failed through a fault in widthdesk or its installation, which has been logged."""


def cap_for(size: int) -> Cap:
    """The cap for a file that may rightly be large. Up to 10 MB, its memory is the usual."""
    memory = min(max(MAX_MEMORY_BYTES, _MEMORY_TIMES * size), _MOST_MEMORY_BYTES)
    return Cap(memory, MAX_SECONDS + _SECONDS_PER_MB * size // 2**20)


def is_short_text(content: bytes) -> bool:
    """Whether a file is plain text, and too short to take much to parse. It is not worth a child's start."""
    return len(content) <= SHORT_TEXT_BYTES and not is_binary(content) and b"%PDF-" not in content[:1024]


def run_capped(function: Callable[..., T], *args: Any, remedy: str) -> T:
    """Calls a function in a child process of its own. See `CappedProcess.call`."""
    with CappedProcess(remedy) as child:
        return child.call(function, *args)


class CappedProcess:
    """A child that runs one call at a time, until the block ends. `remedy` ends each of its refusals."""

    def __init__(self, remedy: str, cap: Cap | None = None) -> None:
        self._remedy = remedy
        self._cap = cap or Cap(MAX_MEMORY_BYTES, MAX_SECONDS)

    def __enter__(self) -> Self:
        search_path = [str(Path(__file__).parents[2])]
        if os.environ.get("PYTHONPATH"):
            search_path.append(os.environ["PYTHONPATH"])
        self._stderr = tempfile.TemporaryFile()
        self._process = subprocess.Popen(
            [sys.executable, "-P", "-c", f"import {__name__}; {__name__}.answer_calls{tuple(self._cap)}"],
            stdin=subprocess.PIPE,
            stdout=subprocess.PIPE,
            stderr=self._stderr,
            env={**os.environ, **_CHILD_SETTINGS, "PYTHONPATH": os.pathsep.join(search_path)},
        )
        return self

    def __exit__(self, *_: object) -> None:
        self._process.kill()
        self._process.communicate()
        self._stderr.close()

    def call(self, function: Callable[..., T], *args: Any) -> T:
        """Calls a module's function in the child. The arguments and the result must be fit to pickle.

        Raises OverCap, ParserFault, or the function's own BadInput, BadValue, TableError or OSError.
        """
        assert self._process.stdin and self._process.stdout
        try:
            pickle.dump((function, args), self._process.stdin)
            self._process.stdin.flush()
            result, error = pickle.load(self._process.stdout)
        except (BrokenPipeError, EOFError, pickle.UnpicklingError):
            raise self._why_it_ended() from None
        if error:
            raise error
        return result

    def _why_it_ended(self) -> TableError:
        """Logs why the child ended, and words it as the file's fault or as ours."""
        status = self._process.wait()
        self._stderr.seek(max(self._stderr.seek(0, os.SEEK_END) - _STDERR_BYTES, 0))
        stderr = self._stderr.read().decode(errors="replace")
        if "Timeout (" in stderr:
            limit = f"The file was not read within the limit of {self._cap.seconds:g} seconds."
        # A negative status is a signal: the system's, or that of a library which didn't check for memory.
        elif status < 0 or _says_out_of_memory(stderr):
            memory = size_text(self._cap.memory_bytes)
            limit = f"Reading the file takes more than the limit of {memory} of memory."
        else:
            logger.error("A file's parser failed: %s", stderr[-5000:])
            error = stderr.strip().rpartition("\n")[2][:_LONGEST_ERROR]
            return ParserFault(
                f"The file was not read, because of a fault in widthdesk or its installation ({error}). "
                "Tell whoever installed widthdesk."
            )
        logger.info("A file's parser hit its cap, and ended with status %s: %s", status, stderr[-500:])
        return OverCap(f"{limit} {self._remedy}")


def _says_out_of_memory(text: str) -> bool:
    return any(words in text.lower() for words in _OUT_OF_MEMORY)


def answer_calls(memory_bytes: int, seconds: float) -> None:
    """The child's side: reads calls from standard input until that ends, and writes each one's outcome."""
    calls = os.fdopen(0, "rb")
    answers = os.fdopen(os.dup(1), "wb")
    os.dup2(2, 1)  # What a library prints must not pass for an answer.
    # A signal to the whole group is the parent's to act on. It may want to finish this file first.
    signal.signal(signal.SIGINT, signal.SIG_IGN)
    signal.signal(signal.SIGTERM, signal.SIG_IGN)
    _limit_memory(memory_bytes)
    try:
        while calls.peek(1):
            # Its timer needs no interpreter lock, so it also ends a library that is stuck.
            faulthandler.dump_traceback_later(seconds, exit=True)
            answer = _answer(calls)
            faulthandler.cancel_dump_traceback_later()
            answers.write(answer)
            answers.flush()
    except BaseException:
        traceback.print_exc()
    finally:
        os._exit(1)  # An orderly exit would wait for the libraries' threads.


def _limit_memory(memory_bytes: int) -> None:
    """Caps the memory that this process can write to. Polars reserves far more address space than it uses."""
    # Not every system has these limits, and whoever started us may have set a lower one.
    with suppress(ImportError, ValueError):
        import resource

        resource.setrlimit(resource.RLIMIT_CORE, (0, 0))
        resource.setrlimit(resource.RLIMIT_DATA, (memory_bytes, memory_bytes))


def _answer(calls: IO[bytes]) -> bytes:
    """Runs the next call, and gives its result and its error as a pickle."""
    function, args = pickle.load(calls)
    try:
        answer = pickle.dumps((function(*args), None))
    except (BadInput, BadValue, TableError, OSError) as error:
        # Parsers report errors of every kind as damage, and so a lack of memory too.
        cause: BaseException | None = error
        while cause:
            if isinstance(cause, MemoryError):
                raise cause from None
            cause = cause.__context__
        answer = pickle.dumps((None, error))
    if len(answer) > _MAX_ANSWER_BYTES:
        raise MemoryError(f"The answer has {len(answer):,} bytes.")
    return answer
