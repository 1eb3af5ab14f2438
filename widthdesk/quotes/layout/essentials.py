"""Checks that the chosen columns give all that a quote needs."""

from widthdesk.quotes.layout.choosing import Candidates, listed
from widthdesk.quotes.layout.kinds import SIDES
from widthdesk.tablefiles import TableError
from widthdesk.values.text import quoted


def in_one_form(chosen: Candidates, given: Candidates) -> Candidates:
    """A row holds one quote, or a call and a put. The user's choice decides, then the plain form."""
    chosen = {kind: columns for kind, columns in (chosen | given).items() if columns}
    two_sided = any(given.get(side + "bid") for side in SIDES) or (
        "bid" not in chosen and any(side + "bid" in chosen for side in SIDES)
    )
    if two_sided:
        return {kind: columns for kind, columns in chosen.items() if kind not in ("bid", "ask", "type")}
    return {kind: columns for kind, columns in chosen.items() if not kind.startswith(SIDES)}


def require_essentials(header: list[str], chosen: Candidates, defaults: dict[str, str]) -> None:
    """Names everything that is missing or ambiguous at once."""
    faults = []
    for kind, columns in chosen.items():
        if len(columns) > 1:
            rivals = " and ".join(f"{quoted(header[index])} (#{index + 1})" for index in sorted(columns))
            faults.append(
                f"Columns {rivals} could each be the {kind.replace('_', ' ')}. "
                f"Choose one (--column {kind}=#{min(columns) + 1})."
            )
    sides = [side for side in SIDES if side + "bid" in chosen or side + "ask" in chosen] or [""]
    for kind in (side + price for side in sides for price in ("bid", "ask")):
        if kind not in chosen:
            word = kind.rpartition("_")[2]
            alike = [heading for heading in header if word in heading.lower()]
            hint = f"; {listed(alike)} could be it" if alike else ""
            faults.append(
                f"No column holds the {kind.replace('_', ' ')}{hint}. Choose one (--column {kind}=NAME)."
            )
    known = chosen.keys() | defaults.keys()
    if not known & {"symbol", "underlying", "call_symbol", "put_symbol"}:
        faults.append(
            "No column holds the symbol. Give the class of all its quotes (--symbol SPY), "
            "or choose a column (--column symbol=NAME)."
        )
    if "date" not in known:
        faults.append(
            "The file has no quote date. Give the day of its quotes (--at 2013-02-01), "
            "or choose a column (--column date=NAME)."
        )
    if faults:
        raise TableError(" ".join([*faults, f"The columns are: {listed(header)}."]))
