"""Whether a document restates an exchange's, or was written here and so is the operator's original."""

from circulars.models import Circular, Draft
from circulars.originals import original_of
from core.exchanges import qualified_number
from core.models import AuditEntry
from core.models.proposals import APPROVED
from widthdesk.bundle import BUNDLE_FOLDER
from widthdesk.values.exchanges import CBOE


def is_restatement(exchange: str, number: str) -> bool:
    """Whether a published circular copies an exchange's own document. Its first version decides."""
    this_number = {"exchange": exchange, "number": number}
    first, *corrections = Circular.objects.filter(**this_number).defer("relief").order_by("version")
    # A file that came with a correction says nothing about the first version.
    file_attached = AuditEntry.objects.filter(
        record_type="circular",
        record_id=qualified_number(exchange, number),
        action="circular.original_attached",
    ).exclude(at__in=[each.recorded_at for each in corrections])
    return (
        bool(first.source)
        or (exchange == CBOE and (BUNDLE_FOLDER / f"{number}.yaml").is_file())
        or Draft.objects.filter(**this_number, status=APPROVED, corrects=None).exclude(source="").exists()
        or (original_of(first).exists() and file_attached.exists())
        or Circular.objects.filter(exchange=exchange, replaces=number, pk__lt=first.pk).exists()
    )


def draft_is_restatement(draft: Draft) -> bool:
    """Whether a draft copies an exchange's own document. A correction goes by what it corrects."""
    if draft.corrects or draft.status == APPROVED:
        return is_restatement(draft.exchange, draft.number)
    return (
        bool(draft.source or draft.data.get("source"))
        or original_of(draft).exists()
        or Circular.objects.filter(exchange=draft.exchange, replaces=draft.number).exists()
    )
