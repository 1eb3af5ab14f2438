"""Reads a PDF in a process of its own, since a small one can unpack to any size or take any time."""

import json
import logging
import os
import pickle
import subprocess
import sys
from contextlib import suppress
from dataclasses import asdict, replace
from pathlib import Path

from widthdesk.exceptions import BadInput
from widthdesk.extras import require_extra
from widthdesk.importing.result import Given, Reading, Unread, refusal

MAX_SECONDS = 30
MAX_MEMORY_BYTES = 2**30


def read_pdf_in_subprocess(content: bytes, given: Given) -> Reading:
    """Raises BadInput."""
    require_extra("pdf")
    search_path = [str(Path(__file__).parents[2]), *filter(None, [os.environ.get("PYTHONPATH")])]
    try:
        done = subprocess.run(
            [sys.executable, "-P", "-m", __name__],
            # Only this way is pickle safe: what comes back from a PDF is plain JSON.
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
        logging.getLogger(__name__).info("A PDF could not be read: %s", error.stderr[-500:])
        raise refusal(
            "The PDF is damaged, or unpacks to more than 1 GB. Download it again, or paste its text."
        ) from None
    answer = json.loads(done.stdout)
    if "errors" in answer:
        raise BadInput(answer["errors"])
    return Reading(**answer | {"unread": [Unread(**unread) for unread in answer["unread"]]})


def _main() -> None:
    from widthdesk.importing.pdf import read_pdf

    with suppress(ImportError, ValueError):  # Not every system can limit memory.
        import resource

        resource.setrlimit(resource.RLIMIT_AS, (MAX_MEMORY_BYTES, MAX_MEMORY_BYTES))
    try:
        answer = asdict(read_pdf(*pickle.load(sys.stdin.buffer)))
    except BadInput as error:
        answer = {"errors": error.errors}
    json.dump(answer, sys.stdout)


if __name__ == "__main__":
    _main()
