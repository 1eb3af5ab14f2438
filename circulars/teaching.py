"""Learns from a published draft which passages change nothing, and passes them over in other drafts."""

import unicodedata
from collections import defaultdict
from collections.abc import Iterable, Iterator
from dataclasses import asdict
from typing import Any

from django.db.models import F, QuerySet
from django.utils.text import Truncator

from circulars.draft_versions import claim_version
from circulars.models import Draft, TaughtPassage
from core.changes import Change
from core.guards import ReviewWarning
from core.models.proposals import PENDING
from widthdesk.importing.result import LONGEST_QUOTE, Unread
from widthdesk.values.text import listed

TEACHES = "teaches"
LONGEST_IN_REMARK = 200
# What a mail program changes by itself: curly quotes, and characters that don't show.
_TYPOGRAPHY = str.maketrans("‘’“”", "''\"\"", "\u00ad\u200b\ufeff")

# An item of a draft's `unread` or `passed_over`.
Passage = dict[str, Any]


def plain_text(text: str) -> str:
    """A passage without its layout. Two passages are the same only if this is, letter case included."""
    return " ".join(unicodedata.normalize("NFC", text).translate(_TYPOGRAPHY).split())


def is_teachable(passage: Passage) -> bool:
    """Whether it is prose that was not understood, quoted whole. Any other doubt depends on its notice."""
    return bool(passage.get("teachable") and passage["line"] and 0 < len(passage["text"]) <= LONGEST_QUOTE)


def to_teach(draft: Draft) -> list[Passage]:
    """The passages that publishing a draft would teach."""
    marked = [passage for passage in draft.unread if passage.get("changes_nothing")]
    if draft.edited_by_hand and len(marked) == len(draft.unread):
        # No other passage accounts for the edit, so it may be one of these that was typed in.
        return []
    return marked


def teaching_warnings(draft: Draft) -> Iterator[ReviewWarning]:
    """A serious warning for each passage that approval would teach, so that the approver knows of it."""
    for passage in to_teach(draft):
        message = (
            f"{passage['resolved_by']} says that this changes nothing, so notices for "
            f"{listed(sorted(draft.exchanges))} will pass it over from now on: “{passage['text']}”"
        )
        yield ReviewWarning(TEACHES, message, serious=True)


def learn_from(change: Change, draft: Draft) -> None:
    """Stores what a draft that has just been approved teaches, and applies it to the pending drafts."""
    passages = to_teach(draft)
    for passage in passages:
        if _lesson_for(passage, draft.exchanges, _lessons()):
            continue
        # The approver can't be the clerk: resolving a passage is an edit.
        assert draft.decided_by
        lesson = TaughtPassage.objects.create(
            text=plain_text(passage["text"]),
            exchanges=sorted(draft.exchanges),
            draft=draft,
            resolution=passage["resolution"],
            clerk_id=passage["resolved_by_id"],
            approver=draft.decided_by,
            taught_at=change.now,
        )
        after = {"passage": lesson.text, "exchanges": lesson.exchanges, "clerk": passage["resolved_by"]}
        change.audit("passage.taught", lesson.pk, after=after | {"number": draft.number})
    if passages:
        update_pending_drafts(change)


def update_pending_drafts(change: Change) -> list[Draft]:
    """Brings the pending drafts into line with what is taught, and gives those that changed.

    Each gets a new version, so no page that was open can decide it. Nobody becomes its editor.
    """
    lessons = _lessons()
    changed = []
    for draft in Draft.objects.filter(status=PENDING).exclude(unread=[], passed_over=[]).defer("source"):
        before = _audited(draft)
        _sort_passages(draft, lessons)
        if _audited(draft) != before:
            draft.version = claim_version(draft.exchange, draft.number, draft.version + 1)
            draft.save()
            change.audit("draft.teaching_applied", draft.pk, before, _audited(draft))
            changed.append(draft)
    return changed


def pass_over_taught(draft: Draft) -> None:
    """Applies what is taught to a draft that is about to be saved."""
    if draft.unread or draft.passed_over:
        _sort_passages(draft, _lessons())


def not_taught(passages: list[Unread], exchanges: Iterable[str]) -> list[Unread]:
    """The passages that a notice for these exchanges would not pass over."""
    lessons = _lessons() if passages else {}
    return [each for each in passages if not _lesson_for(asdict(each), set(exchanges), lessons)]


def taught_passages() -> QuerySet[TaughtPassage]:
    """All that was ever taught, latest first, with what is taken back at the end."""
    found = TaughtPassage.objects.select_related("draft", "clerk", "approver", "taken_back_by")
    found = found.defer("draft__source", "draft__data")
    return found.order_by(F("taken_back_at").desc(nulls_first=True), "-pk")


def _lessons() -> dict[str, list[TaughtPassage]]:
    """What is taught and not taken back, by its text."""
    found = defaultdict(list)
    for lesson in TaughtPassage.objects.filter(taken_back_at=None).order_by("pk"):
        found[lesson.text].append(lesson)
    return found


def _lesson_for(
    passage: Passage, exchanges: set[str], lessons: dict[str, list[TaughtPassage]]
) -> TaughtPassage | None:
    if not is_teachable(passage):
        return None
    alike = lessons.get(plain_text(passage["text"]), [])
    return next((lesson for lesson in alike if exchanges.issubset(lesson.exchanges)), None)


def _sort_passages(draft: Draft, lessons: dict[str, list[TaughtPassage]]) -> None:
    """Moves the open passages that are taught to `passed_over`, with a remark, and any others back."""
    old_remarks = [_remark(passage) for passage in draft.passed_over]
    passages = draft.unread + draft.passed_over
    draft.unread = []
    draft.passed_over = []
    for passage in passages:
        lesson = None if passage["resolution"] else _lesson_for(passage, draft.exchanges, lessons)
        if lesson:
            draft.passed_over.append(passage | {"taught": lesson.pk})
        else:
            draft.unread.append(passage)
    draft.remarks = [remark for remark in draft.remarks if remark not in old_remarks]
    draft.remarks += dict.fromkeys(_remark(passage) for passage in draft.passed_over)


def _remark(passage: Passage) -> str:
    quote = Truncator(passage["text"]).chars(LONGEST_IN_REMARK)
    return f"Line {passage['line']} is passed over, as the desk agreed that it changes nothing: “{quote}”"


def _audited(draft: Draft) -> dict[str, object]:
    passed_over = [passage["text"] for passage in draft.passed_over]
    return {"version": draft.version, "unread": draft.open_unread, "passed_over": passed_over}
