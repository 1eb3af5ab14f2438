"""The verdicts on a quote. Where several hold, the quote gets the last of them."""

from collections.abc import Mapping

VERDICTS = ("ok", "too_wide", "crossed", "no_quote", "no_circular", "unreadable")
OK, TOO_WIDE, CROSSED, NO_QUOTE, NO_CIRCULAR, UNREADABLE = range(len(VERDICTS))
FAULTS = ("too_wide", "crossed", "no_circular", "unreadable")
VERDICT_LABELS = {
    "ok": "Within the limit",
    "too_wide": "Too wide",
    "crossed": "Crossed",
    "no_quote": "No quote",
    "no_circular": "No circular",
    "unreadable": "Unreadable",
}


def judged_count(counts: Mapping[str, int]) -> int:
    """How many quotes were measured against a limit."""
    return counts["ok"] + counts["too_wide"]


def verdicts_to_show(counts: Mapping[str, int]) -> list[str]:
    """The verdicts that a summary counts. “Too wide: 0” is said only if some quote could have been."""
    always = ("ok", "too_wide") if judged_count(counts) else ()
    return [name for name in VERDICTS if counts[name] or name in always]
