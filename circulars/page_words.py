"""A draft's mistakes and the importer's remarks, with each field named as the pages name it."""

import re

from core.forms.wording import in_page_words
from widthdesk.documents.parts import TABLE_NAMES, WIDTH
from widthdesk.documents.write import Data

# The editor's words for the fields whose names in the format don't say it.
_EDITOR_LABELS = {
    "starts": "first day",
    "through": "last day",
    "days": "listed days",
    "list": "what it does to the list",
    "removed": "removed from the list",
    "previous": "previously",
    "of": "of column",
    "except_classes": "except",
    "relief_requests_to": "requests go to",
    "relief_rule": "granted under",
    "unlisted_relief_through": "unnamed relief through",
    "underlying_exception": "series in the money",
    "leaps": "LEAPS",
    "dpm": "DPM",
}
_SINGULARS = {
    "classes": "class",
    "except_classes": "excepted class",
    "removed": "removed class",
    "days": "listed day",
}
_NAMES = {
    "unlisted_relief_through": "Unnamed relief through",
    "open_outcry": "Open outcry",
    "roll_over": "roll over",
    # The Import page's boxes, for the flags of `import_circular`.
    "through": "Relief through",
    "starts": "Relief from",
    "list": "What a notice does",
    "exchange": "Exchanges",
}
_LAST_FLAG = re.compile(r"(?<= )--(?:exchange|issued|list|starts|through)\b(?! or --)")


def remark_in_words(text: str) -> str:
    """What the importer or a review says, without flags or the format's names."""
    return in_page_words(_LAST_FLAG.sub(r"\g<0> on the Import page", text), labels=_NAMES)


def message_in_words(message: str) -> str:
    """One mistake, to stand beside its field."""
    if message.startswith("Give exactly one of "):
        return "The figure is missing, or given in two ways. Give one."
    return in_page_words(message, labels=_NAMES)


def mistakes_in_words(mistakes: dict[str, list[str]], data: Data) -> dict[str, list[str]]:
    """The mistakes by path, to stand away from their fields. Each says where it is."""
    return {
        path: [f"{place_in_words(path, data)}: {message_in_words(message)}" for message in messages]
        for path, messages in mistakes.items()
    }


def place_in_words(path: str, data: Data) -> str:
    """A path into a circular's data, in words.

    `tables.width.columns.0.rows.A.tiers.2` is "Bid-ask differentials, column 1, row A, tier 3".
    """
    words: list[str] = []
    steps = iter(path.split("."))
    kind = before = ""
    for step in steps:
        if step == "tables":
            kind = next(steps, "")
            words.append(TABLE_NAMES.get(kind, step))
        elif kind and step in ("rows", "phases"):
            # A row's name can be any word or number.
            row = next(steps, "")
            if kind == WIDTH:
                words.append(f"row {row}" if row else "rows")
        elif words and "tier " in words[-1] and step != "width":
            words.append("edge")
        elif not step.isdigit():
            words.append(_EDITOR_LABELS.get(step) or step.replace("_", " "))
        elif before == "columns":
            words[-1] = f"column {_column_number(data, kind, int(step))}"
        elif words and not (kind and before == "phases"):
            words[-1] = f"{_SINGULARS.get(before, before.removesuffix('s'))} {int(step) + 1}"
        before = step
    text = ", ".join(words)
    return text[:1].upper() + text[1:]


def _column_number(data: Data, kind: str, index: int) -> object:
    """A column's own number. A mistake can be of a column that is malformed, or not in this data."""
    try:
        return data["tables"][kind]["columns"][index]["number"]
    except (LookupError, TypeError):
        return index + 1
