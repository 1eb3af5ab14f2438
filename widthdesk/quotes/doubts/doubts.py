"""All of the checks, for one file."""

from widthdesk.engine.rulebook import Rulebook
from widthdesk.quotes.doubts.disagreements import Disagreements
from widthdesk.quotes.doubts.findings import (
    IMPLAUSIBLE_VALUE,
    LOOKS_LIKE_UPDATES,
    SOURCES_DISAGREE,
    UNUSED_COLUMN,
    Batch,
    Findings,
)
from widthdesk.quotes.doubts.implausible import Implausible
from widthdesk.quotes.doubts.missing import Missing
from widthdesk.quotes.doubts.updates import Updates
from widthdesk.quotes.layout.layout import Layout


class Doubts:
    """Looks at each batch as it is read. The first of `books` is the one whose rules apply."""

    def __init__(self, layout: Layout, books: list[Rulebook]) -> None:
        self._layout = layout
        self._findings = Findings()
        calendar = books[0].calendar
        self._missing = Missing(layout, [book.exchange.code for book in books], self._findings)
        self._disagreements = Disagreements(layout, calendar, self._findings)
        self._implausible = Implausible(layout, calendar, self._findings)
        self._updates = Updates()
        self.lacks_zone = False  # Whether some time of day has come without a zone.

    def add(self, batch: Batch) -> None:
        self._missing.add(batch)
        self._disagreements.add(batch)
        self._implausible.add(batch)
        if self._layout.may_be_updates:
            self._updates.add(batch)

    def messages(self) -> dict[str, list[str]]:
        """The warnings so far, by code."""
        found = self._findings.messages
        later_date, updates = self._disagreements.later_date, self._updates.message
        other_zone = self._implausible.other_zone() if self.lacks_zone else []
        return {
            LOOKS_LIKE_UPDATES: [updates] if updates else [],
            UNUSED_COLUMN: [*self._missing.messages(lacks_zone=self.lacks_zone), *found(UNUSED_COLUMN)],
            SOURCES_DISAGREE: found(SOURCES_DISAGREE) + ([later_date] if later_date else []),
            IMPLAUSIBLE_VALUE: found(IMPLAUSIBLE_VALUE) + other_zone,
        }
