"""What the desk's withdrawals and amendments end, for one class. docs/rules.md has the rules."""

from collections.abc import Iterator, Sequence
from datetime import datetime
from typing import NamedTuple

from widthdesk.engine.facts import UNLISTED, Grant
from widthdesk.engine.rulebook import Rulebook
from widthdesk.replay.changes import Approval, Ending, Publication
from widthdesk.replay.log import ChangeLog
from widthdesk.values.trading_days import latest_end


class Cut(NamedTuple):
    """An early end, and the change that makes it."""

    at: datetime
    cause: Approval | Publication | Ending


def handover(old_start: datetime, new_start: datetime | None, now: datetime) -> datetime:
    """When an amendment approved now ends earlier relief: as it takes over, and never in the past."""
    return now if now < old_start else max(now, new_start or now)


class Families:
    """The families that one class's relief belongs to, and the cuts that they make in it."""

    def __init__(self, book: Rulebook, log: ChangeLog, symbol: str) -> None:
        self.book = book
        self.log = log
        self.symbol = symbol
        self._withdrawals_by_family: dict[int, list[Cut]] = {}

    def of_printed(self, publication: Publication, entry: Grant | None) -> frozenset[int]:
        """The families of a notice's entry or, with None, of what it rolls over, in any of its versions."""
        versions = self.log.versions[publication.key]
        printed = self.log.printed_families[publication.key]
        grants = [grant for grant in printed if grant.covers(self.symbol)]
        if entry and printed and not versions[0].entries_for(self.symbol):
            # A correction added the class, so it belongs with the classes that it is printed beside.
            beside = set(entry.classes or [UNLISTED])
            for grant in printed:
                if grant not in grants and beside.intersection(grant.classes or [UNLISTED]):
                    grants.append(grant)
        if entry and grants and any(len(each.entries_for(self.symbol)) > 1 for each in versions):
            grants = [grant for grant in grants if self._goes_on_in(grant, entry, publication)]
        families = {grant.id for grant in grants}
        # A correction can grant what an earlier version only announced.
        for version in versions[:-1]:
            for relief in version.document.announced_grants - publication.document.announced_grants:
                if self.book.grants_by_id[relief].covers(self.symbol):
                    families.add(self.log.family_of(relief))
        return frozenset(families)

    def _goes_on_in(self, grant: Grant, entry: Grant, publication: Publication) -> bool:
        """Whether a grant is this entry's, where a notice prints the class more than once."""
        alike = [each for each in publication.entries_for(self.symbol) if self._overlap(grant, each)]
        with_its_terms = [each for each in alike if set(each.terms) == set(grant.terms)]
        period = (grant.starts_at, grant.through)
        with_its_period = [each for each in with_its_terms if (each.starts_at, each.through) == period]
        return any(each is entry for each in with_its_period or with_its_terms or alike)

    def _overlap(self, one: Grant, other: Grant) -> bool:
        clock = self.book.on(one.exchanges[0]).clock
        return (
            one.shares_a_case_with(other)
            and one.starts_at < latest_end(other.through, clock)
            and other.starts_at < latest_end(one.through, clock)
        )

    def one_with(self, family: int) -> frozenset[int]:
        """A family, and any that a correction of its notice has made the same relief."""
        found = {family}
        first = self.book.grants_by_id.get(family)
        if first and first.circular:
            for publication in self.log.versions[self.log.story_of(first)][-1:]:
                entries: Sequence[Grant | None] = publication.entries_for(self.symbol)
                for entry in entries or [None]:
                    families = self.of_printed(publication, entry)
                    if family in families:
                        found |= families
        return frozenset(found)

    def cuts(
        self, change: Approval | Publication, entry: Grant, families: frozenset[int], starts_at: datetime
    ) -> list[Cut]:
        """The cuts in relief that a change gives, by the withdrawals and later amendments of its families."""
        cuts = []
        # A notice counts as older than all that the desk did to it, however late it was corrected.
        as_of = change.recorded_at if isinstance(change, Approval) else None
        for cut in self._standing(families, as_of):
            assert isinstance(cut.cause, Ending)
            if change.migrated and cut.cause.migrated:
                continue
            if cut.cause.families:
                cuts.append(cut)
        if change.migrated:
            cuts += self._stored_withdrawals(entry)
        for amendment in self._amendments(families):
            is_later = as_of is None or as_of < amendment.recorded_at
            touches_class = amendment.covers(self.symbol) or amendment.drops(self.symbol)
            if is_later and touches_class and not (change.migrated and amendment.migrated):
                at = handover(starts_at, amendment.grant.starts_at, amendment.recorded_at)
                cuts.append(Cut(at, amendment))
        return cuts

    def _stored_withdrawals(self, grant: Grant) -> Iterator[Cut]:
        """The withdrawals that a grant had before the upgrade, so that none of its answers moves."""
        for ending in self.log.endings(self.log.family_of(grant.id)):
            if ending.migrated and ending.relief == grant.id and ending.covers(self.symbol):
                yield Cut(ending.at, ending)

    def _amendments(self, families: frozenset[int]) -> list[Approval]:
        return [amendment for family in sorted(families) for amendment in self.log.amendments[family]]

    def _standing(self, families: frozenset[int], as_of: datetime | None) -> list[Cut]:
        """The families' withdrawals of the class, less those that an amendment had lifted by then."""
        cuts = [cut for family in sorted(families) for cut in self._withdrawals(family)]
        for amendment in self._amendments(families):
            if as_of and amendment.recorded_at <= as_of:
                cuts = [cut for cut in cuts if not self._lifts(amendment, cut)]
        return cuts

    def _withdrawals(self, family: int) -> list[Cut]:
        """A family's withdrawals of the class. A renewal also has those from before it was approved."""
        if family not in self._withdrawals_by_family:
            endings = [ending for ending in self.log.endings(family) if self._reaches(ending, family)]
            cuts = [Cut(ending.at, ending) for ending in endings]
            renewal = self.log.approvals.get(family)
            if renewal and renewal.renews:
                for cut in self._standing(self.one_with(renewal.renews), renewal.recorded_at):
                    if cut.cause.recorded_at < renewal.recorded_at and not self._lifts(renewal, cut):
                        cuts.append(cut._replace(at=min(cut.at, renewal.grant.starts_at)))
            self._withdrawals_by_family[family] = cuts
        return self._withdrawals_by_family[family]

    def _reaches(self, ending: Ending, family: int) -> bool:
        """Whether a withdrawal ends the class in a family: its own, or a renewal of the same relief."""
        if not ending.covers(self.symbol) or not (ending.classes or self._has_had_class(family)):
            return False
        own = self.log.family_of(ending.relief)
        while family != own and family in self.log.approvals and self.log.approvals[family].renews:
            family = self.log.approvals[family].renews
        return family == own or own in self.one_with(family)

    def _has_had_class(self, family: int) -> bool:
        """Whether a withdrawal of a whole family takes in the class: not if a correction added it since."""
        if family in self.log.approvals or self.book.grants_by_id[family].covers(self.symbol):
            return True
        return any(amendment.covers(self.symbol) for amendment in self.log.amendments[family])

    def _lifts(self, approval: Approval, cut: Cut) -> bool:
        """Whether an amendment or a renewal brings the class back, by naming it after it was withdrawn."""
        ending = cut.cause
        assert isinstance(ending, Ending)
        if approval.recorded_at < ending.recorded_at:
            return False
        lay_ahead = cut.at > max(ending.recorded_at, approval.written_at)
        if approval.is_amendment and lay_ahead:
            return False
        if approval.classes:
            return self.symbol in approval.classes
        return not ending.classes
