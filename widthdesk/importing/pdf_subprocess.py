"""Reads a PDF in a process of its own, since a small one can unpack to any size or take any time."""

import json
import logging
import os
import pickle
import subprocess
import sys
import traceback
from contextlib import suppress
from dataclasses import asdict, replace
from pathlib import Path

from widthdesk.exceptions import BadInput
from widthdesk.extras import require_extra
from widthdesk.importing.result import Given, Reading, Unread, refusal

MAX_SECONDS = 30
MAX_MEMORY_BYTES = 2**30
# The child's exit status for a damaged file. Python exits with 1 after any other error.
_DAMAGED_STATUS = 3
_LONGEST_ERROR = 200

logger = logging.getLogger(__name__)


def read_pdf_in_subprocess(content: bytes, given: Given) -> Reading:
    """Reads a PDF within the limits on time and memory. Raises BadInput."""
    require_extra("pdf")
    search_path = [str(Path(__file__).parents[2])]
    if os.environ.get("PYTHONPATH"):
        search_path.append(os.environ["PYTHONPATH"])
    try:
        child = subprocess.run(
            [sys.executable, "-P", "-m", __name__],
            # Pickle is safe only on the way in. What comes back from a PDF is plain JSON.
            input=pickle.dumps((content, replace(given, on_file=dict(given.on_file)))),
            capture_output=True,
            timeout=MAX_SECONDS,
            check=True,
            env={**os.environ, "PYTHONPATH": os.pathsep.join(search_path)},
        )
    except subprocess.TimeoutExpired:
        raise refusal(
            f"The PDF was not read within the limit of {MAX_SECONDS} seconds. Paste its text."
        ) from None
    except subprocess.CalledProcessError as error:
        raise _refusal_for_failure(error.returncode, error.stderr.decode(errors="replace")) from None
    answer = json.loads(child.stdout)
    if "errors" in answer:
        raise BadInput(answer["errors"])
    answer["unread"] = [Unread(**unread) for unread in answer["unread"]]
    return Reading(**answer)


def _refusal_for_failure(status: int, stderr: str) -> BadInput:
    """Logs why the child failed, and words it as the file's fault or as ours."""
    # A negative status is a signal, as when the system kills a process that takes too much memory.
    if status == _DAMAGED_STATUS or status < 0:
        logger.info("A PDF could not be read: %s", stderr[-500:])
        return refusal(
            "The PDF is damaged, or unpacks to more than 1 GB. Download it again, or paste its text."
        )
    logger.error("The PDF reader failed: %s", stderr[-5000:])
    error = stderr.strip().rpartition("\n")[2][:_LONGEST_ERROR]
    return refusal(
        f"The PDF was not read, because of a fault in widthdesk or its installation ({error}). "
        "Paste its text, and tell whoever installed widthdesk."
    )


def _main() -> None:
    """The child process: reads the arguments from standard input, and writes the result as JSON."""
    from widthdesk.importing.pdf import DamagedPdf, read_pdf

    with suppress(ImportError, ValueError):  # Not every system can limit memory.
        import resource

        resource.setrlimit(resource.RLIMIT_AS, (MAX_MEMORY_BYTES, MAX_MEMORY_BYTES))
    content, given = pickle.load(sys.stdin.buffer)
    try:
        answer = asdict(read_pdf(content, given))
    except (DamagedPdf, MemoryError):
        traceback.print_exc()
        sys.exit(_DAMAGED_STATUS)
    except BadInput as error:
        answer = {"errors": error.errors}
    json.dump(answer, sys.stdout)


if __name__ == "__main__":
    _main()
