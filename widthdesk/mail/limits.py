"""The most that a mail or a web page may hold."""

from widthdesk.exceptions import BadInput
from widthdesk.importing.result import refusal

# Leaves room for the largest file that can be imported, which grows by a third in a mail.
MAX_MAIL_BYTES = 20 * 2**20
MAX_LINES = 400_000
MAX_PARTS = 100
MAX_DEPTH = 10
# The rest of a longer header is ignored. Only lists of recipients get so long.
LONGEST_HEADER = 4000
MAX_BODY_BYTES = 2 * 2**20
MAX_TAGS = 100_000
MAX_TAG_DEPTH = 250
# An earlier date comes from a clock that was never set.
FIRST_YEAR = 1990
TOO_DEEP = f"The mail has parts within one another more than {MAX_DEPTH} deep"


def past_limit(excess: str) -> BadInput:
    """The error for a mail or a page that has too much of something."""
    return refusal(f"{excess}, which is the limit. Save the notice by itself, and import that.")


def check_mail_size(size: int) -> None:
    if size > MAX_MAIL_BYTES:
        raise past_limit(f"The mail is larger than {MAX_MAIL_BYTES // 2**20} MB")


class Allowance:
    """Counts what a mail holds, with all the mails in it. Raises BadInput as soon as that is too much."""

    def __init__(self) -> None:
        self.lines = 0
        self.parts = 0
        self.text_bytes = 0

    def add_lines(self, content: bytes) -> None:
        self.lines += max(content.count(b"\n"), content.count(b"\r"))
        if self.lines > MAX_LINES:
            raise past_limit(f"The mail has more than {MAX_LINES:,} lines")

    def add_part(self, depth: int) -> None:
        self.parts += 1
        if self.parts > MAX_PARTS:
            raise past_limit(f"The mail has more than {MAX_PARTS} parts")
        if depth > MAX_DEPTH:
            raise past_limit(TOO_DEEP)

    def add_text(self, content: bytes) -> None:
        self.text_bytes += len(content)
        if self.text_bytes > MAX_BODY_BYTES:
            raise past_limit(f"The text is larger than {MAX_BODY_BYTES // 2**20} MB")
