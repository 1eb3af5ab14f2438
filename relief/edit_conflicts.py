"""What to tell someone whose edit of a request comes after another's."""

from datetime import datetime
from typing import Any

from core.edit_conflicts import EditConflict
from core.models import AuditEntry, User
from core.rulebooks import current_calendar
from relief.forms.term_grid import grid_text
from relief.models import ReliefRequest
from widthdesk.values.clock import Clock
from widthdesk.values.terms import parse_terms
from widthdesk.values.text import classes_in_words, listed, some_of
from widthdesk.values.trading_days import parse_through

MOST_CLASSES = 30
# A request in the API's fields, as `ReliefRequest.as_input` gives it.
Content = dict[str, Any]


def conflict_of(relief: ReliefRequest, seen_version: int, typed: Content, viewer: User) -> EditConflict:
    """How the request has changed since `seen_version`, and how `typed` would change it again."""
    entries = AuditEntry.objects.filter(record_type="relief", record_id=relief.pk, action="relief.edited")
    edits: list[Any] = list(
        entries.filter(before__version__gte=seen_version).order_by("pk").values("actor", "before")
    )
    current = relief.as_input()
    who = "Someone"
    if edits and viewer.is_clerk:
        who = listed(list(dict.fromkeys(each["actor"] for each in edits)))
    if not viewer.is_clerk:
        # Only staff choose the firm.
        typed = typed | {"firm": relief.firm}
    return EditConflict(
        happened=f"{who} edited relief {relief.pk} after you opened it.",
        theirs=_differences(current | edits[0]["before"], current, relief.clock) if edits else [],
        mine=_differences(current, typed, relief.clock),
        current=relief.version,
        url=relief.get_absolute_url(),
    )


def _differences(before: Content, after: Content, clock: Clock) -> list[str]:
    """A sentence for each thing that differs."""
    sentences = _class_differences(before, after)
    if grid_text(parse_terms(before["terms"])) == grid_text(parse_terms(after["terms"])):
        # The same terms can be grouped in several ways.
        before = before | {"terms": after["terms"]}
    old = _in_words(before, clock)
    for label, new in _in_words(after, clock).items():
        if new != old[label]:
            sentences.append(f"{label}: “{new}”, in place of “{old[label]}”.")
    return sentences


def _class_differences(before: Content, after: Content) -> list[str]:
    if before["all_classes"] != after["all_classes"]:
        old = classes_in_words(before["classes"], before["except_classes"], MOST_CLASSES)
        new = classes_in_words(after["classes"], after["except_classes"], MOST_CLASSES)
        return [f"Classes: {new}, in place of {old}."]
    name, label = ("except_classes", "Except") if after["all_classes"] else ("classes", "Classes")
    added = sorted(set(after[name]) - set(before[name]))
    removed = sorted(set(before[name]) - set(after[name]))
    sentences = []
    if added:
        sentences.append(f"{label}: adds {some_of(added, MOST_CLASSES)}.")
    if removed:
        sentences.append(f"{label}: takes out {some_of(removed, MOST_CLASSES)}.")
    return sentences


def _in_words(content: Content, clock: Clock) -> dict[str, str]:
    """All but the classes, by the form's labels."""
    starts = content["starts"]
    through = parse_through(content["through"]) if content["through"] else None
    return {
        "Exchanges": listed(content["exchanges"]),
        "Terms": "; ".join(str(term) for term in parse_terms(content["terms"])),
        "Starts": clock.long_moment(datetime.fromisoformat(starts)) if starts else "at approval",
        "Through": current_calendar().describe(through).removeprefix("through "),
        "Explanation": content["explanation"],
        "Requesting firm": content["firm"],
    }
