"""The summary of a check, as plain data: the command's JSON, the API's answer and the page's source."""

from typing import Any

from widthdesk.engine.gaps import Missing
from widthdesk.engine.rulebook import Rulebook
from widthdesk.engine.warnings import CLASSES_NAMED, gap_warning
from widthdesk.quotes.doubts.warnings import first_warnings
from widthdesk.quotes.layout.layout import Layout, describe_columns
from widthdesk.quotes.limits.cases import Cases
from widthdesk.quotes.limits.spans import SymbolSpan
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
    layout = file.layout
    verdicts = tally.verdicts()
    return {
        **rules_used(layout, reading),
        "quotes": sum(verdicts.values()),
        "verdicts": verdicts,
        "on_the_limit": tally.on_the_limit,
        "no_limit": tally.no_limit,
        "passed_by_underlying": tally.by_underlying,
        "too_wide_in_doubt": tally.too_wide_in_doubt(),
        "exchanges": tally.exchanges(),
        "classes": tally.classes(),
        "worst": tally.worst(),
        "shares": [
            {"up_to_percent": 10 * tenth if tenth < TENTHS else None, "quotes": tally.shares[tenth]}
            for tenth in range(1, TENTHS + 1)
        ],
        "bad_rows": tally.bad_rows,
        "skipped_count": file.skipped_count,
        "skipped": file.skipped,
        "warnings": limit_warnings(tally.spans(), reading.cases, "exchange" in layout.columns),
        **describe_columns(layout.header, layout.columns),
        "notes": [*file.notes(), *reading.cases.notes, *_closing_notes(layout, tally)],
        "caveat": VENDOR_NOTE,
    }


def rules_used(layout: Layout, reading: Reading) -> Summary:
    """Whose rules served the rows that name no exchange, and as of when."""
    book = reading.book
    return {
        "exchange": book.exchange.code,
        "time_zone": str(layout.zone or book.clock.zone),
        "known_at": None if reading.known_at is NEVER else book.clock.iso(reading.known_at),
        "revision": book.revision,
    }


def _closing_notes(layout: Layout, tally: Tally) -> list[str]:
    notes = []
    if "phase" not in layout.columns:
        phase = layout.defaults.get("phase", "electronic").replace("_", " ")
        notes.append(f"The file has no phase column, so every quote was checked as {phase}.")
    if tally.by_underlying:
        notes.append(UNDERLYING_NOTE)
    return notes


def limit_warnings(spans: list[SymbolSpan], cases: Cases, name_exchanges: bool) -> list[dict[str, str]]:
    """The warnings about some spans: what is not on file, the engine's own, and disputed classes."""
    disputes = [
        f"The directory has {root} in the class {option_class}, but the file gives {underlying} as "
        f"its underlying. It was checked as {option_class}."
        for root, option_class, underlying in cases.spans.disputed
    ]
    return [
        *_gap_warnings(spans, name_exchanges),
        *_engine_warnings(spans, cases.warnings, name_exchanges),
        *first_warnings("class_mismatch", disputes),
    ]


def _gap_warnings(spans: list[SymbolSpan], name_exchanges: bool) -> list[dict[str, str]]:
    """A warning for each of the first few things of a kind that are not on file, and a count of the rest."""
    gaps: dict[tuple[Rulebook, Missing], set[str]] = {}
    for span in spans:
        for missing in span.missing:
            gaps.setdefault((span.book, missing), set()).add(span.option_class.symbol)
    messages: dict[str, list[str]] = {}
    for (book, missing), classes in gaps.items():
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


def _engine_warnings(
    spans: list[SymbolSpan], found: EngineWarnings, name_exchanges: bool
) -> list[dict[str, str]]:
    """The engine's warnings, with those that repeat for many classes or days put together."""
    warnings = []
    for (code, exchange), each in found.messages.items():
        messages = list(each)
        if code == UNKNOWN_CLASS and len(messages) > 1:
            unknown = sorted({span.option_class.symbol for span in spans if not span.option_class.listed})
            named = ", ".join(unknown[:CLASSES_NAMED]) + (", ..." if len(unknown) > CLASSES_NAMED else "")
            messages = [
                f"{len(unknown):,} classes are not in the directory, and count as ordinary stocks: {named}"
            ]
        elif len(messages) > _MESSAGES_PER_CODE:
            messages = [f"{messages[0]} The same goes for {len(messages) - 1:,} more days."]
        prefix = f"{exchange}: " if exchange and name_exchanges else ""
        warnings += [{"code": code, "message": prefix + message} for message in messages]
    return warnings
