"""The mbox format, in which a mail program exports a whole folder as one file."""

import re
from collections.abc import Iterator
from typing import BinaryIO

from widthdesk.mail.limits import MAX_MAIL_BYTES

_FIRST_LINE = re.compile(rb"From \S++ ++\w{3} \w{3} ++\d\d? \d\d?:\d\d[^\n]{0,40}\n")
_ESCAPED = re.compile(rb"(?m)^>(>*+From )")


def is_mbox(content: bytes) -> bool:
    return bool(_FIRST_LINE.match(content))


def split_file(file: BinaryIO) -> Iterator[bytes]:
    """Each mail of an mbox file as it stands there, or any other file whole.

    Each is cut off soon after the most that a mail may have.
    """
    content = bytearray(file.readline(MAX_MAIL_BYTES))
    if not is_mbox(bytes(content)):
        yield bytes(content) + file.read(MAX_MAIL_BYTES + 1 - len(content))
        return
    for line in iter(lambda: file.readline(MAX_MAIL_BYTES), b""):
        if is_mbox(line):
            yield bytes(content)
            content.clear()
        if len(content) <= MAX_MAIL_BYTES:
            content += line
    yield bytes(content)


def unwrap(content: bytes) -> bytes:
    """One mail of an mbox file, without its first line and the `>` that was put before any other “From”."""
    return _ESCAPED.sub(rb"\1", content.partition(b"\n")[2])
