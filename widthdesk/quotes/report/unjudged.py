"""Why no quote of a file could be judged, and what to do about it."""

from collections.abc import Mapping

from widthdesk.engine.warnings import NOTHING_JUDGED
from widthdesk.quotes.report.tally import Tally
from widthdesk.quotes.verdicts import judged_count

NOT_COVERED = "not_covered"
_COVER_REMEDY = (
    "Check the exchange, the phase and the dates (--exchange, --phase, --at), or ask the desk to add the "
    "circular that held."
)


def why_uncovered(uncovered: Mapping[str, str]) -> str:
    """Why no circular covers some quotes, from the reason for each exchange, and the remedy."""
    why = " ".join(f"{code}: {reason}" for code, reason in sorted(uncovered.items()))
    return f"{why} {_COVER_REMEDY}"


def unjudged_warnings(tally: Tally, uncovered: Mapping[str, str]) -> list[dict[str, str]]:
    """The warning for a file with nothing judged, or else for its quotes that no circular covers.

    `uncovered` says why none does, by exchange.
    """
    counts = tally.verdicts()
    reasons = []
    if counts["no_circular"]:
        why = why_uncovered(uncovered)
        reasons.append(f"The record can't answer for {counts['no_circular']:,} of them. {why}")
    if judged_count(counts):
        return [{"code": NOT_COVERED, "message": f"Not every quote was judged. {each}"} for each in reasons]
    if counts["unreadable"]:
        first = next((row for row in tally.bad_rows if row["verdict"] == "unreadable"), None)
        example = f", as on line {first['line']}: {first['reason'].rstrip('.')}" if first else ""
        reasons.append(
            f"{counts['unreadable']:,} of them can't be read{example}. "
            "Correct the file, or choose other columns (--column KIND=NAME)."
        )
    if counts["no_quote"]:
        reasons.append(
            f"The ask is empty or 0 for {counts['no_quote']:,} of them. "
            "Choose the column that holds it (--column ask=NAME), or export the file while there are quotes."
        )
    if counts["crossed"]:
        reasons.append(
            f"The ask is below the bid for {counts['crossed']:,} of them. "
            "If their columns are swapped, choose them (--column bid=NAME --column ask=NAME)."
        )
    return [{"code": NOTHING_JUDGED, "message": f"No quote could be judged. {' '.join(reasons)}"}]
