"""Rewords an error for a page. The library and the actions name a field as a command or the API does."""

import re
from collections.abc import Mapping

# What pages call the names that are not simply their words.
LABELS = {
    "known_at": "As known at",
    "all_classes": "All classes",
    "except_classes": "Except",
    "no_limit": "No limit",
    "unlisted_relief_through": "Unnamed relief through",
}
_REQUIRED = re.compile(r"^This (?:field )?is required")
_NAME = re.compile(
    # What a person typed is between quotation marks, and stays as it is.
    r"“[^”]*”"
    r"|(?<![\w-])--(?P<flag>[a-z][a-z-]*[a-z])\b(?! \w+=)"
    r"|(?<![\w/.=-])(?P<name>[a-z]+(?:_[a-z]+)+)\b(?!\.\w)"
)


def in_page_words(message: str, label: str = "", labels: Mapping[str, str] | None = None) -> str:
    """The message, with labels in place of flags and API names.

    `label` is of the field that it is about, and `labels` has the page's other fields by their names.
    """
    known = {**LABELS, **(labels or {})}

    def reword(match: re.Match[str]) -> str:
        if match["flag"]:
            name = match["flag"].replace("-", "_")
            return f"“{known.get(name) or name.replace('_', ' ').capitalize()}”"
        if match["name"] in known:
            return f"“{known[match['name']]}”"
        return match[0]

    message = _NAME.sub(reword, message)
    if label:
        message = _REQUIRED.sub(lambda _: f"“{label}” is required", message)
    return message
