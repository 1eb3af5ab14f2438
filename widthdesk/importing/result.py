"""What an import yields."""

from dataclasses import dataclass, field
from typing import Any

from widthdesk.exceptions import BadInput

Data = dict[str, Any]


@dataclass(frozen=True)
class Unread:
    """A passage that may bear on a width and is not in the result. Line 0 is the source as a whole."""

    text: str
    reason: str
    line: int = 0
    last_line: int = 0


@dataclass
class Reading:
    """The result of an import.

    `data` is in the circular format, but may have errors. `remarks` tell how a doubt was settled.
    """

    data: Data
    source: str
    unread: list[Unread] = field(default_factory=list)
    remarks: list[str] = field(default_factory=list)
    # Whether the source is the exchange's own document, and not our YAML or PDF.
    is_original: bool = False


def refusal(message: str) -> BadInput:
    return BadInput({"file": [message]})
