"""The verdicts on a quote. Where several hold, the quote gets the last of them."""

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
