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


def past_limit(excess: str) -> BadInput:
    """The error for a mail or a page that has too much of something."""
    return refusal(f"{excess}, which is the limit. Save the notice by itself, and import that.")


def check_mail_size(size: int) -> None:
    if size > MAX_MAIL_BYTES:
        raise past_limit(f"The mail is larger than {MAX_MAIL_BYTES // 2**20} MB")
