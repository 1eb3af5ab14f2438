"""What the editor's text is saved over, and the conflict if that has changed since the editor was opened."""

from dataclasses import dataclass
from typing import NamedTuple, Self

from circulars.actions.drafts import Corrected, create_draft, edit_draft, free_number, pending_draft
from circulars.draft_changes import data_at_version, differences, last_writer
from circulars.models import Draft
from circulars.published import as_document, find_circular, published_version
from core.edit_conflicts import EditConflict
from core.exchanges import exchange_url
from core.models import User
from core.models.proposals import APPROVED
from widthdesk.documents.read import tidy_number
from widthdesk.documents.write import Data, document_to_data
from widthdesk.values.text import whole_number_or_none


class Base(NamedTuple):
    """A version of a pending draft or, with no `draft`, a published version. With neither, it is nothing."""

    draft: int = 0
    version: int = 0

    def __str__(self) -> str:
        return f"{self.draft}.{self.version}"

    @classmethod
    def parse(cls, text: str, own: Draft | None) -> Self:
        """Reads what `str` gave. A bare version is one of the editor's `own` draft."""
        draft, _, version = text.rpartition(".")
        own_id = own.pk if own and not draft else 0
        return cls(whole_number_or_none(draft) or own_id, whole_number_or_none(version) or 0)


@dataclass(frozen=True)
class Subject:
    """What an editor is for: a draft, pending or decided; a published number to correct; or a new one."""

    exchange: str
    draft: Draft | None = None
    corrected: str = ""

    @property
    def pending(self) -> Draft | None:
        return self.draft if self.draft and self.draft.pending else None

    def number_corrected(self, data: Data) -> str:
        """The published number that saving would correct. Another number makes a copy a new document."""
        draft = self.draft
        if draft is None or draft.pending or tidy_number(data.get("number", "")) != draft.number:
            return self.corrected
        return draft.number if draft.corrects or draft.status == APPROVED else ""

    def opened_on(self) -> Base:
        if self.draft is None:
            return Base(version=published_version(self.exchange, self.corrected) or 0)
        if self.draft.pending:
            return Base(self.draft.pk, self.draft.version)
        return Base(version=self.draft.corrects or 0)

    def current(self, data: Data) -> Base:
        """What saving this data now would replace."""
        number = self.number_corrected(data)
        draft = self.pending or pending_draft(self.exchange, number)
        if draft:
            return Base(draft.pk, draft.version)
        return Base(version=published_version(self.exchange, number) or 0)

    def check_number(self, data: Data) -> None:
        """Raises BadInput unless the data could be saved under its number."""
        number = self.number_corrected(data)
        draft = self.pending or pending_draft(self.exchange, number)
        free_number(data, draft, correction=bool(number), corrected=number)

    def save(self, user: User, data: Data, base: Base) -> Draft:
        """Saves over `base`. Raises BadInput, or Conflict if that is no longer current."""
        self.check_number(data)
        if base.draft:
            return edit_draft(user, base.draft, data, base.version)
        number = self.number_corrected(data)
        based_on = Corrected(number, base.version) if number else None
        return create_draft(user, data, based_on=based_on, copy_of=self.draft)

    def conflict(self, data: Data, seen: Base, current: Base) -> EditConflict | None:
        """How `current` differs from what the editor was opened on. None if saving would lose nothing."""
        if seen == current or not (seen.draft or current.version):
            return None
        number = self.number_corrected(data)
        before, theirs = self._data_of(seen, number), self._data_of(current, number)
        if seen.draft == current.draft and before == theirs:
            # A passage was resolved, or a file attached.
            return None
        shown = Draft.objects.filter(pk=current.draft or seen.draft).first()
        return EditConflict(
            happened=_what_happened(number, seen, current),
            theirs=differences(before, theirs) if before and theirs else [],
            mine=differences(theirs, data) if theirs else [],
            current=str(current),
            url=shown.get_absolute_url() if shown else exchange_url("circular", self.exchange, number),
        )

    def _data_of(self, base: Base, number: str) -> Data | None:
        draft = Draft.objects.filter(pk=base.draft).first()
        if draft:
            return data_at_version(draft, base.version)
        circular = find_circular(self.exchange, number, base.version) if base.version else None
        return document_to_data(as_document(circular)) if circular else None


def _what_happened(number: str, seen: Base, current: Base) -> str:
    if current.draft:
        writer = last_writer(Draft.objects.get(pk=current.draft))
        if current.draft == seen.draft:
            return f"This draft was edited by {writer} after you opened it."
        return f"A correction of {number} was drafted by {writer} in the meantime."
    decided = Draft.objects.filter(pk=seen.draft).first()
    if decided is None:
        return f"{number} was corrected after this was begun, and is now at version {current.version}."
    reason = f" (“{decided.reason}”)" if decided.reason else ""
    return (
        f"This draft was {decided.status} by {decided.decided_by or 'the operator'} after you opened it"
        f"{reason}. Keeping yours makes a new {'correction' if current.version else 'draft'}."
    )
