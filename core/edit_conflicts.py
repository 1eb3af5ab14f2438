"""What a form shows when its record has changed since the form was opened."""

from typing import NamedTuple


class EditConflict(NamedTuple):
    """The context of core/edit_conflict.html.

    The form keeps the version that it was opened on, so only “Keep mine” can save it. That button sends
    `keep_mine`, with `current` as its value, and so meets a new conflict if the record changes again.
    """

    # Who did what, as a sentence.
    happened: str
    # What they changed, and what keeping the form would change in their version. One sentence for each.
    theirs: list[str]
    mine: list[str]
    current: int | str
    # The page of the record as it now is.
    url: str
