"""The rules as they would be after changes that are not approved yet, so that a preview can build on them."""

from collections.abc import Iterator
from contextlib import contextmanager
from dataclasses import replace
from typing import NamedTuple

from core.rulebooks import pinned_rulebook, present
from relief.models.change_log import pinned_change_log
from widthdesk.documents.parts import Document
from widthdesk.engine.facts import Facts
from widthdesk.engine.rulebook import Rulebook
from widthdesk.replay.log import ChangeLog
from widthdesk.replay.proposals import circular_facts
from widthdesk.values.clock import INSTANT


class SupposedRules(NamedTuple):
    """A rulebook, and the log of changes to relief that goes with it. Nothing of them is stored."""

    book: Rulebook
    log: ChangeLog

    def facts_of(self, document: Document) -> Facts:
        """What publishing it next would add, with ids for the new grants such as storing would give."""
        facts = circular_facts(self.book, self.log, document, present(self.book) + INSTANT)
        last_id = max(self.book.grants_by_id, default=0)
        ids = {grant.id: last_id + count for count, grant in enumerate(facts.grants, 1)}
        grants = [replace(grant, id=ids[grant.id]) for grant in facts.grants]
        withdrawals = [
            replace(each, grant_id=ids.get(each.grant_id, each.grant_id)) for each in facts.withdrawals
        ]
        return replace(facts, grants=grants, withdrawals=withdrawals)

    def extended(self, facts: Facts) -> "SupposedRules":
        """The rules with what `facts_of` gave."""
        if not facts.changes:
            return self
        book = self.book.extended(facts, recorded_at=facts.changes[-1].recorded_at)
        return SupposedRules(book, self.log.extended(facts.changes, book))

    @contextmanager
    def in_force(self) -> Iterator[None]:
        """Makes these the current rules within the block, which must change nothing."""
        with pinned_rulebook(self.book), pinned_change_log(self.log):
            yield
