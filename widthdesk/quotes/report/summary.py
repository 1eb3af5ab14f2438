"""The summary of a check, as plain data: the command's JSON, the API's answer and the page's source."""

from typing import Any

from widthdesk.engine.warnings import CLASSES_NAMED, gap_warning
from widthdesk.quotes.layout.layout import Layout, describe_columns
from widthdesk.quotes.limits.warnings import UNKNOWN_CLASS, EngineWarnings
from widthdesk.quotes.reading import QuoteFile, Reading
from widthdesk.quotes.report.tally import TENTHS, Tally
from widthdesk.values.clock import NEVER

Summary = dict[str, Any]

VENDOR_NOTE = (
    "The limits bind each market maker's own quotes. A vendor's consolidated quotes are not one market "
    "maker's: they join the best bid and the best ask of many, so they can't show who complied."
)
UNDERLYING_NOTE = "A vendor's underlying quote may not be the primary market's, which is the one that counts."
_MESSAGES_PER_CODE = 3
_GAPS_PER_CODE = 5


def summarise(tally: Tally, file: QuoteFile, reading: Reading) -> Summary:
    """The summary of a finished check."""
    layout, book, known_at = file.layout, reading.book, reading.known_at
    warnings = reading.cases.warnings
    verdicts = tally.verdicts()
    classes = tally.classes()
    name_exchanges = "exchange" in layout.columns
    return {
        "exchange": book.exchange.code,
        "time_zone": str(layout.zone or book.clock.zone),
        "quotes": sum(verdicts.values()),
        "verdicts": verdicts,
        "on_the_limit": tally.on_the_limit,
        "no_limit": tally.no_limit,
        "passed_by_underlying": tally.by_underlying,
        "too_wide_in_doubt": tally.too_wide_in_doubt(),
        "exchanges": tally.exchanges(),
        "classes": classes,
        "worst": tally.worst(),
        "shares": [
            {"up_to_percent": 10 * tenth if tenth < TENTHS else None, "quotes": tally.shares[tenth]}
            for tenth in range(1, TENTHS + 1)
        ],
        "bad_rows": tally.bad_rows,
        "skipped_count": file.skipped_count,
        "skipped": file.skipped,
        "warnings": _gap_warnings(tally, name_exchanges) + _warnings(warnings, classes, name_exchanges),
        **describe_columns(layout.header, layout.columns),
        "notes": [*file.notes(), *reading.cases.notes, *_closing_notes(layout, tally)],
        "caveat": VENDOR_NOTE,
        "known_at": None if known_at is NEVER else book.clock.iso(known_at),
    }


def _closing_notes(layout: Layout, tally: Tally) -> list[str]:
    notes = []
    if "phase" not in layout.columns:
        phase = layout.defaults.get("phase", "electronic").replace("_", " ")
        notes.append(f"The file has no phase column, so every quote was checked as {phase}.")
    if tally.by_underlying:
        notes.append(UNDERLYING_NOTE)
    return notes


def _gap_warnings(tally: Tally, name_exchanges: bool) -> list[dict[str, str]]:
    """A warning for each of the first few things of a kind that are not on file, and a count of the rest."""
    messages: dict[str, list[str]] = {}
    for (book, missing), classes in tally.gaps().items():
        prefix = f"{book.exchange.code}: " if name_exchanges else ""
        message = gap_warning(missing, sorted(classes), book)["message"]
        messages.setdefault(missing.code, []).append(prefix + message)
    warnings = []
    for code, each in sorted(messages.items()):
        shown = sorted(each)[:_GAPS_PER_CODE]
        if len(each) > len(shown):
            shown.append(
                f"There are {len(each) - len(shown):,} more of this kind. Each row's basis has its own."
            )
        warnings += [{"code": code, "message": message} for message in shown]
    return warnings


def _warnings(
    found: EngineWarnings, classes: list[dict[str, Any]], name_exchanges: bool
) -> list[dict[str, str]]:
    """The engine's warnings, with those that repeat for many classes or days put together."""
    warnings = []
    for (code, exchange), each in found.messages.items():
        messages = list(each)
        if code == UNKNOWN_CLASS and len(messages) > 1:
            unknown = sorted(row["option_class"] for row in classes if not row["listed"])
            named = ", ".join(unknown[:CLASSES_NAMED]) + (", ..." if len(unknown) > CLASSES_NAMED else "")
            messages = [
                f"{len(unknown):,} classes are not in the directory, and count as ordinary stocks: {named}"
            ]
        elif len(messages) > _MESSAGES_PER_CODE:
            messages = [f"{messages[0]} The same goes for {len(messages) - 1:,} more days."]
        prefix = f"{exchange}: " if exchange and name_exchanges else ""
        warnings += [{"code": code, "message": prefix + message} for message in messages]
    return warnings
