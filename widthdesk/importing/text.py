"""Reads a text as a circular or as a notice, within the limits on its length."""

from contextlib import suppress

from widthdesk.exceptions import BadInput
from widthdesk.importing.result import (
    NOTHING_GIVEN,
    Given,
    Reading,
    refusal,
)

MAX_CHARACTERS = 1_000_000
# Only a notice's list of classes makes a text longer than these.
CIRCULAR_CHARACTERS = 200_000
CIRCULAR_LINES = 10_000


def read_text(source: str, given: Given = NOTHING_GIVEN) -> Reading:
    """Reads a text as a circular if it has a standing table, and otherwise as a notice. Raises BadInput."""
    # Their patterns take a while to compile, which no other command should wait for.
    from widthdesk.importing.circular import read_circular
    from widthdesk.importing.notices.read import may_be_notice, read_notice

    try:
        check_length(source, CIRCULAR_CHARACTERS)
        if source.count("\n") > CIRCULAR_LINES:
            raise refusal(f"The text has more than {CIRCULAR_LINES:,} lines. Give one circular at a time.")
    except BadInput:
        if not may_be_notice(source):
            raise
        check_length(source, MAX_CHARACTERS)
        return read_notice(source, given)
    circular = read_circular(source, given)
    if circular and circular.unread:
        # A notice's phases can look like a table's rows. If it reads as a notice with every line
        # understood, it is one: that never happens to a real table.
        with suppress(BadInput):
            notice = read_notice(source, given)
            if notice.data["relief"] and not any(unread.line for unread in notice.unread):
                return notice
    return circular or read_notice(source, given)


def check_length(text: str, limit: int) -> None:
    if len(text) > limit:
        raise refusal(
            f"The text has {len(text):,} characters, past the limit of {limit:,}. Give one document."
        )
